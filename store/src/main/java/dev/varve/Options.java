package dev.varve;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.store.Config;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * How to open a store. Each method returns changed options and leaves these as they are.
 *
 * <p>A store remembers all but its memory, threads, registry and listener, so what is not given
 * stays as it was. Direction, weights, their rule, the window, placement and the number of
 * directories are fixed when it is created.
 */
public final class Options {
  static {
    Config.reachOptionsBy(options -> options.config);
  }

  private final Config config;

  private Options(Config config) {
    this.config = config;
  }

  /** Returns options that give nothing. */
  public static Options defaults() {
    return new Options(new Config());
  }

  /** Sets whether edges have a direction. By default they do. */
  public Options directed(boolean directed) {
    return with(next -> next.directed = directed);
  }

  /** Sets whether edges have weights. By default they do not. */
  public Options weighted(boolean weighted) {
    return with(next -> next.weighted = weighted);
  }

  /**
   * Sets the weight of an edge that is added again. Any rule but the default, {@link Combine#LAST},
   * makes the store weighted.
   */
  public Options combine(Combine rule) {
    return with(next -> next.combine = rule);
  }

  /**
   * Makes the store keep time: each added edge is an event, which expires when it is older than
   * {@code length}. See {@link TimeWindow}.
   */
  public Options window(Duration length) {
    var _ = TimeWindow.of(length, length);
    return with(next -> next.window = length);
  }

  /** Makes the store keep time, with nothing ever expiring. */
  public Options windowOfAllTime() {
    return with(next -> next.window = Config.ALL_TIME);
  }

  /**
   * Sets the grain of time, if not the one that {@link TimeWindow#of(Duration)} or {@link
   * TimeWindow#all()} picks.
   */
  public Options step(Duration step) {
    var _ = TimeWindow.all(step);
    return with(next -> next.step = step);
  }

  /** Sets where the log and the arenas live. */
  public Options medium(Medium medium) {
    return with(next -> next.medium = medium);
  }

  /** Sets the directories for the log and the arenas, one for each NUMA node. */
  public Options pmemDirs(List<Path> directories) {
    return with(next -> next.pmemDirs = absolute(directories));
  }

  /** Sets the directories for the chunks, one for each SSD. */
  public Options chunkDirs(List<Path> directories) {
    return with(next -> next.chunkDirs = absolute(directories));
  }

  /**
   * Notes that an undirected store has two kinds of vertices. The command, the service and the
   * Kafka connector then put L before each source that they read and R before each target. A {@link
   * Batch} is taken as it is.
   */
  public Options bipartite() {
    return with(next -> next.bipartite = true);
  }

  /**
   * Lets the log overwrite what has only reached the buffers (XPGraph-B). A crash that loses the
   * buffers may then take the store back to its last checkpoint.
   */
  public Options batteryBacked(boolean batteryBacked) {
    return with(next -> next.batteryBacked = batteryBacked);
  }

  /** Sets how vertices are spread over NUMA nodes. */
  public Options placement(Placement placement) {
    return with(next -> next.placement = placement);
  }

  /** Sets the memory budget, in bytes. By default it is half of the machine's memory. */
  public Options memory(long bytes) {
    return with(next -> next.memory = positive("the memory budget", bytes));
  }

  /**
   * Sets the budget of the log and the arenas together, in bytes. By default it fits the device.
   */
  public Options pmemSize(long bytes) {
    return with(next -> next.pmemBytes = positive("the PMEM budget", bytes));
  }

  /**
   * Sets the log's share of that, in bytes. A larger log takes larger commits, and longer to
   * replay.
   */
  public Options logSize(long bytes) {
    return with(next -> next.logBytes = positive("the size of the log", bytes));
  }

  /** Sets how many threads work on one job. By default there is one for each processor. */
  public Options threads(int threads) {
    if (threads > Config.MAX_THREADS) {
      throw new BadInputException(
          "at most " + Config.MAX_THREADS + " threads are allowed, not " + threads);
    }
    return with(next -> next.threads = (int) positive("the number of threads", threads));
  }

  /** Sets how many of the newest snapshots are kept without a name. By default only one is. */
  public Options keepSnapshots(int count) {
    return with(
        next -> next.keepSnapshots = (int) positive("the number of snapshots to keep", count));
  }

  /** Reports the store's metrics, whose names start with {@code varve}, to {@code registry}. */
  public Options meterRegistry(MeterRegistry registry) {
    return with(next -> next.registry = registry);
  }

  /**
   * Says who hears of trouble in the background, such as a merge that waits for room. By default
   * the {@link System.Logger} {@code dev.varve} does. The listener must not block.
   */
  public Options onWarning(Consumer<String> listener) {
    return with(next -> next.warnings = listener);
  }

  private Options with(Consumer<Config> change) {
    Config next = config.copy();
    change.accept(next);
    return new Options(next);
  }

  private static List<Path> absolute(List<Path> directories) {
    List<Path> paths = directories.stream().map(path -> path.toAbsolutePath().normalize()).toList();
    if (paths.stream().distinct().count() < paths.size()) {
      throw new BadInputException("a directory is given twice in " + paths);
    }
    return paths;
  }

  private static long positive(String what, long value) {
    if (value <= 0) {
      throw new BadInputException(what + " must be positive, not " + value);
    }
    return value;
  }
}
