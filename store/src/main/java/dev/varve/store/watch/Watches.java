package dev.varve.store.watch;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.CycleWatch;
import dev.varve.Watch;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Filter;
import dev.varve.core.BadInputException;
import dev.varve.core.Reading;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.EventState;
import dev.varve.platform.Resources;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.standing.Standing;
import dev.varve.store.commit.GroupWriter;
import dev.varve.store.view.Version;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** The watches of a store, and the memory that they share. */
public final class Watches {
  /** A watch of either kind. */
  interface Running {
    long version();

    void close();
  }

  /** They may take this part of the budget. */
  private static final int SHARE = 2;

  /**
   * A watch for cycles keeps so many events that it has yet to search from, or fewer in a small
   * budget.
   */
  private static final int MOST_EVENTS_BEHIND = 1 << 22;

  private static final int BUDGET_PER_EVENT_BEHIND = 256;

  private final Set<Running> open = ConcurrentHashMap.newKeySet();
  private final GroupWriter commits;
  private final Supplier<Version> pin;
  private final IntSupplier ids;
  private final long budget;
  private final Shape shape;
  private final IntConsumer reclaim;
  private final Consumer<String> warnings;
  private long claimed;
  private boolean closed;

  /**
   * Starts with none.
   *
   * @param pin gives the version with all durable commits
   * @param ids says how many ids there are
   * @param reclaim gives back the ids that are no vertices, if that leaves no more than so many
   */
  public Watches(
      GroupWriter commits,
      Supplier<Version> pin,
      IntSupplier ids,
      IntConsumer reclaim,
      long budget,
      Shape shape,
      Consumer<String> warnings) {
    this.commits = commits;
    this.pin = pin;
    this.ids = ids;
    this.budget = budget;
    this.shape = shape;
    this.reclaim = reclaim;
    this.warnings = warnings;
  }

  /** Starts a watch, or refuses one that does not fit. */
  public Watch add(Algorithm algorithm, RunOptions options, Reading reading) {
    check(reading);
    Analytics.requirePossible(algorithm, options);
    Claim memory = new Claim(Standing.bytesPerVertex(algorithm));
    reclaimTo(memory.mostIds());
    synchronized (this) {
      requireOpen();
      memory.resize(ids.getAsInt(), 0);
      StoreWatch watch = new StoreWatch(algorithm, options, reading, this, memory);
      open.add(watch);
      commits.addListener(watch.backlog());
      watch.start();
      return watch;
    }
  }

  /** Starts a watch for cycles, which has begun when this returns. */
  public CycleWatch add(CycleQuery query, Reading reading, Consumer<Cycle> listener) {
    check(reading);
    if (!shape.keepsTime()) {
      throw Filter.noTime("cycles in time");
    }
    Backlog backlog =
        new Backlog(() -> (int) Math.min(MOST_EVENTS_BEHIND, budget / BUDGET_PER_EVENT_BEHIND));
    try (Resources onFailure = new Resources()) {
      commits.addListener(onFailure.add(backlog, commits::removeListener));
      CycleFollower follower =
          onFailure.add(
              new CycleFollower(query, reading, this, backlog, listener), CycleFollower::close);
      synchronized (this) {
        requireOpen();
        StoreCycleWatch watch = new StoreCycleWatch(this, backlog, follower);
        open.add(watch);
        watch.start();
        onFailure.keep();
        return watch;
      }
    }
  }

  private void check(Reading reading) {
    if (reading.hasRange()) {
      throw new BadInputException("a watch follows the whole window, so its reading has no range");
    }
    filter(reading, EventState.NONE);
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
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
    open.forEach(Running::close);
  }

  long version() {
    return commits.version();
  }

  Shape shape() {
    return shape;
  }

  /** A watch takes memory for each id, so it has those given back that keep it from fitting. */
  void reclaimTo(int most) {
    if (ids.getAsInt() > most) {
      reclaim.accept(most);
    }
  }

  /** Returns a reading of the version with all durable commits. */
  Version pin(Reading reading) {
    Version whole = pin.get();
    try {
      return whole.read(EventState.soFar(reading, whole.layers().state().kinds()));
    } finally {
      whole.release();
    }
  }

  /** Returns what a reading passes after one commit. */
  Filter filter(Reading reading, EventState state) {
    return Filter.of(shape, state).and(EventState.soFar(reading, state.kinds()), shape, state);
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  void forget(Running watch, Backlog backlog) {
    open.remove(watch);
    commits.removeListener(backlog);
    backlog.close();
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

    /** Returns how many ids fit beside the other watches. */
    int mostIds() {
      synchronized (Watches.this) {
        return (int) Math.min(Integer.MAX_VALUE, (limit() - claimed + bytes) / bytesPerVertex);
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
