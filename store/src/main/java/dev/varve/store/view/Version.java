package dev.varve.store.view;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.History;
import dev.varve.chunkstore.IdTable;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.Vertices;
import dev.varve.chunkstore.Window;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.point.PointReader;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The graph after one commit: a stack of runs, and the history that came after it, in spills and
 * generations. It pins all of those, and never changes.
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

  private final Keys epoch;
  private final RunSet runs;
  private final List<GenerationHistory> hot;

  private final ReentrantLock building = new ReentrantLock();

  /** The stack with a temporary run on top, which has the layers. */
  private volatile @Nullable RunStack whole;

  private volatile long edges = -1;

  /** Takes the keys, the runs and the pins over. */
  Version(
      Versions shared,
      long number,
      Keys epoch,
      KeyMark mark,
      RunSet runs,
      List<GenerationHistory> hot) {
    this.shared = shared;
    this.number = number;
    this.epoch = epoch;
    keys = epoch.at(mark);
    this.runs = runs;
    this.hot = hot;
    stack = runs.stack();
    layers =
        Stream.<History>concat(
                runs.spills().stream().map(run -> run.history(Ranking.IDENTITY)), hot.stream())
            .toList();
    shared.users.retain();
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

  /** Returns the whole graph as a history, the stack included. */
  public History everything() {
    return History.of(List.of(stack.history(0), this));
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
  public void pour(Direction direction, Window window) {
    layers.forEach(layer -> layer.pour(direction, window));
  }

  @Override
  public long edges() {
    if (edges < 0) {
      edges = isChanged() ? countEdges() : stack.edges();
    }
    return edges;
  }

  @Override
  public PointReader reader() {
    return new NeighborReader(this)::neighbors;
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
      RunStack built = whole != null ? whole : build();
      whole = built;
      return built;
    } finally {
      building.unlock();
    }
  }

  Shape shape() {
    return stack.shape();
  }

  GraphVersion forAnalytics() {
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
    boolean byShard = runs.all().isEmpty() && hot.stream().allMatch(pin -> pin.end().isPresent());
    return byShard
        ? shared.scratch().countEdges(GenerationHistory.lines(hot), vertices())
        : shared.scratch().countEdges(this, vertices(), stack);
  }

  private RunStack build() {
    long id = shared.newId();
    return stack.with(
        stack.runs().isEmpty()
            ? shared.scratch().base(id, this, vertices(), Order.AUTO)
            : shared.scratch().upper(id, this, vertices(), stack));
  }

  /** Ends the version, which has one owner. */
  public void release() {
    try (Resources all = new Resources()) {
      all.add(shared.users, RefCount::release);
      all.add(epoch, Keys::close);
      all.add(runs, RunSet::release);
      hot.forEach(pin -> all.add(pin, GenerationHistory::close));
      RunStack built = whole;
      if (built != null) {
        all.add(built.runs().getLast(), Run::release);
      }
    }
  }
}
