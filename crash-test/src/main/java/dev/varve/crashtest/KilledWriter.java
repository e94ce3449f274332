package dev.varve.crashtest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.core.Batch;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;

/**
 * The process that is killed. Each commit follows from the seed and its version, so the parent
 * knows them all without being told.
 */
final class KilledWriter {
  /** The line that comes just before the store is opened. Each later one is a durable version. */
  static final String OPENING = "opening";

  static final String ACK = "ack ";

  final Path store;
  final Setting setting;

  private final long seed;
  private final RandomBatches batches;

  KilledWriter(Path directory, long seed, Medium medium) {
    this.seed = seed;
    store = directory.resolve("store");
    setting =
        new Setting(
            Options.defaults().medium(medium),
            Scale.TINY,
            directory,
            true,
            new SplittableRandom(seed));
    batches = new RandomBatches(setting.weighted, 400, RandomBatches.MOST_UPDATES, false);
  }

  /** Takes the directory, the seed and the medium, and writes for as long as anybody listens. */
  public static void main(String[] args) {
    new KilledWriter(Path.of(args[0]), Long.parseLong(args[1]), Medium.valueOf(args[2])).write();
  }

  Batch batch(long version) {
    RandomGenerator random = new SplittableRandom(new SplittableRandom(seed).nextLong() + version);
    Batch batch = batches.next(random);
    return setting
        .window
        .map(
            window ->
                TimedBatches.of(
                    batch, window, Optional.of(Instant.ofEpochSecond(version / 4)), random))
        .orElse(batch);
  }

  Store open() {
    Config config = setting.open(new SplittableRandom(seed));
    // A real machine may have more NUMA nodes, and so arenas, than the setting reckons with.
    if (config.pmemDirs.isEmpty()) {
      config.pmemDirs = List.of(store.resolveSibling("pmem"));
    }
    return Store.open(store, config);
  }

  private void write() {
    RandomGenerator random = new SplittableRandom(seed);
    System.out.println(OPENING);
    try (Store open = open()) {
      for (long version = open.version(); !System.out.checkError(); ) {
        CompletableFuture<Long> last = open.commitAsync(batch(++version));
        for (int more = random.nextInt(8); more > 0; more--) {
          last = open.commitAfter(last, batch(++version));
        }
        long durable = last.join();
        if (random.nextInt(16) == 0) {
          open.snapshot().close();
          System.out.println(ACK + durable);
        } else if (setting.commitsAreDurable()) {
          System.out.println(ACK + durable);
        }
      }
    }
  }
}
