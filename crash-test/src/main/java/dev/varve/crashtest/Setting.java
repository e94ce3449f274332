package dev.varve.crashtest;

import static java.util.Objects.requireNonNullElse;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Placement;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.store.Config;
import dev.varve.store.Shapes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * How the store of one trial is set up. What the user has not given is drawn, and the budgets are
 * so small that the log wraps, the pool fills and generations turn over all the time.
 */
final class Setting {
  private static final int LEAST_LOG = 16 << 10;

  /** The largest of {@link LargeBatches} is a quarter of this. */
  private static final int LARGE_LOG = 3 << 20;

  /** With so few ids, commits often wait for a new epoch. */
  private static final int FEW_IDS = 300;

  final boolean directed;
  final boolean weighted;
  final Combine rule;
  final Optional<TimeWindow> window;
  private final Config config;
  private final boolean switchesMedia;

  /**
   * Draws a setting whose own directories, if any, are in {@code base}. Only the tester's own
   * batches suit any rule and window.
   */
  Setting(Options given, Scale scale, Path base, boolean anyRule, RandomGenerator random) {
    config = Config.of(given);
    if (anyRule
        && config.combine == null
        && !Boolean.FALSE.equals(config.weighted)
        && random.nextInt(3) == 0) {
      config.combine =
          random.nextBoolean() ? Combine.SUM : RandomChoice.pick(List.of(Combine.values()), random);
    }
    if (anyRule && config.window == null && config.step == null && random.nextInt(4) == 0) {
      config.window = Duration.ofSeconds(RandomChoice.pick(List.of(0, 1, 3, 12), random));
      config.step = Duration.ofSeconds(1);
    }
    rule = requireNonNullElse(config.combine, Combine.LAST);
    window = Shapes.window(config);
    directed = requireNonNullElse(config.directed, random.nextInt(3) > 0);
    weighted = requireNonNullElse(config.weighted, random.nextBoolean() || rule != Combine.LAST);
    config.directed = directed;
    config.weighted = weighted;
    boolean free = config.medium == null;
    if (free) {
      config.medium = random.nextBoolean() ? Medium.FILE : Medium.PMEM;
      config.medium = random.nextInt(8) == 0 ? Medium.MEMORY : config.medium;
      config.batteryBacked = requireNonNullElse(config.batteryBacked, random.nextInt(7) == 0);
    }
    switchesMedia = free && config.medium != Medium.MEMORY && random.nextInt(8) == 0;
    drawLayout(base, random);
    if (scale == Scale.LARGE) {
      enlarge(random);
    }
    drawBudgets(random);
  }

  /** Returns the configuration for one opening. */
  Config open(RandomGenerator random) {
    if (switchesMedia) {
      config.medium = random.nextBoolean() ? Medium.FILE : Medium.PMEM;
    }
    return config.copy();
  }

  /** Tells whether a commit that has returned must survive. */
  boolean commitsAreDurable() {
    return !inMemory() && !Boolean.TRUE.equals(config.batteryBacked);
  }

  boolean inMemory() {
    return config.medium == Medium.MEMORY;
  }

  String medium() {
    return commitsAreDurable() || inMemory() ? String.valueOf(config.medium) : "battery-backed";
  }

  @Override
  public String toString() {
    return String.join(
        ", ",
        medium(),
        directed ? "directed" : "undirected",
        weighted ? "weighted by " + rule : "unweighted",
        window.map(kept -> "window " + kept).orElse("no window"),
        config.pmemDirs.size() + " PMEM and " + config.chunkDirs.size() + " chunk directories");
  }

  private void drawLayout(Path base, RandomGenerator random) {
    if (config.pmemDirs.isEmpty()) {
      config.pmemDirs = directories(base, "pmem", random);
    }
    if (config.chunkDirs.isEmpty()) {
      config.chunkDirs = directories(base, "ssd", random);
    }
    config.placement =
        requireNonNullElse(
            config.placement, RandomChoice.pick(List.of(Placement.values()), random));
    config.shardsPerDirection = Integer.highestOneBit(2 * arenas() - 1) << random.nextInt(2);
  }

  /**
   * With the least memory a batch is sorted in several rounds, and with the most it is written
   * through.
   */
  private void enlarge(RandomGenerator random) {
    config.shardsPerDirection = random.nextBoolean() ? 256 : config.shardsPerDirection;
    config.logBytes = LARGE_LOG;
    config.pmemBytes = LARGE_LOG + 2 * (LARGE_LOG + (1L << 20)) * arenas();
    config.memory = (16L << 20 << random.nextInt(4)) + (inMemory() ? config.pmemBytes : 0);
  }

  private void drawBudgets(RandomGenerator random) {
    if (config.logBytes == 0) {
      config.logBytes = (window.isPresent() ? 2L : 1L) * LEAST_LOG + 4096L * random.nextInt(9);
    }
    if (config.pmemBytes == 0) {
      long arena =
          config.logBytes + 1024L * config.shardsPerDirection + 4096L * random.nextInt(2, 6);
      config.pmemBytes = config.logBytes + 2 * arena * arenas();
    }
    if (config.memory == 0) {
      config.memory = (16 << 20) + config.pmemBytes;
    }
    if (config.keepSnapshots == 0) {
      config.keepSnapshots = 1 + random.nextInt(3);
    }
    config.poolBytes = config.logBytes < LARGE_LOG || random.nextBoolean() ? 1 : 0;
    config.keyTextBytes = random.nextBoolean() ? 1 : 0;
    config.markBytes = random.nextInt(4) == 0 ? 1 : 0;
    config.reclaimBytes = random.nextBoolean() ? 1 : 0;
    config.maxIds = random.nextInt(config.logBytes < LARGE_LOG ? 8 : 2) == 0 ? FEW_IDS : 0;
    config.warnings = _ -> {};
    config.spillsBeforeMerge = 2 + random.nextInt(3);
  }

  private int arenas() {
    return Math.max(1, config.pmemDirs.size());
  }

  private static List<Path> directories(Path base, String name, RandomGenerator random) {
    int count = random.nextBoolean() ? 0 : 1 + random.nextInt(3);
    return IntStream.range(0, count).mapToObj(i -> base.resolve(name + i)).toList();
  }
}
