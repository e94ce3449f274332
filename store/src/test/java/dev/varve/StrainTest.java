package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.DiskFullException;
import dev.varve.core.Key;
import dev.varve.core.TooLargeException;
import dev.varve.core.VarveException;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.PageRank;
import dev.varve.store.Config;
import dev.varve.store.Store;
import dev.varve.store.StoreMaintenance;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The store beside failures, full disks, slow copies and many views. */
@Timeout(180)
class StrainTest {
  private static final Options FILE = Options.defaults().medium(Medium.FILE);

  @TempDir Path directory;
  private final Random random = new Random(1);
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @CsvSource({"FILE, true, true", "MEMORY, false, true", "FILE, false, false"})
  void closingReportsWhatABackgroundFailureHasCost(
      Medium medium, boolean batteryBacked, boolean loses) {
    CompletableFuture<Boolean> started = new CompletableFuture<>();
    CompletableFuture<Boolean> fail = new CompletableFuture<>();
    Config config =
        config(
            FILE.medium(medium).batteryBacked(batteryBacked).logSize(64 << 10).pmemSize(2 << 20));
    config.machine =
        Stores.beforeCreating(
            file -> {
              if (isRun(file)) {
                started.complete(true);
                fail.join();
                throw new VarveException("cannot create " + file + ": Input/output error");
              }
            });
    Store store = Store.open(directory, config);
    while (store.counters().checkpoints.sum() == 0 || !started.isDone()) {
      store.commit(edges(100, 1000));
      store.bufferAll();
    }
    long last = store.commit(edges(1, 1000));
    fail.complete(true);
    Stores.await(() -> !warnings.isEmpty());
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("stopped writing", "Input/output error");

    if (loses) {
      assertThatThrownBy(store::close)
          .hasMessageContainingAll("up to " + last + ", may be lost", "Input/output error");
    } else {
      store.close();
      assertThat(Maintenance.verify(directory)).isEqualTo(last);
    }
  }

  /**
   * At each file that the copy creates or opens in its first tries, the writer recycles everything.
   */
  @ParameterizedTest
  @ValueSource(strings = {"create", "open"})
  void aCopyThatTheWriterKeepsOvertakingEndsWithAllThatCameBefore(String slowCall) {
    Path source = directory.resolve("store");
    Config config = Stores.tiny(FILE);
    config.machine = Stores.withoutThreads();
    try (Store store = Store.open(source, config)) {
      Runnable overtake =
          () ->
              IntStream.range(0, 2)
                  .forEach(
                      _ -> {
                        store.commit(new Batch().add(store.version(), -1));
                        store.compact();
                      });
      Config slow = config(Options.defaults());
      slow.machine =
          Stores.before(
              slowCall,
              file -> {
                if (file.getFileName().toString().matches("(arena|log)-.*")
                    && (slowCall.equals("create") || file.startsWith(source))) {
                  overtake.run();
                }
              });
      store.commit(new Batch().add(store.version(), -1));
      store.flushAll();
      long before = store.commit(new Batch().add(store.version(), -1));

      long copied = StoreMaintenance.backup(source, directory.resolve("copy"), slow);
      assertThat(copied).isGreaterThanOrEqualTo(before);
      try (Varve copy = Varve.open(directory.resolve("copy"))) {
        copy.commit(new Batch());
        try (View view = copy.view()) {
          assertThat(List.of(view.edgeCount(), view.vertexCount()))
              .containsExactly(copied, copied + 1);
        }
      }
      store.commit(new Batch().add(store.version(), -1));
      store.flushAll();
      long verified = store.version();
      assertThat(StoreMaintenance.verify(source, slow)).isGreaterThanOrEqualTo(verified);
    }
  }

  @Test
  void oneCopyServesAllTheViewsOfAGeneration() {
    AtomicInteger runs = new AtomicInteger();
    Config config = config(FILE);
    config.machine =
        Stores.beforeCreating(
            file -> runs.addAndGet(file.toString().matches(".*run-.*index") ? 1 : 0));
    try (Store store = Store.open(directory, config)) {
      List<View> views = new ArrayList<>();
      for (int i = 0; i < 16; i++) {
        store.commit(new Batch().add(0, i + 1));
        views.add(store.view());
      }
      for (int i = 0; i < 4; i++) {
        store.commit(new Batch().remove(0, i + 1));
        store.compact();
      }

      assertThat(store.counters().evacuations.sum()).isEqualTo(1);
      assertThat(runs).hasValue(4);
      assertThat(views)
          .map(view -> view.degree(Key.of(0), Direction.OUT))
          .isEqualTo(IntStream.rangeClosed(1, 16).boxed().toList());
    }
  }

  @Test
  void viewsStayWithinTheirShareOfTheBudget() {
    MeterRegistry meters = new SimpleMeterRegistry();
    try (Varve store = Varve.open(directory, FILE.memory(32 << 20).meterRegistry(meters))) {
      List<View> views = new ArrayList<>();
      for (int i = 0; i < 300; i++) {
        store.commit(edges(1000, 200_000).add(-1, i));
        views.add(store.view());
      }

      // The share, and for the view that passed it a byte for each place in a page of each shard.
      assertThat(meters.get("varve.views.used").gauge().value())
          .isBetween(1e6, (1 << 20) + 512 * 1100.0);
      assertThat(views)
          .map(view -> view.degree(Key.of(-1), Direction.OUT))
          .isEqualTo(IntStream.rangeClosed(1, 300).boxed().toList());
      views.forEach(View::close);
      assertThat(meters.get("varve.views.used").gauge().value()).isZero();
    }
  }

  @Test
  void keyTextMovesToItsFileUnderReadersAndHasALimit() throws Exception {
    Config config = config(FILE);
    config.keyTextBytes = 16 << 10;
    config.maxKeyText = 2_000_000;
    IntFunction<String> key = number -> "%0100d!".formatted(number).substring(1);
    try (Store store = Store.open(directory, config);
        ExecutorService threads = Executors.newSingleThreadExecutor()) {
      AtomicInteger named = new AtomicInteger();
      Future<?> reader =
          threads.submit(
              () -> {
                for (int last; (last = named.get()) < 20_000; ) {
                  try (View view = store.view()) {
                    IntStream.range(Math.max(0, last - 300), last)
                        .forEach(
                            i ->
                                assertThat(view.outNeighbors(key.apply(i)))
                                    .containsExactly(Key.of(key.apply(i))));
                  }
                }
              });
      for (; named.get() < 20_000; named.addAndGet(100)) {
        Batch batch = new Batch();
        IntStream.range(named.get(), named.get() + 100)
            .forEach(i -> batch.add(key.apply(i), key.apply(i)));
        store.commit(batch);
      }
      reader.get();

      assertThat(store.counters().checkpoints.sum()).isEqualTo(1);
      assertThat(Stores.bytes(directory, "keys-")).isGreaterThan(1_950_000);
      assertThatThrownBy(() -> store.commit(new Batch().add("x", key.apply(0))))
          .isInstanceOf(TooLargeException.class)
          .hasMessageContaining("at most 2000000 bytes");
      store.commit(new Batch().add(key.apply(1), key.apply(0)).add(1, 2));
    }
  }

  @Test
  void aMergeWithoutRoomIsToldOfAndHoldsTheWriterBackUntilThereIsSome() {
    AtomicBoolean full = new AtomicBoolean(true);
    AtomicInteger tries = new AtomicInteger();
    MeterRegistry meters = new SimpleMeterRegistry();
    Config config = config(FILE.meterRegistry(meters));
    config.machine =
        Stores.beforeCreating(
            file -> {
              if (full.get()
                  && isRun(file)
                  && Thread.currentThread().getName().equals("varve-merger")) {
                tries.incrementAndGet();
                throw new DiskFullException(file, null);
              }
            });
    try (Store store = Store.open(directory, config)) {
      for (int spills = 0; spills < 24; spills++) {
        store.commit(new Batch().add(0, spills));
        store.compact();
      }
      Stores.await(() -> !warnings.isEmpty());
      assertThatThrownBy(() -> store.commit(new Batch().add(0, -1)))
          .isInstanceOf(DiskFullException.class);
      assertThat(tries).as("not once for each of 16 wake-ups").hasValueLessThan(8);
      assertThat(store.counters().chunkStalls.sum()).isEqualTo(8);
      assertThat(store.status().warning()).get().asString().contains("merge waits for room");
      assertThat(meters.get("varve.disk.full").gauge().value()).isEqualTo(1);

      full.set(false);
      Stores.await(() -> warnings.size() == 2);
      assertThat(warnings.getLast()).contains("has room again");
      assertThat(store.status().warning()).isEmpty();
      assertThat(store.commit(new Batch().add(0, -1))).isEqualTo(25);
    }
  }

  @Test
  void closingCancelsAMerge() throws Exception {
    CompletableFuture<Boolean> started = new CompletableFuture<>();
    CompletableFuture<Boolean> closing = new CompletableFuture<>();
    Config config = config(FILE);
    config.machine =
        Stores.beforeCreating(
            file -> {
              if (isRun(file) && Thread.currentThread().getName().equals("varve-merger")) {
                started.complete(true);
                closing.join();
              }
            });
    Store store = Store.open(directory, config);
    for (int spills = 0; spills < 8; spills++) {
      store.commit(new Batch().add(0, spills));
      store.compact();
    }
    started.join();
    Thread closer = Thread.ofPlatform().start(store::close);
    Stores.await(
        () ->
            Stream.of(closer.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("stop")));
    closing.complete(true);
    closer.join();

    assertThat(store.counters().merges.sum()).isZero();
    assertThat(warnings).isEmpty();
    assertThat(Stores.files(directory, "run-"))
        .filteredOn(file -> file.toString().endsWith(".index"))
        .hasSize(8);
    assertThat(Maintenance.verify(directory)).isEqualTo(8);
  }

  @Test
  void anErrorInAShardLeavesNoReaderAndNoWriterWaiting() {
    AtomicBoolean failing = new AtomicBoolean();
    Config config = config(FILE);
    config.machine =
        Stores.beforeWriting(
            file -> {
              if (failing.get() && file.getFileName().toString().startsWith("arena-")) {
                throw new OutOfMemoryError("as planned");
              }
            });
    try (Store store = Store.open(directory, config)) {
      store.commit(new Batch().add(0, 1));
      View view = store.view();
      failing.set(true);

      assertThatThrownBy(store::flushAll).hasMessageContaining("as planned");
      assertThatThrownBy(() -> view.outNeighbors(0))
          .isInstanceOf(VarveException.class)
          .hasMessageContaining("open it again");
      assertThatThrownBy(() -> store.commitAsync(new Batch().add(1, 2)).join())
          .hasMessageContaining("stopped writing");
    }
    assertThat(Maintenance.verify(directory)).isEqualTo(1);
  }

  private Config config(Options options) {
    return Config.of(options.onWarning(warnings::add));
  }

  private Batch edges(int count, int vertices) {
    Batch batch = new Batch();
    IntStream.range(0, count)
        .forEach(_ -> batch.add(random.nextInt(vertices), random.nextInt(vertices)));
    return batch;
  }

  private static boolean isRun(Path file) {
    return file.getFileName().toString().startsWith("run-");
  }

  @Test
  void resultsBeyondTheirShareOfTheBudgetAreInFiles() throws IOException {
    try (Varve store = Varve.open(directory, FILE.memory(16 << 20))) {
      store.commit(edges(100_000, 40_000));
      try (Snapshot snapshot = store.snapshot()) {
        List<Result> results = new ArrayList<>();
        IntStream.range(0, 20)
            .forEach(
                i -> results.add(snapshot.run(i % 2 == 0 ? new Components() : new PageRank(1))));
        assertThat(mappedScratchFiles()).isGreaterThanOrEqualTo(2 * 17);
        for (int i = 2; i < 20; i++) {
          assertThat(results.get(i).top(5)).isEqualTo(results.get(i % 2).top(5));
          assertThat(results.get(i).entries(30_000, 5))
              .isEqualTo(results.get(i % 2).entries(30_000, 5));
        }
        results.forEach(Result::close);
        try (Result _ = snapshot.run(new Components())) {
          assertThat(mappedScratchFiles()).isZero();
        }
      }
    }
  }

  @Test
  void copiesOfHotEventsBeyondTheirShareOfTheBudgetAreInFiles() throws IOException {
    int count = 100_000;
    Config config = Config.of(FILE.windowOfAllTime().memory(16 << 20));
    config.machine = Stores.withoutThreads(); // So that no background work has a copy too.
    try (Varve store = Store.open(directory, config)) {
      Batch batch = new Batch();
      for (int i = 0; i < count; i++) {
        batch.at(Instant.ofEpochSecond(i * 7919L % count)).add(i % 100, 100 + i % 99);
      }
      store.commit(batch);
      try (View view = store.view()) {
        assertThat(readNested(view, 4, count)).isEqualTo(3);
      }
      assertThat(mappedScratchFiles()).isZero();
    }
  }

  /** Has so many reads of all events open at once, and counts the files that they then have. */
  private long readNested(View view, int reads, int count) {
    if (reads == 0) {
      return assertDoesNotThrow(this::mappedScratchFiles);
    }
    long[] files = {0};
    List<Long> seconds = new ArrayList<>();
    view.forEachEvent(
        EventQuery.all(),
        event -> {
          files[0] += seconds.isEmpty() ? readNested(view, reads - 1, count) : 0;
          seconds.add(event.time().getEpochSecond());
        });
    assertThat(seconds).isEqualTo(LongStream.range(0, count).boxed().toList());
    return files[0];
  }

  private long mappedScratchFiles() throws IOException {
    Path maps = Path.of("/proc/self/maps");
    assumeTrue(Files.exists(maps));
    return Files.readAllLines(maps).stream()
        .filter(line -> line.contains(directory + "/scratch-"))
        .count();
  }
}
