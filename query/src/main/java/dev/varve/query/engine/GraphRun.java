package dev.varve.query.engine;

import dev.varve.chunkstore.Cursor;
import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.memory.Memory;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Buckets;
import dev.varve.query.Column;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.LocalGraph;
import dev.varve.query.LongColumn;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.TotalFunction;
import dev.varve.query.Values;
import dev.varve.query.loops.BucketQueue;
import dev.varve.query.loops.EdgeEngine;
import dev.varve.query.loops.EdgeRound;
import dev.varve.query.loops.SumRounds;
import dev.varve.query.loops.VertexMaps;
import dev.varve.query.loops.Workspace;
import dev.varve.query.parallel.Team;
import dev.varve.query.point.ListReader;
import dev.varve.query.result.Numbering;
import dev.varve.query.result.RunResult;
import dev.varve.query.result.RunSummary;
import dev.varve.query.result.WarmStart;
import dev.varve.query.state.Cells;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Floats;
import dev.varve.query.state.VertexSet;
import dev.varve.query.table.Bounds;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One run of an algorithm, and the one kind of {@link Graph}. */
public final class GraphRun implements Graph {

  /** The one kind of {@link Buckets}. */
  public final class Queue implements Buckets {
    private final BucketQueue queue;

    private Queue(IntToLongFunction priority) {
      queue = new BucketQueue(priority, maps);
    }

    @Override
    public void add(Frontier vertices) {
      access.exclusively(() -> queue.add(own(vertices)));
    }

    @Override
    public Frontier takeLowest() {
      return access.exclusively(queue::takeLowest);
    }

    @Override
    public void drain(EdgeFunction function) {
      double taken = 0;
      for (VertexSet entries; (entries = access.exclusively(queue::takeEntries)) != null; ) {
        VertexSet lowest = entries;
        if (access.exclusively(
            () -> edges.engine.relax(new EdgeRound(function, lowest, false), queue))) {
          control.roundEnded();
        } else {
          add(edgeMap(access.exclusively(() -> queue.distinct(lowest)), function));
        }
        taken += lowest.size();
        control.advance(taken / (taken + vertexCount()));
      }
    }
  }

  private final Analytics analytics;
  private final GraphVersion graph;
  private final Plan plan;
  private final Bounds bounds;
  private final RunControl control;
  private final Numbering numbering;
  private final VertexSet all;
  private final Team team;
  private final Columns columns;
  private final Workspace workspace;
  private final VertexMaps maps;
  private final WarmStart warmStart;
  private final EdgeAccess edges;
  private final AccessCheck access = new AccessCheck("Algorithm.run");
  private final Map<String, Double> figures = new HashMap<>();
  private @Nullable ListReader local;
  private long edgeCount;

  private boolean answered;

  GraphRun(
      Analytics analytics,
      Algorithm algorithm,
      GraphVersion graph,
      RunOptions options,
      Plan plan,
      RunControl control) {
    this.analytics = analytics;
    this.graph = graph;
    this.plan = plan;
    bounds = Bounds.of(options);
    this.control = control;
    numbering = graph.numbering();
    // The owner marks this run's frontiers, without keeping the run alive through them.
    all = numbering.all(new Object());
    edgeCount = graph.changes() == null ? graph.edges() : -1;
    team = new Team(plan.threads(), analytics.helpers, analytics.nodes, control::check);
    columns = plan.columns(analytics.pool, team, analytics.scratch);
    workspace = new Workspace(team, all);
    maps = new VertexMaps(workspace, columns);
    WarmStart.Origin origin =
        new WarmStart.Origin(algorithm.getClass(), graph.keysAlive(), graph.version());
    warmStart = new WarmStart(origin, numbering, options, maps, all);
    edges = new EdgeAccess(graph, plan, maps, all, options.topDown(), analytics, control);
  }

  @Override
  public int vertexCount() {
    return all.size();
  }

  @Override
  public long edgeCount() {
    if (edgeCount < 0) {
      edgeCount = access.exclusively(graph::edges);
    }
    return edgeCount;
  }

  @Override
  public int bound() {
    return numbering.bound();
  }

  @Override
  public boolean directed() {
    return graph.stack().shape().directed();
  }

  @Override
  public Graph.Weights weights() {
    access.requireReady();
    if (!plan.weighted() || edgeCount() == 0) {
      return new Graph.Weights(1, 1);
    }
    Supplier<Graph.Weights> scan = () -> WeightScan.of(this, workspace::records);
    return graph.changes() == null
        ? graph.stack().runs().getLast().derived(Graph.Weights.class, scan)
        : scan.get();
  }

  @Override
  public double neighborDegree(Direction direction) {
    Supplier<Double> measure =
        () -> {
          IntColumn degree = degrees(direction);
          double squares = sum(all, v -> (double) degree.get(v) * degree.get(v));
          double edges = sum(all, degree::get);
          columns.free((Cells) degree);
          return squares / Math.max(1, edges);
        };
    access.requireReady();
    return graph.changes() == null && !graph.stack().runs().isEmpty()
        ? graph.stack().runs().getLast().derived(List.of(Degrees.class, direction), measure)
        : measure.get();
  }

  @Override
  public int vertex(Key key) {
    access.requireReady();
    return numbering.vertex(key);
  }

  @Override
  public int[] sample(int count, long seed) {
    access.requireReady();
    return numbering.sample(count, seed);
  }

  @Override
  public Frontier all() {
    return all;
  }

  @Override
  public Frontier frontier(int... vertices) {
    access.requireReady();
    int[] copy = vertices.clone();
    for (int vertex : copy) {
      if (vertex < 0
          || vertex >= bound()
          || !(all.isRange() || VertexSet.contains(all.bits(), vertex))) {
        throw new IllegalArgumentException(vertex + " is not a vertex");
      }
    }
    return workspace.setOf(copy);
  }

  @Override
  public Buckets buckets(IntToLongFunction priority) {
    access.requireReady();
    return new Queue(priority);
  }

  @Override
  public IntColumn ints() {
    return ints(bound());
  }

  @Override
  public IntColumn ints(int length) {
    access.requireReady();
    return columns.ints(length);
  }

  @Override
  public LongColumn longs() {
    return longs(bound());
  }

  @Override
  public LongColumn longs(int length) {
    access.requireReady();
    return columns.longs(length);
  }

  @Override
  public FloatColumn floats() {
    access.requireReady();
    return columns.floats(bound());
  }

  @Override
  public DoubleColumn doubles() {
    access.requireReady();
    return columns.doubles(bound());
  }

  @Override
  public IntColumn degrees(Direction direction) {
    IntColumn degrees = ints();
    if (graph.changes() == null) {
      access.exclusively(() -> Degrees.copy(degrees, edges.layers, direction, maps));
    } else {
      listMap(all, direction == Direction.OUT ? Along.OUT : Along.IN, Degrees.counter(degrees));
    }
    return degrees;
  }

  @Override
  public IntColumn verticesByKey() {
    return access.exclusively(() -> KeySort.sort(numbering, team, columns));
  }

  @Override
  public long spareBytes() {
    return columns.spare();
  }

  @Override
  public Frontier edgeMap(Frontier frontier, Along along, EdgeFunction function) {
    EdgeRound round = new EdgeRound(function, own(frontier), frontier.size() == vertexCount());
    return round(
        frontier,
        () -> {
          for (Direction direction : edges.layers.directions(along)) {
            edges.engine.edgeMap(round, direction);
          }
        });
  }

  @Override
  public void sumNeighbors(
      Direction direction, Column values, DoubleColumn scratch, TotalFunction function) {
    sumOver(direction, values, false, scratch, function);
  }

  @Override
  public void sumWeighted(
      Direction direction, Column values, DoubleColumn scratch, TotalFunction function) {
    sumOver(direction, values, plan.weighted(), scratch, function);
  }

  @Override
  public LocalGraph local() {
    access.requireReady();
    if (local == null) {
      GraphVersion.Changes changes = graph.changes();
      local =
          new ListReader(
              new ListReader.Hooks(
                  access::requireReady,
                  control::check,
                  numbering::vertex,
                  () -> DoubleStream.of(weights().least()).filter(least -> least < 0).findAny(),
                  neighbors -> edges.layers.mapped.add(Memory.PAGE + 12L * neighbors)),
              changes == null ? Cursor.byRank(graph.stack()) : changes.reader(),
              graph.events(),
              numbering.ranking(),
              bound(),
              plan.weighted());
    }
    return local;
  }

  private void sumOver(
      Direction direction,
      Column values,
      boolean weighted,
      DoubleColumn scratch,
      TotalFunction function) {
    own(scratch);
    if (own(values) instanceof Floats terms
        && access.exclusively(() -> edges.sums.sum(direction, terms, weighted, function))) {
      control.roundEnded();
    } else {
      edgeMap(
          all,
          direction == Direction.IN ? Along.OUT : Along.IN,
          new SumRounds.Flow(values, weighted, scratch));
      access.exclusively(() -> edges.sums.handOut(scratch, function));
    }
  }

  @Override
  public void vertexMap(Frontier frontier, IntConsumer action) {
    access.exclusively(() -> maps.visit(own(frontier), action));
  }

  @Override
  public Frontier filter(Frontier frontier, IntPredicate test) {
    return access.exclusively(() -> maps.filter(own(frontier), test));
  }

  @Override
  public double sum(Frontier frontier, IntToDoubleFunction term) {
    return access.exclusively(() -> maps.sum(own(frontier), term));
  }

  @Override
  public boolean hasLists() {
    return Plan.hasLists(plan.engine());
  }

  @Override
  public Frontier listMap(Frontier frontier, Along along, ListFunction function) {
    Plan.requireLists(plan.engine());
    VertexSet vertices = own(frontier);
    return round(
        frontier,
        () ->
            edges
                .listMaps()
                .visit(vertices, edges.layers.directions(along), function, edges.engine));
  }

  @Override
  public boolean hasEdgeLookup() {
    return access.exclusively(() -> edges.listMaps().allowLookups());
  }

  @Override
  public int threads() {
    return team.size();
  }

  @Override
  public boolean recall(DoubleColumn into) {
    return access.exclusively(() -> warmStart.recall(into));
  }

  @Override
  public boolean recallGroups(IntColumn into) {
    return access.exclusively(() -> warmStart.recallGroups(into, graph.lastRemoval()));
  }

  @Override
  public boolean recallLabels(IntColumn into) {
    return access.exclusively(() -> warmStart.recallLabels(into));
  }

  @Override
  public void report(String name, double value) {
    access.requireReady();
    figures.put(name, value);
  }

  @Override
  public void progress(double done) {
    access.requireReady();
    control.advance(done);
  }

  /** Ends the run, and hands the values over to a result. */
  RunResult finish(Values values) {
    access.requireReady();
    access.end();
    Cells column = own(values.column());
    if (!bounds.passesAll()
        && (values.meaning() == Values.Meaning.LABELS
            || values.meaning() == Values.Meaning.GROUPS)) {
      throw new BadInputException(
          "the values are labels, which are neither above nor below a number");
    }
    edges.close();
    columns.keepOnly(column);
    control.finish();
    ResultBuilder builder =
        new ResultBuilder(
            analytics, graph, numbering, all, edges.layers, warmStart.origin(), bounds, summary());
    RunResult answer =
        builder.inPlace(values.meaning(), column, columns, !plan.evicting()).orElse(null);
    answered = answer != null;
    return answer != null ? answer : builder.inFiles(values.meaning(), column);
  }

  /** Frees all that no result has taken. */
  void close() {
    access.end();
    try (team) {
      edges.close();
    } finally {
      if (!answered) {
        columns.close();
      }
    }
  }

  private Summary summary() {
    EdgeEngine.Traffic traffic = edges.engine.traffic();
    return new RunSummary(
        plan.engine(),
        graph.version(),
        team.size(),
        control.time(),
        Instant.now(),
        control.rounds(),
        warmStart.wasUsed(),
        (workspace.records() + (local == null ? 0 : local.records()))
            * (Integer.BYTES + (plan.weighted() ? Double.BYTES : 0)),
        traffic.read(),
        traffic.written(),
        traffic.mirrors(),
        graph.stack().shape().weighted() && !plan.weighted(),
        Map.copyOf(figures));
  }

  private Frontier round(Frontier frontier, Runnable work) {
    VertexSet next =
        access.exclusively(
            () -> {
              if (!frontier.isEmpty()) {
                work.run();
              }
              return workspace.takeFrontier();
            });
    control.roundEnded();
    return next;
  }

  private Cells own(Column column) {
    Cells cells = (Cells) column;
    if (!columns.owns(cells) || cells.length() != bound()) {
      throw new IllegalArgumentException("the values are not in a column of this run");
    }
    return cells;
  }

  private VertexSet own(Frontier frontier) {
    VertexSet set = (VertexSet) frontier;
    if (!set.hasOwnerOf(all)) {
      throw new IllegalArgumentException("the frontier belongs to another run");
    }
    return set;
  }
}
