package dev.varve.query.memory;

import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.query.lists.Volume;
import dev.varve.query.loops.BucketQueue;
import dev.varve.query.loops.EdgeEngine;
import dev.varve.query.loops.EdgeRound;
import dev.varve.query.loops.ListMaps;
import dev.varve.query.loops.PushPull;
import dev.varve.query.loops.Woken;
import dev.varve.query.loops.Workspace;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.List;

/**
 * Rounds over plain arrays. Like Ligra and GAP it pushes from a small frontier, and pulls into the
 * listeners from a large one. Either is one fused loop. Only a large push over a graph without
 * locality goes through bins.
 */
public final class MemoryEngine implements EdgeEngine {
  /** Costs, in units of an edge that is pulled. */
  private static final int PUSHED_EDGE = 3;

  private static final int PUSHED_LIST = 12;
  private static final int PULLED_LIST = 8;

  /** Less work than this in a push does not repay the second step that bins take. */
  private static final long LEAST_BINNED = 1 << 18;

  /** A fused push splits no list, so a frontier of hubs goes through the bins. */
  private static final int MOST_FOR_A_LIST = 1 << 13;

  /** Marks and listed frontiers take up to so much heap for each vertex. */
  private static final int HEAP_PER_VERTEX = 16;

  private final MemorySource source;
  private final Workspace workspace;
  private final Team team;
  private final boolean topDown;
  private final EdgeEngine bins;

  /**
   * Whether most edges join vertices whose numbers are near, as the order of the base run has
   * found.
   */
  private final boolean local;

  private final int[] sample = new int[Ranges.BLOCK];

  public MemoryEngine(MemorySource source, Workspace workspace, boolean topDown) {
    this.source = source;
    this.workspace = workspace;
    this.topDown = topDown;
    team = workspace.team;
    bins = new PushPull(source, workspace);
    local = source.layers.stack.runs().getFirst().order().orElse(Order.AUTO) == Order.LOCALITY;
  }

  @Override
  public void edgeMap(EdgeRound round, Direction direction) {
    if (round.isFromAll() && !topDown) {
      Resident reverse = source.resident(direction.reverse());
      pull(round, reverse, reverse.lists.records + source.bound);
      return;
    }
    Resident resident = source.resident(direction);
    long reached = source.edgesOf(round.frontier, resident.lists);
    long pushing = (long) round.frontier.size() * PUSHED_LIST + reached * PUSHED_EDGE;
    long pulling =
        topDown || pushing <= source.bound
            ? Long.MAX_VALUE
            : costOfPulling(round, direction, reached);
    if (pulling < pushing) {
      pull(round, source.resident(direction.reverse()), pulling);
    } else if (fuses(round, pushing / 2)) {
      push(round, resident, pushing / 2);
    } else {
      bins.edgeMap(round, direction);
    }
  }

  @Override
  public boolean relax(EdgeRound round, BucketQueue buckets) {
    Resident resident = source.resident(Direction.OUT);
    VertexSet lowest = round.frontier;
    long work =
        ((long) lowest.size() * PUSHED_LIST + source.edgesOf(lowest, resident.lists) * PUSHED_EDGE)
            / 2;
    if (!fuses(round, work)) {
      return false;
    }
    workspace.woken(0);
    buckets.allowClaims(source.bound);
    Ranges ranges = lowest.ranges(tasks(2 * work));
    boolean shared = ranges.count() > 1;
    team.forBlocks(
        ranges,
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int[] sources = source.batch(number).vertices;
          Woken woken = workspace.woken(number).begin(shared, false);
          for (int count = buckets.claim(sources, lowest.read(from, to, sources));
              count >= 0;
              count = buckets.takeOwn(number, sources)) {
            team.check();
            worker.records += round.push(source.locate(resident, number, count), woken);
            woken.drain(worker.vertices, (vertices, size) -> buckets.add(number, vertices, size));
          }
        });
    return true;
  }

  @Override
  public boolean visit(VertexSet vertices, List<Direction> directions, ListMaps.Visit visit) {
    if (directions.size() > 1) {
      return false;
    }
    Resident resident = source.resident(directions.getFirst());
    team.forBlocks(
        source.ranges(vertices, List.of(resident)),
        (number, from, to) -> {
          int[] members = workspace.worker(number).vertices;
          int count = vertices.read(from, to, members);
          visit.run(number, resident.with(number, members, count), members, count);
        });
    return true;
  }

  @Override
  public boolean scan(Direction direction, Scan scan) {
    Resident resident = source.resident(direction);
    team.forBlocks(
        source.everything(resident.lists),
        (number, from, to) -> scan.run(resident.with(number, from, to), from, to));
    workspace.worker(0).records += resident.lists.records;
    return true;
  }

  @Override
  public Traffic traffic() {
    return new Traffic(0, 0, 0);
  }

  @Override
  public void close() {}

  private long costOfPulling(EdgeRound round, Direction direction, long reached) {
    long edges = source.layers.stack.records();
    if (!round.isSelective()) {
      return (1L + PULLED_LIST) * source.bound + edges;
    }
    // A target that stops at the first source in the frontier reads about this far.
    long read = round.stopsEarly() ? 1 + edges / Math.max(1, reached) : Integer.MAX_VALUE;
    Volume listeners =
        Volume.of(
            round, source.resident(direction.reverse()).lists::degree, source.bound, read, sample);
    return source.bound + listeners.vertices() * PULLED_LIST + listeners.records();
  }

  /**
   * A lock costs as much as several edges, so it pays where few values get as far as that, or where
   * it is in the cache.
   */
  private boolean fuses(EdgeRound round, long work) {
    return (long) source.bound * HEAP_PER_VERTEX <= Runtime.getRuntime().maxMemory()
        && work < (long) MOST_FOR_A_LIST * round.frontier.size()
        && (work < LEAST_BINNED || (local && round.isPicky()));
  }

  private void push(EdgeRound round, Resident resident, long work) {
    VertexSet frontier = round.frontier;
    Ranges ranges = frontier.ranges(tasks(work));
    boolean shared = ranges.count() > 1;
    workspace.beginListing();
    team.forBlocks(
        ranges,
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int count = frontier.read(from, to, source.batch(number).vertices);
          worker.records +=
              round.push(
                  source.locate(resident, number, count),
                  workspace.woken(number).begin(shared, true));
        });
  }

  /**
   * A task that changes hands takes its vertices to another cache for the rounds to come, so a
   * small round has one for each worker.
   */
  private int tasks(long work) {
    return work < LEAST_BINNED ? Math.min(team.size(), team.tasks(work)) : team.tasks(work);
  }

  private void pull(EdgeRound round, Resident resident, long work) {
    long[] frontier = round.isFromAll() ? null : round.bits();
    team.forBlocks(
        Ranges.at(resident.lists.cuts, source.bound, team.tasks(work)),
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          worker.block.moveTo(from, to, resident.lists.listed);
          round.keep(worker.block);
          worker.records += round.pull(resident.with(number, worker.block), worker.block, frontier);
          worker.next.addShared(worker.block);
        });
  }
}
