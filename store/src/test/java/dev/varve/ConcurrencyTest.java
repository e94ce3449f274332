package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.threads.Supervision;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many threads on one store with tiny budgets, so that every tier moves under every reader. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConcurrencyTest {
  private static final int WRITERS = 4;
  private static final int WIDTH = 12;
  private static final Options FILE = Options.defaults().medium(Medium.FILE);

  @TempDir Path directory;

  @Test
  void viewsSnapshotsAndBackupsHoldWholeCommitsAndStayUnchangedWhileWritersRun() {
    Path path = directory.resolve("store");
    AtomicBoolean writing = new AtomicBoolean(true);
    try (Store store = Stores.openTiny(path, FILE)) {
      CompletableFuture<Void> readers =
          inThreads(
              4,
              reader -> {
                do {
                  long acknowledged = store.version();
                  switch (reader) {
                    case 0 -> assertSteady(store.view(), acknowledged);
                    case 1 -> assertSteady(store.snapshot(), acknowledged);
                    case 2 -> assertBackup(path, acknowledged);
                    default -> {
                      try (VarveReader other = VarveReader.open(path)) {
                        assertSteady(other.view(), 0);
                      }
                    }
                  }
                } while (writing.get());
              });
      try {
        inThreads(
                WRITERS,
                writer -> IntStream.range(0, 300).forEach(step -> store.commit(step(writer, step))))
            .join();
      } finally {
        writing.set(false);
      }
      readers.join();
      assertSteady(store.view(), WRITERS * 300);
    }
    assertThat(Maintenance.verify(path)).isEqualTo(WRITERS * 300);
  }

  @Test
  void aViewThatIsHeldForeverStopsNoWriterAndKeepsPmemWithinItsBudget() {
    Config config = Stores.tiny(FILE);
    config.machine = Stores.withoutThreads(); // So that no file goes while they are counted.
    try (Store store = Store.open(directory, config)) {
      store.commit(step(0, 0));
      View held = store.view();
      Map<List<Key>, Double> before = Model.edgesOf(held);

      for (int step = 1; store.counters().compactions.sum() < 6; step++) {
        store.commit(step(0, step));
      }

      assertThat(Model.edgesOf(held)).isEqualTo(before);
      long headers =
          4096L * (Stores.files(directory, "arena").size() + Stores.files(directory, "log").size());
      assertThat(Stores.bytes(directory, "arena") + Stores.bytes(directory, "log") - headers)
          .isLessThanOrEqualTo(Stores.tiny(FILE).pmemBytes);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallerWhoGivesUpAtAnyPointHarmsNobody(boolean timed) {
    Config config = Stores.tiny(timed ? FILE.windowOfAllTime() : FILE);
    config.machine = Stores.withoutThreads();
    try (Store store = Store.open(directory, config)) {
      int givenUp = 0;
      for (int patience = 0; patience < 60; patience++) {
        Batch batch = timed ? new Batch().at(Instant.EPOCH) : new Batch();
        long source = store.version();
        IntStream.range(0, 200).forEach(target -> batch.add(source, target));
        AtomicLong left = new AtomicLong(patience);
        Runnable check =
            () -> {
              if (left.decrementAndGet() < 0) {
                throw new CancellationException();
              }
            };
        try {
          new Supervision(check, _ -> {})
              .run(
                  () -> {
                    store.commit(batch);
                    try (View view = store.view()) {
                      return view.edgeCount();
                    }
                  });
        } catch (CancellationException expected) {
          givenUp++;
        }
        assertThat(store.status().failure()).isEmpty();
        try (View view = store.view()) {
          assertThat(view.edgeCount()).isEqualTo(200 * store.version());
        }
      }
      assertThat(givenUp).isPositive();
      assertThat(store.version()).isGreaterThan(30);
    }
  }

  @Test
  void writingASpillOfEventsCanBeCancelledAllTheWay() {
    Config config = Config.of(FILE.windowOfAllTime());
    config.machine = Stores.withoutThreads();
    try (Store store = Store.open(directory, config)) {
      long[] keys = LongStream.range(0, 100_000).toArray();
      store.commit(new Batch().at(Instant.EPOCH).addAll(keys, keys));
      AtomicLong checks = new AtomicLong();
      new Supervision(checks::incrementAndGet, _ -> {})
          .run(
              () -> {
                store.compact();
                return store;
              });
      // Each of the two indexes takes two passes, and looks up every few thousand events.
      assertThat(checks).hasValueGreaterThan(4 * keys.length / 2000);
    }
  }

  @Test
  void interruptingCallersHarmsNobody() {
    try (Store store = Stores.openTiny(directory, FILE)) {
      List<Thread> threads = new CopyOnWriteArrayList<>();
      CompletableFuture<Void> writers =
          inThreads(
              WRITERS,
              writer -> {
                threads.add(Thread.currentThread());
                for (int step = 0; step < 60; step++) {
                  Thread.currentThread().interrupt();
                  store.commit(step(writer, step));
                  assertThat(Thread.currentThread().isInterrupted()).isTrue();
                  if (step % 20 == writer) {
                    assertSteady(store.snapshot(), step);
                  }
                }
              });
      while (!writers.isDone()) {
        threads.forEach(Thread::interrupt);
        LockSupport.parkNanos(500_000);
      }
      writers.join();
      assertSteady(store.view(), WRITERS * 60);
    }
  }

  @RepeatedTest(8)
  void closingUnderReadersAndWritersEndsThemCleanlyAndLosesNothing() throws InterruptedException {
    Store store = Stores.openTiny(directory, FILE);
    AtomicLong acknowledged = new AtomicLong();
    CountDownLatch busy = new CountDownLatch(60);
    CompletableFuture<Void> users =
        inThreads(
            WRITERS + 2,
            user -> {
              try {
                for (int step = 0; ; step++) {
                  if (user >= WRITERS) {
                    assertSteady(store.view(), 0);
                    continue;
                  }
                  long version =
                      user % 2 == 0
                          ? store.commit(step(user, step))
                          : store.commitAsync(step(user, step)).join();
                  acknowledged.accumulateAndGet(version, Math::max);
                  busy.countDown();
                }
              } catch (RuntimeException e) {
                assertThat(e).hasMessageContaining("is closed");
              }
            });
    busy.await();

    store.close();

    users.join();
    try (Store reopened = Stores.openTiny(directory, FILE)) {
      assertThat(reopened.version()).isEqualTo(acknowledged.get());
      assertSteady(reopened.view(), 0);
    }
  }

  @Test
  void threadsThatNameTheSameKeysWhileTheTablesGrowAgreeOnThem() {
    try (Store store = Store.open(directory, Config.of(FILE.threads(4)))) {
      inThreads(
              WRITERS,
              writer -> {
                for (int from = 0; from < 60_000; from += 20_000) {
                  Batch batch = new Batch();
                  IntStream.range(from, from + 20_000)
                      .forEach(
                          key -> batch.add(Key.of(key), Key.of("k" + (key + writer) % 60_000)));
                  store.commit(batch);
                }
              })
          .join();

      assertThat(store.view())
          .extracting(View::vertexCount, View::edgeCount)
          .containsExactly(120_000L, WRITERS * 60_000L);
    }
  }

  /**
   * A writer's commit moves all its edges on to the next step, and leaves one edge behind as a
   * count.
   */
  private static Batch step(int writer, int step) {
    Batch batch = new Batch().add(Key.of("count"), Key.of(writer + ":" + step));
    for (int i = 0; i < WIDTH; i++) {
      batch.remove(-1 - writer, (step - 1L) * WIDTH + i).add(-1 - writer, (long) step * WIDTH + i);
    }
    return batch;
  }

  private static void assertSteady(View opened, long leastVersion) {
    try (View view = opened) {
      Map<List<Key>, Double> edges = Model.edgesOf(view);
      assertThat(view.version()).isGreaterThanOrEqualTo(leastVersion);
      assertThat(view.contains(Key.of("count")) ? view.degree(Key.of("count"), Direction.OUT) : 0)
          .isEqualTo(view.version());
      for (int writer = 0; writer < WRITERS; writer++) {
        if (view.contains(Key.of(-1 - writer))) {
          assertThat(
                  view.outNeighbors(-1 - writer).stream()
                      .map(key -> ((Key.Int) key).value() / WIDTH)
                      .toList())
              .hasSize(WIDTH)
              .containsOnly(steps(view, writer) - 1);
        }
      }
      assertThat(view.edgeCount()).isEqualTo(edges.size());
      assertThat(Model.edgesOf(view)).isEqualTo(edges);
    }
  }

  private static long steps(View view, int writer) {
    return view.outNeighbors("count").stream()
        .filter(key -> key.toString().startsWith(writer + ":"))
        .count();
  }

  private void assertBackup(Path path, long acknowledged) {
    Maintenance.backup(path, directory.resolve("backup"));
    try (VarveReader copy = VarveReader.open(directory.resolve("backup"))) {
      assertSteady(copy.view(), acknowledged);
    }
  }

  private static CompletableFuture<Void> inThreads(int count, IntConsumer work) {
    List<CompletableFuture<Void>> all = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      all.add(
          CompletableFuture.runAsync(
              () -> work.accept(number), Thread.ofPlatform().daemon()::start));
    }
    return CompletableFuture.allOf(all.toArray(CompletableFuture[]::new));
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void whatDependsOnACommitMayWaitForAnother(@TempDir Path path) {
    try (Varve store = Varve.open(path)) {
      for (int i = 0; i < 50; i++) {
        long second =
            store
                .commitAsync(new Batch().add(i, 1))
                .thenApply(_ -> store.commitAsync(new Batch().add(0, 2)).join())
                .join();
        assertThat(second).isEqualTo(2L * i + 2);
      }
    }
  }
}
