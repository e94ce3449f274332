package dev.varve.store;

import com.sun.management.OperatingSystemMXBean;
import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Placement;
import dev.varve.buffers.BufferSizes;
import dev.varve.core.Combine;
import dev.varve.keys.Keys;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values behind {@link Options}, where null or 0 is "not given", and the knobs that only tests
 * turn.
 */
public final class Config implements Cloneable {
  public static final int MAX_THREADS = 4096;

  /** Stands for the window in which nothing expires. */
  public static final Duration ALL_TIME = Duration.ZERO;

  /** Options is public and this class is not, so it hands over the way in when it is loaded. */
  private static Function<Options, Config> ofOptions =
      _ -> {
        throw new IllegalStateException("no options exist");
      };

  public @Nullable Boolean directed;
  public @Nullable Boolean weighted;
  public @Nullable Combine combine;
  public @Nullable Duration window;
  public @Nullable Duration step;
  public @Nullable Medium medium;
  public List<Path> pmemDirs = List.of();
  public List<Path> chunkDirs = List.of();
  public @Nullable Boolean batteryBacked;
  public boolean bipartite;
  public @Nullable Placement placement;
  public long memory;
  public long pmemBytes;
  public long logBytes;
  public int threads;
  public int keepSnapshots;
  public @Nullable MeterRegistry registry;

  public Consumer<String> warnings =
      message -> System.getLogger("dev.varve").log(System.Logger.Level.WARNING, message);

  /** The machine, if not the real one. */
  public @Nullable Machine machine;

  /** A power of two; it counts at creation only. Few shards allow tiny budgets. */
  public int shardsPerDirection = 256;

  /** The size of each arena's buffer pool, if not the budget's share. */
  public long poolBytes;

  /** How much key text stays in memory, if not the budget's share. */
  public long keyTextBytes;

  /**
   * How much heap open views may take before the buffers are flushed for each, if not the budget's
   * share.
   */
  public long markBytes;

  /** The least that a new epoch must give back, if not the budget's share. */
  public long reclaimBytes;

  /** How many ids there may be, if not as many as the budget has room for. */
  public int maxIds;

  public long maxKeyText = Keys.MAX_TEXT_BYTES;
  public BufferSizes bufferSizes = BufferSizes.HIERARCHICAL;

  /** Whether a batch of over a quarter of the log goes past the buffers. */
  public boolean writesThrough = true;

  /** How many spills there may be before they are merged. */
  public int spillsBeforeMerge = 8;

  /** Returns a copy of what {@code options} hold. */
  public static Config of(Options options) {
    return ofOptions.apply(options).copy();
  }

  /** For {@link Options} alone. */
  public static void reachOptionsBy(Function<Options, Config> accessor) {
    ofOptions = accessor;
  }

  public Config copy() {
    try {
      return (Config) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new LinkageError("Config is cloneable", e);
    }
  }

  Machine machine() {
    if (machine == null) {
      machine = new RealMachine();
    }
    return machine;
  }

  long memory() {
    if (memory == 0) {
      memory =
          ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() / 2;
    }
    return memory;
  }

  int threads() {
    if (!machine().allowsThreads()) {
      return 1;
    }
    return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
  }

  /** Returns a config with the same machine and resources that asks nothing of the store. */
  Config resourcesOnly() {
    Config plain = new Config();
    plain.machine = machine();
    plain.memory = memory;
    plain.threads = threads;
    plain.warnings = warnings;
    return plain;
  }
}
