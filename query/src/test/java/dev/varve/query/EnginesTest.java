package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.chunkstore.Level;
import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.TooLargeException;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.Triangles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What tells the engines apart, and how they fail. */
class EnginesTest {
  @TempDir static Path directory;
  private static Tiers large;

  @BeforeAll
  static void build() {
    large = Shapes.random(new Tiers(directory, true, true), 4, 20_000, 120_000, 1);
  }

  @AfterAll
  static void close() {
    large.close();
  }

  @Test
  void autoTakesTheFastestEngineThatFits() {
    for (Engine engine : List.of(Engine.MEMORY, Engine.CHUNKS, Engine.EXTERNAL)) {
      RunOptions options = large.leanest(new PageRank(1), engine).engine(Engine.AUTO);
      assertThat(large.run(new PageRank(1), options).summary().engine()).isEqualTo(engine);
    }
  }

  @Test
  void whatCannotRunIsRefusedWithTheReason() {
    RunOptions external = RunOptions.defaults().engine(Engine.EXTERNAL);
    assertThatThrownBy(() -> large.run(new KCore(), RunOptions.defaults().memory(1000)))
        .isInstanceOf(TooLargeException.class)
        .hasMessageMatching("the algorithm needs \\d+k of memory on the chunks engine.*");
    assertThatThrownBy(() -> large.run(new Triangles(), external))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use memory or chunks");
  }

  @Test
  void keptPagesSaveWhatTheyHoldInEveryLaterPass() {
    long least = large.leanest(new PageRank(1), Engine.CHUNKS).memory().orElseThrow();
    long once = read(new PageRank(1), Engine.CHUNKS, 1 << 30);
    assertThat(read(new PageRank(5), Engine.CHUNKS, 1 << 30))
        .isEqualTo(read(new PageRank(1), Engine.CHUNKS, 1 << 30));
    assertThat(read(new PageRank(5), Engine.CHUNKS, least + once * 2 / 3))
        .isStrictlyBetween(once * 3 / 2, once * 9 / 2);
  }

  @Test
  void aSmallFrontierReadsOnlyItsPages() {
    Key leaf =
        large.model.vertices().stream()
            .filter(v -> large.model.out.get(v).size() == 3)
            .findFirst()
            .orElseThrow();

    assertThat(read(new Neighborhood(leaf, 1), Engine.CHUNKS, 1 << 30)).isEqualTo(4096);
  }

  @Test
  void aFailureOnEitherSideOfTheBinsEndsTheRun() {
    Runnable fail =
        () -> {
          throw new ArithmeticException("as planned");
        };
    assertThatThrownBy(() -> countInEdges(fail, () -> {})).hasMessage("as planned");
    assertThatThrownBy(() -> countInEdges(() -> {}, fail)).hasMessage("as planned");
  }

  @Test
  void theExternalEngineKeepsItsPartitionsBesideTheRun() throws IOException {
    try (Tiers tiers =
        Shapes.random(
            new Tiers(Files.createDirectory(directory.resolve("kept")), true, false),
            4,
            20_000,
            120_000,
            1)) {
      RunOptions lean = tiers.leanest(new PageRank(1), Engine.EXTERNAL);
      Path file = tiers.files.derived(tiers.stack().runs().getLast().id(), "partitions-out");
      Summary whole =
          tiers.run(new PageRank(1), RunOptions.defaults().engine(Engine.EXTERNAL)).summary();
      tiers.reopen();
      Result first = tiers.run(new PageRank(1), lean);
      assertThat(first.summary().bytesUsed()).isEqualTo(4 * tiers.stack().edges());
      assertThat(first.summary().bytesWritten()).isEqualTo(Files.size(file));
      tiers.reopen();
      Result second = tiers.run(new PageRank(1), lean);
      assertThat(second.summary().bytesWritten()).isZero();
      assertThat(second.top(5)).isEqualTo(first.top(5));

      try (RandomAccessFile damaged = new RandomAccessFile(file.toFile(), "rw")) {
        damaged.seek(5000);
        damaged.writeLong(-1);
      }
      assertThatThrownBy(() -> tiers.run(new PageRank(1), lean))
          .hasMessageContaining("the next run writes again");
      assertThat(tiers.run(new PageRank(1), lean).top(5)).isEqualTo(first.top(5));
      Files.write(file, new byte[10]);
      tiers.reopen();
      assertThat(tiers.run(new PageRank(1), lean).top(5)).isEqualTo(first.top(5));

      assertThat(first.summary().mirrorBytes()).isGreaterThan(10 * whole.mirrorBytes());
    }
  }

  @Test
  void aSparseRoundOnTheExternalEngineNeedsNoPartitions() {
    Key leaf =
        large.model.vertices().stream()
            .filter(v -> large.model.out.get(v).size() == 3)
            .findFirst()
            .orElseThrow();
    try (Result result =
        large.run(new Neighborhood(leaf, 1), RunOptions.defaults().engine(Engine.EXTERNAL))) {
      assertThat(List.of(result.summary().bytesRead(), result.summary().bytesWritten()))
          .containsExactly(4096L, 0L);
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
  void cancellingAnywhereLeavesNothingBehind(Engine engine) throws IOException {
    RunOptions options = large.leanest(new PageRank(2), engine).threads(2).memory(4 << 20);
    AtomicInteger looks = new AtomicInteger();
    large.run(new PageRank(2), options.cancelWhen(() -> looks.incrementAndGet() < 0)).close();
    List<Path> before = openFiles();
    for (int step = 0; step < 8; step++) {
      AtomicInteger left = new AtomicInteger(looks.get() * step / 9);
      assertThatThrownBy(
              () ->
                  large.run(new PageRank(2), options.cancelWhen(() -> left.decrementAndGet() < 0)))
          .isInstanceOf(CancellationException.class);
    }

    assertThat(openFiles()).isSubsetOf(before).hasSizeLessThanOrEqualTo(before.size());
    assertThat(large.scratch).isEmptyDirectory();
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> large.run(new PageRank())).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
  void aFlippedBitIsReportedWithItsPlace(Engine engine) throws IOException {
    try (Tiers tiers = Shapes.star(new Tiers(directory, false, false), 3000)) {
      var lists = tiers.stack().runs().getFirst().added(Direction.OUT);
      var stripe =
          lists.stripes().stream().filter(s -> s.level() == Level.L1).findFirst().orElseThrow();
      Path path = lists.file(stripe).file().path();
      try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
        file.seek(8192 + stripe.offset());
        file.write(new byte[] {-1, -1, -1, 127});
      }

      assertThatThrownBy(() -> tiers.run(new Bfs(0), RunOptions.defaults().engine(engine)))
          .isInstanceOf(DamageException.class)
          .hasMessageContaining(path + " is damaged at offset " + (8192 + stripe.offset()));
    }
  }

  @Test
  void aRunWhoseFilesAreDeletedStaysReadable() {
    try (Tiers tiers = Shapes.star(new Tiers(directory, true, false), 3000)) {
      tiers.stack().runs().getFirst().delete(tiers.files);

      assertThat(tiers.run(new Bfs(0), RunOptions.defaults().engine(Engine.CHUNKS)).value(77))
          .isEqualTo(1);
    }
  }

  private static Result countInEdges(Runnable onScatter, Runnable onGather) {
    return large.run(
        graph -> {
          DoubleColumn count = graph.doubles();
          graph.edgeMap(
              graph.all(),
              new EdgeFunction() {
                @Override
                public double scatter(int source, double weight) {
                  onScatter.run();
                  return 1;
                }

                @Override
                public boolean gather(int target, double value) {
                  onGather.run();
                  count.add(target, value);
                  return false;
                }
              });
          return Values.of(count);
        },
        RunOptions.defaults().engine(Engine.CHUNKS).threads(6));
  }

  private static long read(Algorithm algorithm, Engine engine, long budget) {
    try (Result result =
        large.run(algorithm, RunOptions.defaults().engine(engine).memory(budget).threads(1))) {
      return result.summary().bytesRead();
    }
  }

  /** Returns the rings and the files of this test that are open, where the system tells. */
  private static List<Path> openFiles() throws IOException {
    Path open = Path.of("/proc/self/fd");
    assumeTrue(Files.isDirectory(open));
    try (Stream<Path> links = Files.list(open)) {
      return links
          .map(EnginesTest::target)
          .filter(path -> path.startsWith(directory) || path.toString().contains("io_uring"))
          .toList();
    }
  }

  private static Path target(Path link) {
    try {
      return Files.readSymbolicLink(link);
    } catch (IOException closedMeanwhile) {
      return link;
    }
  }

  @Test
  void partitionsServeASomewhatSmallerBudgetAndLeaveNoDrafts() throws IOException {
    try (Tiers tiers =
        Shapes.random(
            new Tiers(Files.createDirectory(directory.resolve("drafts")), true, false),
            4,
            20_000,
            120_000,
            1)) {
      Path file = tiers.files.derived(tiers.stack().runs().getLast().id(), "partitions-out");
      Path abandoned =
          Files.setLastModifiedTime(
              Files.createFile(file.resolveSibling("draft-1.tmp")), FileTime.fromMillis(1));
      Path underWay = Files.createFile(file.resolveSibling("draft-2.tmp"));
      RunOptions options = RunOptions.defaults().engine(Engine.EXTERNAL).memory(8 << 20).threads(1);
      Result first = tiers.run(new PageRank(1), options);
      assertThat(abandoned).doesNotExist();
      assertThat(underWay).exists();
      tiers.reopen();
      Result second = tiers.run(new PageRank(1), options.memory(7 << 20).threads(3));
      assertThat(second.summary().bytesWritten()).isZero();
      assertThat(second.top(5))
          .extracting(Result.Entry::vertex)
          .isEqualTo(first.top(5).stream().map(Result.Entry::vertex).toList());
    }
  }

  @Tag("slow")
  @Test
  void firstRunsOnTheExternalEngineMayRace() throws Exception {
    try (Tiers tiers =
            Shapes.random(
                new Tiers(Files.createDirectory(directory.resolve("race")), true, false),
                4,
                20_000,
                120_000,
                1);
        ExecutorService threads = Executors.newCachedThreadPool()) {
      Path file = tiers.files.derived(tiers.stack().runs().getLast().id(), "partitions-out");
      List<Result.Entry> expected = tiers.run(new PageRank(2)).top(20);
      RunOptions lean = tiers.leanest(new PageRank(2), Engine.EXTERNAL);
      // Two want the same partitions, and the third others under the same name.
      List<Callable<List<Result.Entry>>> runs =
          Stream.of(lean, lean, lean.memory(64 << 20))
              .<Callable<List<Result.Entry>>>map(
                  options -> () -> tiers.run(new PageRank(2), options).top(20))
              .toList();
      for (int race = 0; race < 5; race++) {
        tiers.reopen();
        Files.deleteIfExists(file);
        for (Future<List<Result.Entry>> run : threads.invokeAll(runs)) {
          assertThat(run.get())
              .zipSatisfy(
                  expected,
                  (entry, right) -> {
                    assertThat(entry.vertex()).isEqualTo(right.vertex());
                    assertThat(entry.value()).isCloseTo(right.value(), withinPercentage(1e-3));
                  });
        }
        assertThat(file).exists();
        assertThat(file.getParent()).isDirectoryNotContaining("glob:**/draft-*");
      }
    }
  }
}
