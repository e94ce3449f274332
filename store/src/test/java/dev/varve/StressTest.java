package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.health.Counters;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Real threads on all 256 shards, with removals of edges and vertices. Commit {@code n} adds a
 * range of leaves and takes an older one away, so each version's graph is known from its number
 * alone.
 */
@Timeout(300)
class StressTest {
  private static final int LEAVES_PER_COMMIT = 3000;
  private static final int LIVE_COMMITS = 8;
  private static final int HUBS = 997;

  @TempDir Path directory;
  private final AtomicBoolean writing = new AtomicBoolean(true);
  private final AtomicInteger checks = new AtomicInteger();

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyViewSnapshotAndBackupIsExactlyItsVersion(boolean weighted) throws Exception {
    Config config =
        Config.of(
            Options.defaults()
                .medium(Medium.FILE)
                .logSize(1 << 20)
                .pmemSize(9 << 20)
                .threads(8)
                .weighted(weighted));
    config.spillsBeforeMerge = 3;
    Path path = directory.resolve("store");
    Path copy = directory.resolve("copy");
    try (Store store = Store.open(path, config);
        ExecutorService threads = Executors.newCachedThreadPool()) {
      Counters done = store.counters();
      List<Future<?>> readers =
          List.of(
              threads.submit(() -> read(store, store::view, 0)),
              threads.submit(() -> read(store, store::view, 120)),
              threads.submit(() -> read(store, store::snapshot, 200)),
              threads.submit(() -> read(store, () -> backUp(() -> store.backup(copy), copy), 100)),
              threads.submit(
                  () ->
                      read(
                          store,
                          () ->
                              backUp(
                                  () -> Maintenance.backup(path, directory.resolve("other")),
                                  directory.resolve("other")),
                          100)));
      try {
        for (long version = 0;
            readers.stream().noneMatch(Future::isDone)
                && (version < 500
                    || checks.get() < 30
                    || done.evacuations.sum() == 0
                    || done.merges.sum() == 0
                    || done.writtenThrough.sum() == 0);
            version++) {
          CompletableFuture<Long> commit = store.commitAsync(batch(version, weighted));
          if (version % 16 == 0) {
            commit.join();
          }
        }
      } finally {
        writing.set(false);
      }
      for (Future<?> reader : readers) {
        reader.get();
      }
    }
    assertThat(Maintenance.verify(path)).isGreaterThanOrEqualTo(500);
  }

  private static View backUp(LongSupplier backup, Path copy) {
    long version = backup.getAsLong();
    View view = VarveReader.open(copy).view();
    assertThat(view.version()).isEqualTo(version);
    return view;
  }

  /** Checks each view when it is new, and again after that many more commits. */
  private void read(Store store, Supplier<View> open, int heldFor) {
    while (writing.get()) {
      long before = store.version();
      try (View view = open.get()) {
        assertThat(view.version()).isGreaterThanOrEqualTo(before);
        check(view);
        Stores.await(() -> !writing.get() || store.version() >= view.version() + heldFor);
        check(view);
        assertThat(view.edgeCount())
            .isEqualTo(Math.min(view.version(), LIVE_COMMITS) * LEAVES_PER_COMMIT);
      }
    }
  }

  private void check(View view) {
    long from = Math.max(0, view.version() - LIVE_COMMITS) * LEAVES_PER_COMMIT;
    long to = view.version() * LEAVES_PER_COMMIT;
    BitSet seen = new BitSet();
    LongStream.rangeClosed(-HUBS, -1)
        .filter(hub -> view.contains(Key.of(hub)))
        .forEach(
            hub ->
                view.forEachNeighbor(
                    Key.of(hub),
                    Direction.OUT,
                    edge -> {
                      long leaf = edge.integer();
                      if (leaf < from
                          || leaf >= to
                          || hubOf(leaf) != hub
                          || edge.weight() != (view.weighted() ? (double) leaf : 1)) {
                        throw new AssertionError(
                            "version " + view.version() + " has the edge " + hub + " -> " + leaf);
                      }
                      seen.set((int) (leaf - from));
                    }));
    assertThat((long) seen.cardinality()).isEqualTo(to - from);
    for (long leaf = from; leaf < to; leaf += 101) {
      assertThat(view.inNeighbors(leaf)).containsExactly(Key.of(hubOf(leaf)));
    }
    for (long leaf = Math.max(0, from - 500); leaf < from; leaf++) {
      assertThat(view.contains(Key.of(leaf))).isEqualTo(!goesWithItsVertex(leaf));
    }
    checks.incrementAndGet();
  }

  private static Batch batch(long before, boolean weighted) {
    Batch batch = new Batch();
    for (long leaf = before * LEAVES_PER_COMMIT; leaf < (before + 1) * LEAVES_PER_COMMIT; leaf++) {
      var _ = weighted ? batch.add(hubOf(leaf), leaf, (double) leaf) : batch.add(hubOf(leaf), leaf);
      long old = leaf - (long) LIVE_COMMITS * LEAVES_PER_COMMIT;
      if (old >= 0) {
        var _ = goesWithItsVertex(old) ? batch.removeVertex(old) : batch.remove(hubOf(old), old);
      }
    }
    return batch;
  }

  private static boolean goesWithItsVertex(long leaf) {
    return leaf % 50 == 0;
  }

  private static long hubOf(long leaf) {
    return -1 - (leaf * 31 % HUBS) % (1 + leaf % 7 * 160);
  }
}
