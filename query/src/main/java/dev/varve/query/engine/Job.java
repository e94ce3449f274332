package dev.varve.query.engine;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.LongColumn;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.Values;
import dev.varve.query.state.Cells;
import dev.varve.query.state.Space;
import dev.varve.query.state.VertexSet;
import java.nio.file.Path;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * One run of an algorithm, and the one kind of {@link Graph}. It reads native memory that is there
 * only while the run lasts, so whatever does goes through {@link #exclusively}.
 */
public final class Job implements Graph {
  private enum State {
    READY,
    BUSY,
    ENDED
  }

  /** Marks this run's frontiers, without keeping the run alive through them. */
  private final Object token = new Object();

  private final Subject subject;
  private final Plan plan;
  private final Monitor monitor;
  private final Numbering numbering;
  private final VertexSet all;
  private final Space space;
  private final Layers layers;
  private final Crew crew;
  private final VertexMaps maps;
  private final WarmStart warmStart;
  private final Edges edges;
  private final long edgeCount;
  private State state = State.READY;
  private boolean answered;

  Job(Algorithm algorithm, Subject subject, RunOptions options, Plan plan, Path scratch) {
    this.subject = subject;
    this.plan = plan;
    monitor = new Monitor(options);
    numbering = new Numbering(subject.keys(), subject.stack().ranking(), subject.bound());
    all = numbering.all(token);
    edgeCount = subject.stack().edges();
    space = plan.space(scratch);
    layers = new Layers(subject.stack(), plan.weighted(), plan.evicting());
    crew =
        new Crew(
            token,
            plan.threads(),
            plan.gatherers(),
            bound(),
            subject.stack().runs().size(),
            monitor);
    maps = new VertexMaps(crew, space);
    warmStart = new WarmStart(algorithm, subject, options, maps, all);
    edges = plan.edges(layers, crew, space, options.topDown(), scratch);
  }

  @Override
  public int vertexCount() {
    return all.size();
  }

  @Override
  public long edgeCount() {
    return edgeCount;
  }

  @Override
  public int bound() {
    return numbering.bound();
  }

  @Override
  public boolean directed() {
    return subject.stack().shape().directed();
  }

  @Override
  public Weights weights() {
    requireReady();
    return plan.weighted() && edgeCount > 0
        ? WeightScan.of(this, subject.stack())
        : new Weights(1, 1);
  }

  @Override
  public int vertex(Key key) {
    requireReady();
    return numbering.vertex(key);
  }

  @Override
  public int[] sample(int count, long seed) {
    requireReady();
    return numbering.sample(count, seed);
  }

  @Override
  public Frontier all() {
    return all;
  }

  @Override
  public Frontier frontier(int... vertices) {
    requireReady();
    int[] copy = vertices.clone();
    for (int vertex : copy) {
      if (vertex < 0
          || vertex >= bound()
          || !(all.isRange() || VertexSet.contains(all.bits(), vertex))) {
        throw new IllegalArgumentException(vertex + " is not a vertex");
      }
    }
    crew.lane(0).next.addOwned(copy, copy.length);
    return crew.next.take();
  }

  @Override
  public IntColumn ints() {
    return ints(bound());
  }

  @Override
  public IntColumn ints(int length) {
    requireReady();
    return space.ints(length);
  }

  @Override
  public LongColumn longs() {
    requireReady();
    return space.longs(bound());
  }

  @Override
  public FloatColumn floats() {
    requireReady();
    return space.floats(bound());
  }

  @Override
  public DoubleColumn doubles() {
    requireReady();
    return space.doubles(bound());
  }

  @Override
  public IntColumn degrees(Direction direction) {
    IntColumn degrees = ints();
    return exclusively(() -> Degrees.fill(degrees, layers, direction, maps));
  }

  @Override
  public IntColumn verticesByKey() {
    return exclusively(() -> KeySort.sort(numbering, crew, space));
  }

  @Override
  public long spareBytes() {
    return space.spare();
  }

  @Override
  public Frontier edgeMap(Frontier frontier, Along along, EdgeFunction function) {
    Step step = new Step(function, own(frontier), vertexCount());
    return round(
        frontier,
        () -> layers.directions(along).forEach(direction -> edges.edgeMap(step, direction)));
  }

  @Override
  public void vertexMap(Frontier frontier, IntConsumer action) {
    exclusively(
        () -> {
          maps.visit(own(frontier), action);
          return frontier;
        });
  }

  @Override
  public Frontier filter(Frontier frontier, IntPredicate test) {
    return exclusively(() -> maps.filter(own(frontier), test));
  }

  @Override
  public double sum(Frontier frontier, IntToDoubleFunction term) {
    return exclusively(() -> maps.sum(own(frontier), term));
  }

  @Override
  public boolean hasLists() {
    return plan.hasLists();
  }

  @Override
  public Frontier listMap(Frontier frontier, Along along, ListFunction function) {
    if (!hasLists()) {
      throw new BadInputException(Plan.noLists(plan.engine()));
    }
    VertexSet vertices = own(frontier);
    return round(frontier, () -> edges.listMap(vertices, layers.directions(along), function));
  }

  @Override
  public int threads() {
    return crew.threads();
  }

  @Override
  public boolean recall(DoubleColumn into) {
    return exclusively(() -> warmStart.recall(into));
  }

  @Override
  public boolean recallGroups(IntColumn into) {
    return exclusively(() -> warmStart.recallGroups(into));
  }

  @Override
  public void progress(double done) {
    requireReady();
    monitor.advance(done);
  }

  /** Ends the run, and hands the values over to a result. */
  Answer finish(Values values) {
    requireReady();
    state = State.ENDED;
    Cells column = (Cells) values.column();
    if (!space.owns(column) || column.length() != bound()) {
      throw new IllegalArgumentException("the values are not in a column of this run");
    }
    edges.close();
    space.releaseReserved();
    space.keepOnly(column);
    Table table = Table.of(values, numbering, all, maps, layers);
    monitor.finish();
    Answer answer = new Answer(table, space, warmStart.origin(), summary());
    answered = true;
    return answer;
  }

  /** Frees all that no result has taken. */
  void close() {
    state = State.ENDED;
    try (crew) {
      edges.close();
    } finally {
      if (!answered) {
        space.close();
      }
    }
  }

  private Summary summary() {
    Edges.Traffic traffic = edges.traffic();
    return new Account(
        plan.engine(),
        subject.version(),
        crew.threads(),
        monitor.time(),
        monitor.rounds(),
        warmStart.wasUsed(),
        crew.records() * (Integer.BYTES + (plan.weighted() ? Double.BYTES : 0)),
        traffic.read(),
        traffic.written(),
        traffic.mirrors());
  }

  private Frontier round(Frontier frontier, Runnable work) {
    VertexSet next =
        exclusively(
            () -> {
              if (!frontier.isEmpty()) {
                work.run();
              }
              return crew.next.take();
            });
    monitor.roundEnded();
    return next;
  }

  /** A failure leaves buffers half full, so it ends the run even if the algorithm catches it. */
  private <T> T exclusively(Supplier<T> work) {
    requireReady();
    State after = State.ENDED;
    state = State.BUSY;
    try {
      T result = work.get();
      after = State.READY;
      return result;
    } finally {
      state = after;
    }
  }

  private void requireReady() {
    if (!monitor.onCallersThread() || state == State.BUSY) {
      throw new IllegalStateException("the graph may be used only from Algorithm.run itself");
    } else if (state == State.ENDED) {
      throw new IllegalStateException("the run has ended");
    }
  }

  private VertexSet own(Frontier frontier) {
    VertexSet set = (VertexSet) frontier;
    if (!set.belongsTo(token)) {
      throw new IllegalArgumentException("the frontier belongs to another run");
    }
    return set;
  }
}
