package dev.varve.adjacency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.buffers.BufferSizes;
import dev.varve.buffers.Sharding;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyState;
import dev.varve.keys.Keys;
import dev.varve.keys.Translation;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitEdges;
import dev.varve.log.CommitPoint;
import dev.varve.log.Frame;
import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.platform.Resources;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.memory.Pages;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real log and real arenas, with a list of checkpoints in place of a manifest and no runs. */
class HotWriterTest {
  private static final int VERTICES = 500;

  private record Pinned(List<GenerationHistory> pins, int from, int to) {}

  @TempDir Path directory;
  private final Machine machine = new RealMachine();
  private final Resources resources = new Resources();
  private final Counters counters = new Counters();
  private final Random random = new Random(1);
  private final List<Checkpoint> checkpoints = new ArrayList<>();

  /** The edges of each commit, as source and target in turn. */
  private final List<int[]> commits = new ArrayList<>();

  private Keys keys;
  private HotGraph hot;
  private ArenaPool arenas;
  private LogWriter log;
  private HotWriter writer;
  private int retired;
  private int evacuations;
  private Runnable whileVacating = () -> {};

  @AfterEach
  void close() {
    resources.close();
  }

  @ParameterizedTest
  @CsvSource("true, 1000000")
  void aPinKeepsItsMomentThroughFlushesCheckpointsAndRecycling(
      boolean writesThrough, long markBytes) {
    open(writesThrough, markBytes);
    List<Pinned> held = new ArrayList<>();
    for (int step = 0; step < 700; step++) {
      commit(1 + random.nextInt(step % 40 < 10 ? 900 : 30));
      if (step % 40 >= 10 && random.nextInt(4) == 0) {
        held.add(pin());
      }
    }
    assertThat(evacuations)
        .isGreaterThan(2)
        .isLessThanOrEqualTo(
            (int) checkpoints.stream().filter(each -> each.generations().size() == 2).count());
    assertThat(counters.writtenThrough.sum() > 0).isEqualTo(writesThrough);
    assertThat(hot.markBytes()).isLessThan(markBytes + 20_000);
    held.forEach(this::checkAndClose);
    assertThat(hot.markBytes()).isZero();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"false, 1000000", "false, 1"})
  void aPinKeepsItsMomentThroughFlushesCheckpointsAndRecyclingInOtherShapes(
      boolean writesThrough, long markBytes) {
    aPinKeepsItsMomentThroughFlushesCheckpointsAndRecycling(writesThrough, markBytes);
  }

  @Test
  void arenasThatNobodyPinsAreUsedAgainWithoutACopy() throws IOException {
    open(false, 1 << 20);
    IntStream.range(0, 300).forEach(_ -> commit(500));
    checkAndClose(pin());

    assertThat(retired).isPositive();
    assertThat(evacuations).isZero();
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files.filter(file -> file.getFileName().toString().matches("arena-.*\\.0\\.0")))
          .hasSize(2);
    }
  }

  @Test
  @Timeout(60)
  void theLockIsFreeWhileArenasAreVacated() {
    open(false, 1 << 20);
    commit(10);
    writer.freeze(point -> point);
    commit(10);
    AtomicLong seen = new AtomicLong();
    whileVacating =
        () ->
            CompletableFuture.runAsync(
                    () -> {
                      Pinned pinned = pin();
                      seen.set(pinned.to);
                      checkAndClose(pinned);
                    })
                .join();

    assertThat(writer.freeze(CommitPoint::version)).isEqualTo(2);
    assertThat(seen).hasValue(2);
  }

  @Test
  void theLogIsFreedOnlyUpToACheckpoint() {
    open(false, 1 << 20);
    commit(100);
    writer.bufferAll();
    assertThat(log.released()).isZero();

    writer.flushAll();
    assertThat(log.released()).isEqualTo(log.durable()).isEqualTo(checkpoints.getLast().position());
    assertThat(checkpoints.getLast().point().version()).isEqualTo(1);

    writer.finish();
    assertThat(checkpoints.getLast().log()).isNull();
  }

  private void open(boolean writesThrough, long markBytes) {
    Sharding sharding = new Sharding(2, true);
    Layout layout =
        new Layout(sharding.shards(), -1, List.of(directory), List.of(Node.ANY), _ -> 0);
    FileMedium medium = new FileMedium(machine.disk());
    keys = resources.add(new Keys(machine.disk(), directory, KeyState.empty(1, 2)), Keys::close);
    NodeWorkers workers =
        resources.add(new NodeWorkers("test", 2, layout.nodes(), false), NodeWorkers::close);
    HotBudget budget = new HotBudget(64 << 10, 1, markBytes, 0, BufferSizes.HIERARCHICAL, 2);
    hot =
        resources.add(
            new HotGraph(
                new Shape(true, false),
                sharding,
                layout,
                budget,
                workers,
                bytes -> Pages.onDisk(directory, bytes)),
            HotGraph::close);
    arenas =
        resources.add(new ArenaPool(hot, medium, machine, 256 << 10, _ -> {}), ArenaPool::close);
    hot.activate(arenas.newGeneration().orElseThrow(), CommitPoint.START);
    log =
        resources.add(
            new LogWriter(resources.add(new Ring(medium, directory, 3, 64 << 10), Ring::close)),
            LogWriter::close);
    HotWriter.Hooks hooks = new HotWriter.Hooks(checkpoints::add, () -> {}, this::vacate);
    writer =
        resources.add(
            new HotWriter(
                hot,
                arenas,
                new HotWriter.LogUse(log, false, writesThrough),
                CommitPoint.START,
                0,
                hooks,
                new Health(_ -> {}),
                counters),
            HotWriter::close);
    writer.start(null);
  }

  /** Stands in for the compactor, and simply forgets the frozen commits. */
  private void vacate() {
    whileVacating.run();
    retired = (int) hot.frozen().getFirst().end().version();
    arenas.retireUpTo(retired);
    evacuations += arenas.evacuate(() -> directory.resolve("copy")) ? 1 : 0;
  }

  private void commit(int edges) {
    Batch batch = new Batch();
    IntStream.range(0, edges)
        .forEach(
            _ -> batch.add(random.nextInt(1 + random.nextInt(VERTICES)), random.nextInt(VERTICES)));
    Translation ids =
        new Translation(keys, Updates.of(batch), new int[2 * edges], false, Workers.inline());
    KeyMark before = keys.mark();
    ids.assign();
    int bytes = (int) CommitBody.bytes(8L * edges, keys.mark().bytesSince(before), Map.of(), null);
    writer.makeRoom(Frame.sizeFor(bytes));
    log.reserve(Frame.sizeFor(bytes));
    commits.add(ids.ids());
    log.begin(commits.size(), bytes, true);
    CommitBody.write(
        log,
        new CommitEdges(ids.edges(), ids.ids(), null, null),
        keys,
        before,
        keys.mark(),
        Map.of());
    log.end();
    log.commit();
  }

  private Pinned pin() {
    return writer.pin((at, pins) -> new Pinned(pins, retired, (int) at.version()));
  }

  private void checkAndClose(Pinned pinned) {
    for (Direction direction : Direction.values()) {
      int own = direction == Direction.OUT ? 0 : 1;
      List<List<Integer>> expected =
          Stream.<List<Integer>>generate(ArrayList::new).limit(VERTICES).toList();
      for (int[] ends : commits.subList(pinned.from, pinned.to)) {
        IntStream.range(0, ends.length / 2)
            .forEach(i -> expected.get(ends[2 * i + own]).add(ends[2 * i + 1 - own]));
      }
      try (IdTable sizes = new IdTable(VERTICES)) {
        pinned.pins.forEach(pin -> pin.addSizes(direction, sizes));
        for (int id = 0; id < VERTICES; id++) {
          Records found = new Records(false);
          for (GenerationHistory pin : pinned.pins) {
            pin.read(direction, id, found);
          }
          assertThat(IntStream.range(0, found.length()).map(found::word).boxed().toList())
              .isEqualTo(expected.get(id));
          assertThat(sizes.get(id)).isEqualTo(found.size());
        }
      }
    }
    pinned.pins.forEach(GenerationHistory::close);
  }
}
