package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.MergePolicy;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Edgeless;
import dev.varve.chunkstore.events.ProjectedChanges;
import dev.varve.chunkstore.events.Projection;
import dev.varve.chunkstore.events.StepRange;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.StreamClock;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.engine.LocalRun;
import dev.varve.query.point.PointReader;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The graph after one commit: a stack of runs, and the history that came after it, in spills and
 * generations. It pins all of those, and never changes.
 *
 * <p>In a store that keeps time, a version that is not its stack's is read as an empty stack under
 * the projection of its events.
 */
public final class Version implements History, GraphVersion.Changes {

  /** How often a thread that waits for another's temporary run looks whether it is cancelled. */
  private static final long CHECK_NANOS = 50_000_000;

  final Versions shared;
  final long number;
  final KeyView keys;
  final RunStack stack;

  /** What came after the stack, oldest first. */
  final List<History> layers;

  /** Its events, if the store keeps time. */
  final @Nullable Timeline timeline;

  private final RefCount users;
  private final Keys epoch;
  private final RunSet runs;
  private final List<GenerationHistory> hot;

  private final ReentrantLock building = new ReentrantLock();

  /** The stack with a temporary run on top, which has the layers. */
  private volatile @Nullable RunStack whole;

  private volatile long edges = -1;
  private volatile @Nullable KeyView existing;

  /** Takes the keys, the runs and the pins over. */
  Version(
      Versions shared,
      long number,
      Keys epoch,
      KeyMark mark,
      StreamClock clock,
      RunSet runs,
      List<GenerationHistory> hot) {
    this(
        shared,
        number,
        epoch,
        mark,
        runs,
        hot,
        timeline(runs, clock, hot, epoch.at(mark), shared.scratch().workers()),
        owner(shared, epoch, runs, hot));
  }

  private Version(
      Versions shared,
      long number,
      Keys epoch,
      KeyMark mark,
      RunSet runs,
      List<GenerationHistory> hot,
      @Nullable Timeline timeline,
      RefCount users) {
    this.shared = shared;
    this.number = number;
    this.epoch = epoch;
    keys = epoch.at(mark);
    this.runs = runs;
    this.hot = hot;
    this.timeline = timeline;
    this.users = users;
    if (timeline == null) {
      stack = runs.stack();
      layers = stored();
    } else {
      boolean projects = timeline.isRange() || number != runs.stackVersion();
      stack = projects ? runs.stack().lowest(0) : runs.stack();
      layers = projects ? List.of(timeline.projection) : List.of();
    }
  }

  private static @Nullable Timeline timeline(
      RunSet runs, StreamClock clock, List<GenerationHistory> hot, KeyView keys, Workers workers) {
    return !runs.stack().shape().keepsTime()
        ? null
        : new Timeline(clock, runs, History.of(List.copyOf(hot)), vertices(keys), workers);
  }

  /** Returns what lets go of the pins, once the version and all its ranges have. */
  private static RefCount owner(
      Versions shared, Keys epoch, RunSet runs, List<GenerationHistory> hot) {
    shared.users.retain();
    Resources all = new Resources();
    all.add(shared.users, RefCount::release);
    all.add(epoch, Keys::close);
    all.add(runs, RunSet::release);
    hot.forEach(pin -> all.add(pin, GenerationHistory::close));
    return new RefCount(all::close);
  }

  /** Returns the version with only some of its events, which has an owner of its own. */
  Version between(@Nullable Instant from, @Nullable Instant to) {
    if (timeline == null) {
      throw StepRange.noTime();
    }
    Timeline range = timeline.between(from, to);
    users.retain();
    return new Version(shared, number, epoch, keys.mark(), runs, hot, range, users);
  }

  /** Returns the spills and the generations, with their records as they are stored. */
  List<History> stored() {
    return Stream.<History>concat(
            runs.spills().stream().map(run -> run.history(Ranking.IDENTITY)), hot.stream())
        .toList();
  }

  /** Returns the id of a vertex, or -1. */
  int id(Key key) {
    int id = keys.id(key);
    return id < 0
            || timeline == null
            || (isChanged()
                ? timeline.projection.exists(id)
                : Edgeless.hasEdge(stack, id) || timeline.isKept(id))
        ? id
        : -1;
  }

  /** Returns the keys without those of vertices that have expired. That takes the graph as runs. */
  KeyView existing() {
    KeyView known = timeline == null ? keys : existing;
    if (known == null) {
      known = keys.without(absent(isChanged() ? toRuns() : stack));
      existing = known;
    }
    return known;
  }

  /** Returns the ids that are neither retired nor vertices, given the graph as runs. */
  public BitSet absent(RunStack whole) {
    return timeline == null ? new BitSet() : Edgeless.absent(whole, vertices(), timeline::isKept);
  }

  /**
   * Counts them without the runs, if those would have a new base. Otherwise little has changed
   * since the stack.
   */
  public OptionalInt countAbsentBeforeBase() {
    Timeline events = requireNonNull(timeline);
    try (ProjectedChanges changes = events.changes().orElse(null)) {
      return changes == null
          ? OptionalInt.of(events.projection.absent().cardinality())
          : OptionalInt.empty();
    }
  }

  /**
   * Builds the runs of the whole graph: one more on the newest snapshot's, unless {@code base} or a
   * new base is faster. The caller owns the top one.
   */
  public RunStack build(RunBuilder builder, long id, boolean base, BaseFormat format) {
    RunStack below = runs.stack();
    if (!base && !below.runs().isEmpty()) {
      if (timeline == null) {
        return below.with(builder.upper(id, this, vertices(), below));
      }
      try (ProjectedChanges changes = timeline.changes().orElse(null)) {
        if (changes != null) {
          return below.with(builder.upper(id, changes, vertices(), below));
        }
      }
    }
    return below
        .lowest(0)
        .with(builder.base(id, History.of(List.of(stack.history(0), this)), vertices(), format));
  }

  public long number() {
    return number;
  }

  public int epoch() {
    return epoch.epoch();
  }

  public Analytics analytics() {
    return shared.analytics;
  }

  /** Returns the keys of its epoch, for the caller to close. */
  public Keys pinKeys() {
    epoch.users().retain();
    return epoch;
  }

  public StreamClock clock() {
    return timeline == null ? StreamClock.NONE : timeline.clock;
  }

  /** Returns the events, of a store that keeps time. */
  public Projection projection() {
    return requireNonNull(timeline).projection;
  }

  public Result run(Algorithm algorithm, RunOptions options) {
    if (algorithm instanceof LocalAlgorithm local) {
      return LocalRun.run(
          local,
          new LocalRun.Source(
              reader(),
              this::id,
              shape().weighted(),
              () -> shared.negativeWeights.find(this),
              keys,
              epoch.users(),
              number),
          options);
    }
    return shared.analytics.run(algorithm, forAnalytics(), options);
  }

  /** Returns the whole graph in runs, which last as long as this. */
  public GraphVersion asRuns() {
    return new GraphVersion(
        isChanged() ? toRuns() : stack, null, existing(), epoch.users(), number, Long.MAX_VALUE);
  }

  public RunSet runs() {
    return runs;
  }

  /** Returns the size of the generations that it reads. */
  public long hotBytes() {
    return hot.stream().mapToLong(GenerationHistory::bytes).sum();
  }

  /** Tells whether there may be anything after the stack. */
  public boolean isChanged() {
    return !layers.isEmpty();
  }

  public Vertices vertices() {
    return vertices(keys);
  }

  /** Returns the vertices that some keys have. */
  public static Vertices vertices(KeyView keys) {
    return new Vertices(keys.mark().ids(), keys.mark().retired(), keys::isRetired, keys::retired);
  }

  @Override
  public void evict() {
    layers.forEach(History::evict);
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    layers.forEach(layer -> layer.addSizes(direction, sizes));
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    for (History layer : layers) {
      layer.read(direction, id, into);
    }
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    layers.forEach(layer -> layer.pour(direction, sink));
  }

  @Override
  public long edges() {
    if (edges < 0) {
      RunStack built = isChanged() ? whole : stack;
      edges = built != null ? built.edges() : countEdges();
    }
    return edges;
  }

  @Override
  public PointReader reader() {
    return new NeighborReader(this);
  }

  /** What came after the stack goes into a temporary run, which later calls share. */
  @Override
  public RunStack toRuns() {
    // Another thread may be writing that run, and this one can be cancelled while it waits.
    while (!building.tryLock()) {
      Supervision.poll();
      LockSupport.parkNanos(CHECK_NANOS);
    }
    try {
      RunStack built =
          whole != null
              ? whole
              : build(shared.scratch(), shared.newId(), false, BaseFormat.DEFAULT);
      whole = built;
      return built;
    } finally {
      building.unlock();
    }
  }

  /**
   * Builds the temporary run on an earlier version's runs, merged with those that are no larger
   * than what lies above them. The caller keeps them open, and no other thread has this version.
   *
   * @param since all that has happened since, in so many updates
   */
  public void buildOn(RunStack earlier, History since, long updates) {
    int kept = MergePolicy.keptUnder(earlier.runs(), shape().directed() ? updates : 2 * updates);
    History changes = History.of(List.of(earlier.history(kept), since));
    RunStack rest = earlier.lowest(kept);
    whole =
        rest.with(
            kept == 0
                ? shared.scratch().base(shared.newId(), changes, vertices(), BaseFormat.DEFAULT)
                : shared.scratch().upper(shared.newId(), changes, vertices(), rest));
  }

  public Shape shape() {
    return stack.shape();
  }

  GraphVersion forAnalytics() {
    if (timeline != null) {
      return asRuns();
    }
    RunStack known = isChanged() ? whole : stack;
    return new GraphVersion(
        known != null ? known : stack,
        known != null ? null : this,
        keys,
        epoch.users(),
        number,
        Math.min(number, shared.lastRemoval()));
  }

  /** Going shard by shard is faster, but would probe runs at random. */
  private long countEdges() {
    if (timeline != null) {
      return toRuns().edges();
    }
    boolean byShard = runs.all().isEmpty() && hot.stream().allMatch(pin -> pin.end().isPresent());
    return byShard
        ? shared.scratch().countEdges(GenerationHistory.lines(hot), vertices())
        : shared.scratch().countEdges(this, vertices(), stack);
  }

  /** Ends the version, which has one owner. */
  public void release() {
    try (Resources all = new Resources()) {
      all.add(users, RefCount::release);
      RunStack built = whole;
      if (built != null) {
        all.add(built.runs().getLast(), Run::release);
      }
    }
  }
}
