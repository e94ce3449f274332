package dev.varve.store.watch;

import dev.varve.Watch;
import dev.varve.core.TooLargeException;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.standing.Standing;
import dev.varve.store.commit.GroupWriter;
import dev.varve.store.view.Version;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** The watches of a store, and the memory that they share. */
public final class Watches {
  /** They may take this part of the budget. */
  private static final int SHARE = 2;

  private final Set<StoreWatch> open = ConcurrentHashMap.newKeySet();
  private final GroupWriter commits;
  private final Supplier<Version> pin;
  private final IntSupplier ids;
  private final long budget;
  private final boolean keepsTime;
  private final Consumer<String> warnings;
  private long claimed;
  private boolean closed;

  /**
   * Starts with none.
   *
   * @param pin gives the version with all durable commits
   * @param ids says how many ids there are
   */
  public Watches(
      GroupWriter commits,
      Supplier<Version> pin,
      IntSupplier ids,
      long budget,
      boolean keepsTime,
      Consumer<String> warnings) {
    this.commits = commits;
    this.pin = pin;
    this.ids = ids;
    this.budget = budget;
    this.keepsTime = keepsTime;
    this.warnings = warnings;
  }

  /** Starts a watch, or refuses one that does not fit. */
  public synchronized Watch add(Algorithm algorithm, RunOptions options) {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
    Analytics.requirePossible(algorithm, options);
    Claim memory =
        new Claim(
            Standing.bytesPerVertex(algorithm) + (keepsTime ? WindowFollower.BYTES_PER_VERTEX : 0));
    memory.resize(ids.getAsInt(), 0);
    StoreWatch watch = new StoreWatch(algorithm, options, this, memory);
    open.add(watch);
    commits.addListener(watch.backlog());
    watch.start();
    return watch;
  }

  public int count() {
    return open.size();
  }

  /** Returns how many commits the slowest has yet to cover. */
  public long lag() {
    return open.stream()
        .mapToLong(watch -> Math.max(0, version() - Math.max(0, watch.version())))
        .max()
        .orElse(0);
  }

  public void closeAll() {
    synchronized (this) {
      closed = true;
    }
    open.forEach(StoreWatch::close);
  }

  long version() {
    return commits.version();
  }

  Version pin() {
    return pin.get();
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  void forget(StoreWatch watch) {
    open.remove(watch);
    commits.removeListener(watch.backlog());
  }

  /** One watch's part of the memory. */
  final class Claim implements AutoCloseable {
    private final int bytesPerVertex;
    private long bytes;

    private Claim(int bytesPerVertex) {
      this.bytesPerVertex = bytesPerVertex;
    }

    /** Makes it enough for so many ids, and for so many changed edges as far as there is room. */
    void resize(int vertices, int changes) {
      synchronized (Watches.this) {
        long others = claimed - bytes;
        long needed = (long) vertices * bytesPerVertex;
        if (others + needed > limit()) {
          long mebibytes = Math.ceilDiv(SHARE * (others + needed), 1 << 20);
          throw new TooLargeException(
              others + needed > budget / SHARE
                  ? "a watch of %s vertices needs a memory budget of at least %sm, and the store's is %sm"
                      .formatted(vertices, mebibytes, budget >> 20)
                  : "a watch of %s vertices needs a Java heap of at least %sm; raise -Xmx"
                      .formatted(vertices, mebibytes));
        }
        bytes =
            needed
                + Math.min(
                    (long) changes * Standing.BYTES_PER_CHANGE, (limit() - others - needed) / 4);
        claimed = others + bytes;
      }
    }

    /**
     * Returns how many changed edges fit into a quarter of what is left, so that later watches find
     * room too.
     */
    long spareChanges() {
      synchronized (Watches.this) {
        return Math.min(1 << 24, (limit() - claimed) / 4 / Standing.BYTES_PER_CHANGE);
      }
    }

    private long limit() {
      return Math.min(budget, Runtime.getRuntime().maxMemory()) / SHARE;
    }

    @Override
    public void close() {
      synchronized (Watches.this) {
        claimed -= bytes;
        bytes = 0;
      }
    }
  }
}
