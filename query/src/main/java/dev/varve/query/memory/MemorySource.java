package dev.varve.query.memory;

import dev.varve.core.Direction;
import dev.varve.query.lists.EdgeLookup;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.ListSums;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.lists.StackLists;
import dev.varve.query.lists.Volume;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Doubles;
import dev.varve.query.state.VertexSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The lists of runs that fit in memory. Like Ligra and GAP it pushes from a small frontier, and
 * pulls into the listeners from a large one.
 */
public final class MemorySource implements ListSource, NeighborSums {
  /** Costs, in units of an edge that is pulled. */
  private static final int PUSHED_EDGE = 3;

  private static final int PUSHED_LIST = 12;
  private static final int PULLED_LIST = 8;

  /** What a listMap's function is taken to do for each vertex, beside its neighbours. */
  private static final int VISITED_LIST = 32;

  /** Where no list is longer, a frontier's size tells its edges well enough. */
  private static final int EVEN_DEGREE = 16;

  private final StackLists layers;
  private final Team team;

  private final int bound;
  private final boolean topDown;
  private final SplitLists split = new SplitLists();
  private final BlockReader[] readers;
  private final int[] sample = new int[Ranges.BLOCK];
  private final Map<Direction, ResidentDirection> loaded = new EnumMap<>(Direction.class);

  /** The stack has at least one run. */
  public MemorySource(StackLists layers, Team team, int bound, boolean topDown) {

    this.layers = layers;
    this.team = team;
    this.bound = bound;
    this.topDown = topDown;

    readers = new BlockReader[team.size()];
    Arrays.setAll(readers, worker -> new BlockReader(worker, layers.weighted, split));
  }

  @Override
  public Pass plan(Direction direction, VertexSet frontier, Targets targets) {
    long edges = layers.stack.records();
    long reached = edgesOf(frontier, direction);
    long pushing = (long) frontier.size() * PUSHED_LIST + reached * PUSHED_EDGE;
    if (!topDown && pushing > bound) {
      // A target that stops at the first source in the frontier reads about this far.
      long read = targets.stopsEarly() ? 1 + edges / Math.max(1, reached) : Integer.MAX_VALUE;
      Volume listeners = Volume.of(targets, layers, direction.reverse(), bound, read, sample);
      long pulling = bound + listeners.vertices() * PULLED_LIST + listeners.records();
      if (pulling < pushing) {
        return new Pass(true, pulling);
      }
    }
    return new Pass(false, pushing / 2);
  }

  @Override
  public void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink) {
    ResidentDirection lists = resident(direction);
    boolean splits = team.shares(work) && hasHubs(lists);
    team.forBlocks(
        ranges(lists, vertices, work),
        (worker, from, to) -> readers[worker].read(lists, vertices, from, to, splits, sink));
    split.share(team, (part, worker) -> readers[worker].read(part, sink));
  }

  @Override
  public void scan(Direction direction, Targets targets, long work, Sink<ListBatch> sink) {
    ResidentDirection lists = resident(direction);
    boolean splits = team.shares(work) && hasHubs(lists) && !targets.stopsEarly();
    team.forBlocks(
        Ranges.at(lists.profile.cuts, bound, team.tasks(work)),
        (worker, from, to) -> readers[worker].scan(lists, targets, from, to, splits, sink));
    split.share(team, (part, worker) -> readers[worker].read(part, sink));
  }

  @Override
  public void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink) {
    List<ResidentDirection> all = new ArrayList<>();
    long work = (long) vertices.size() * VISITED_LIST;
    for (Direction direction : directions) {
      all.add(resident(direction));
      work += edgesOf(vertices, direction);
    }
    team.forBlocks(
        ranges(all.getFirst(), vertices, work),
        (worker, from, to) -> readers[worker].readWhole(all, vertices, from, to, sink));
  }

  @Override
  public Optional<EdgeLookup> lookup() {
    ResidentDirection out = resident(Direction.OUT);
    boolean directed = layers.stack.shape().directed();
    return Optional.of(
        (first, second) -> {
          Objects.checkIndex(first, bound);
          Objects.checkIndex(second, bound);
          return (out.contains(first, second) ? 1 : 0)
              + (directed && out.contains(second, first) ? 1 : 0);
        });
  }

  @Override
  public Optional<NeighborSums> sums() {
    return Optional.of(this);
  }

  @Override
  public void close() {
    Stream.of(readers).forEach(BlockReader::close);
  }

  @Override
  public long sum(Direction direction, ListSums terms, Doubles scratch, BlockSink sink) {
    ResidentDirection lists = resident(direction);
    long records = layers.stack.records();
    SumPass pass = new SumPass(lists, terms);
    pass.sumHubs(team, readers, split);
    team.forBlocks(
        Ranges.at(lists.profile.cuts, bound, team.tasks(records + bound)),
        (worker, from, to) -> {
          double[] totals = readers[worker].totals;
          pass.sumBlock(readers[worker], from, to, totals);
          sink.accept(worker, from, to, totals);
        });
    return records;
  }

  private long edgesOf(VertexSet vertices, Direction direction) {
    ResidentDirection known = loaded.get(layers.stack.shape().stored(direction));
    if (known != null && known.profile.longest <= EVEN_DEGREE && known.layers.length == 1) {
      return (long) ((double) known.base.layer.lists.records() * vertices.size() / bound);
    }
    return Volume.of(vertices, layers, direction, sample).records();
  }

  private static boolean hasHubs(ResidentDirection lists) {
    return lists.profile.longest > DegreeProfile.LONGEST_WHOLE || lists.layers.length > 1;
  }

  private Ranges ranges(ResidentDirection lists, VertexSet vertices, long work) {
    int tasks = team.tasks(work);
    return vertices.isSparse()
        ? vertices.ranges(tasks)
        : Ranges.at(lists.profile.cuts, bound, tasks);
  }

  private ResidentDirection resident(Direction direction) {
    Direction stored = layers.stack.shape().stored(direction);
    ResidentDirection lists = loaded.get(stored);
    if (lists == null) {
      lists = new ResidentDirection(layers, stored, team);
      loaded.put(stored, lists);
    }
    return lists;
  }
}
