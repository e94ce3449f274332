package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.MergePolicy;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Timelines;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.Reading;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.point.StoredEvents;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A reading of the graph after one commit. It pins the keys, the runs and the generations that its
 * {@link Layers} read, and never changes.
 */
public final class Version implements GraphVersion.Changes {
  /** How often a thread that waits for another's temporary run looks whether it is cancelled. */
  private static final long CHECK_NANOS = 50_000_000;

  final Versions shared;
  final long number;
  final KeyView keys;
  final Layers layers;

  private final Pins pins;
  private final ReentrantLock building = new ReentrantLock();

  /** The whole graph as runs, of which the top one is temporary. */
  private volatile @Nullable RunStack whole;

  private final AtomicReference<@Nullable Timelines> timelines = new AtomicReference<>();
  private volatile long edges = -1;
  private volatile @Nullable KeyView existing;

  /** What a version and all its readings share. The last of them lets go of it. */
  private record Pins(Keys epoch, RunSet runs, List<GenerationHistory> hot, RefCount users) {}

  private Version(Versions shared, long number, KeyView keys, Pins pins, Layers layers) {
    this.shared = shared;
    this.number = number;
    this.keys = keys;
    this.pins = pins;
    this.layers = layers;
  }

  /** Takes the keys, the runs and the pins over. */
  static Version of(
      Versions shared, CommitPoint at, Keys epoch, RunSet runs, List<GenerationHistory> hot) {
    shared.users.retain();
    try (Resources all = new Resources()) {
      all.add(shared.users, RefCount::release);
      all.add(epoch, Keys::close);
      all.add(runs, RunSet::release);
      hot.forEach(pin -> all.add(pin, GenerationHistory::close));
      KeyView keys = epoch.at(at.keys());
      Layers layers = new Layers(runs, hot, at.version(), at.events(), vertices(keys));
      return new Version(
          shared,
          at.version(),
          keys,
          new Pins(epoch, runs, hot, new RefCount(all.transfer()::close)),
          layers);
    }
  }

  /** Returns the vertices that some keys have. */
  public static Vertices vertices(KeyView keys) {
    return new Vertices(keys.mark().ids(), keys.mark().retired(), keys::isRetired, keys::retired);
  }

  /** Returns a reading of this, which has an owner of its own. */
  public Version read(Reading reading) {
    return with(layers.read(reading));
  }

  Version with(Layers other) {
    pins.users.retain();
    return new Version(shared, number, keys, pins, other);
  }

  public long number() {
    return number;
  }

  public Layers layers() {
    return layers;
  }

  public Shape shape() {
    return layers.shape();
  }

  public RunSet runs() {
    return pins.runs;
  }

  public int epoch() {
    return pins.epoch.epoch();
  }

  public Analytics analytics() {
    return shared.analytics;
  }

  /** Returns the keys of its epoch, for the caller to close. */
  public Keys pinKeys() {
    pins.epoch.users().retain();
    return pins.epoch;
  }

  /** Returns the size of the generations that it reads. */
  public long hotBytes() {
    return pins.hot.stream().mapToLong(GenerationHistory::bytes).sum();
  }

  /** Returns the id of a key that may be asked about, or -1. */
  int id(Key key) {
    int id = keys.id(key);
    return id >= 0 && layers.knows(id) ? id : -1;
  }

  /** Returns the id of a key that some event has, even if all its edges are removed. */
  int named(Key key) {
    int id = keys.id(key);
    if (id < 0 || !layers.isNamed(id)) {
      throw NotFoundException.vertex(key);
    }
    return id;
  }

  /** Returns the events by vertex, and refuses a store that keeps no time. */
  public Timelines timelines() {
    Timelines known = timelines.get();
    return known != null
        ? known
        : requireNonNull(
            timelines.updateAndGet(
                other -> other != null ? other : new Timelines(layers.events())));
  }

  StoredEvents events() {
    return new StoredEvents(this::timelines, layers.state().kinds());
  }

  public KeyView keys() {
    return keys;
  }

  public boolean has(Key key) {
    return keys.id(key) >= 0 && layers.has(keys.id(key));
  }

  /** Returns the keys of the vertices alone. In a store that keeps time, that takes a pass. */
  KeyView existing() {
    KeyView known = shape().keepsTime() ? existing : keys;
    if (known == null) {
      boolean needsRuns = whole != null || !layers.isChanged() || layers.events().mayRemove();
      known = keys.only(layers.present(needsRuns ? toRuns() : null));
      existing = known;
    }
    return known;
  }

  public Result run(Algorithm algorithm, RunOptions options) {
    return new Runner(algorithm, options).run(this);
  }

  RefCount keysAlive() {
    return pins.epoch.users();
  }

  /** Returns the graph in runs if it is there already, and else with its changes. */
  GraphVersion asItIs() {
    RunStack known = layers.isChanged() ? whole : layers.stack();
    return new GraphVersion(
        known != null ? known : layers.stack(),
        known != null ? null : this,
        events(),
        keys,
        keysAlive(),
        number,
        Math.min(number, shared.lastRemoval()));
  }

  /**
   * Builds the run of a range, which no other thread has, perhaps without its weights. Returns its
   * vertices.
   */
  KeyView buildPart(boolean weights) {
    whole = layers.part(analytics().builder, analytics().newId(), weights);
    return existing();
  }

  /** Returns the whole graph in runs, which last as long as this. */
  public GraphVersion asRuns() {
    return new GraphVersion(
        toRuns(), null, events(), existing(), keysAlive(), number, Long.MAX_VALUE);
  }

  @Override
  public long edges() {
    if (edges < 0) {
      boolean counts = whole == null && layers.isChanged() && !shape().keepsTime();
      edges =
          counts
              ? analytics().builder.countEdges(layers.changes(), layers.vertices(), layers.stack())
              : toRuns().edges();
    }
    return edges;
  }

  @Override
  public Cursor reader() {
    return layers.cursor();
  }

  /** What is not in the stack goes into a temporary run, which later calls share. */
  @Override
  public RunStack toRuns() {
    return toRuns(false);
  }

  /**
   * Does the same, and gives {@code all} ids a rank, also those that only later edges will have.
   */
  public RunStack toRuns(boolean all) {
    if (!layers.isChanged()) {
      return layers.stack();
    }
    // Another thread may be writing that run, and this one can be cancelled while it waits.
    while (!building.tryLock()) {
      Supervision.poll();
      LockSupport.parkNanos(CHECK_NANOS);
    }
    try {
      RunStack built =
          whole != null
              ? whole
              : !all && layers.isFew()
                  ? layers.part(analytics().builder, analytics().newId(), shape().weighted())
                  : layers.build(
                      analytics().builder, analytics().newId(), false, BaseFormat.DEFAULT);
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
                ? analytics()
                    .builder
                    .base(analytics().newId(), changes, layers.vertices(), BaseFormat.DEFAULT)
                : analytics().builder.upper(analytics().newId(), changes, layers.vertices(), rest));
  }

  /** Ends the version, which has one owner. */
  public void release() {
    try (Resources all = new Resources()) {
      all.add(pins.users, RefCount::release);
      Optional.ofNullable(timelines.get()).ifPresent(read -> all.add(read, Timelines::close));
      RunStack built = whole;
      if (built != null) {
        all.add(built.runs().getLast(), Run::release);
      }
    }
  }
}
