package dev.varve.query.memory;

import dev.varve.core.Direction;
import dev.varve.query.lists.EdgeLookup;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.StackLists;
import dev.varve.query.lists.Volume;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Lists in plain arrays, for the loops that take them in batches. */
public final class MemorySource implements ListSource {
  /** What a listMap's function is taken to do for each vertex, beside its neighbours. */
  static final int VISITED_LIST = 32;

  /** A longer list is cut into parts of this length, each of which is a task. */
  private static final int PART = 1 << 13;

  /** Where no list is longer, a frontier's size tells its edges well enough. */
  private static final int EVEN_DEGREE = 16;

  private record Part(int vertex, long first, int count) {}

  final StackLists layers;
  final int bound;
  private final KeptArrays kept;
  private final Team team;
  private final ListBatch[] batches;
  private final WholeLists[] whole;
  private final int[] sample = new int[Ranges.BLOCK];
  private final Map<Direction, Resident> opened = new EnumMap<>(Direction.class);

  /** The stack has at least one run. */
  public MemorySource(StackLists layers, KeptArrays kept, Team team, int bound) {
    this.layers = layers;
    this.kept = kept;
    this.team = team;
    this.bound = bound;
    batches = new ListBatch[team.size()];
    whole = new WholeLists[team.size()];
  }

  @Override
  public Pass plan(Direction direction, VertexSet frontier, Targets targets) {
    return new Pass(false, frontier.size() + edgesOf(frontier, resident(direction).lists));
  }

  @Override
  public void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink) {
    Resident resident = resident(direction);
    List<Part> parts = Collections.synchronizedList(new ArrayList<>());
    team.forBlocks(
        vertices.ranges(team.tasks(work)),
        (worker, from, to) -> {
          ListBatch batch = batch(worker);
          locate(resident, worker, vertices.read(from, to, batch.vertices));
          for (int i = batch.size - 1; i >= 0; i--) {
            if (batch.counts[i] == 0 || batch.counts[i] > PART) {
              split(resident.lists, batch.vertices[i], parts);
              batch.replaceByLast(i);
            }
          }
          sink.accept(worker, batch);
        });
    team.forEach(
        parts.size(),
        true,
        (worker, i) -> {
          Part part = parts.get(i);
          ListBatch batch = batch(worker);
          batch.add(
              part.vertex,
              resident.lists.neighbors + 4 * part.first,
              resident.lists.weights + 8 * part.first,
              part.count);
          sink.accept(worker, batch);
        });
  }

  @Override
  public void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink) {
    List<Resident> all = directions.stream().map(this::resident).toList();
    team.forBlocks(
        ranges(vertices, all),
        (worker, from, to) -> {
          WholeLists batch = whole(worker, all.size());
          batch.size = vertices.read(from, to, batch.vertices);
          for (int i = 0; i < all.size(); i++) {
            locate(
                all.get(i).with(worker, batch.vertices, batch.size),
                batch.vertices,
                batch.size,
                batch.layers[i]);
          }
          sink.accept(worker, batch);
        });
  }

  @Override
  public Optional<EdgeLookup> lookup() {
    Resident resident = resident(Direction.OUT);
    team.forBlocks(everything(resident.lists), resident::with);
    Adjacency out = resident.lists;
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
  public void close() {
    opened.values().forEach(Resident::close);
    layers.mapped.drop();
  }

  Resident resident(Direction direction) {
    Direction stored = layers.stack.shape().stored(direction);
    Resident known = opened.get(stored);
    if (known == null) {
      known = new Resident(kept.open(layers, stored, bound, team), layers, stored, team.size());
      opened.put(stored, known);
    }
    return known;
  }

  /** Returns about how many neighbours some vertices have. */
  long edgesOf(VertexSet vertices, Adjacency lists) {
    return lists.longest <= EVEN_DEGREE || vertices.isRange()
        ? (long) ((double) lists.records * vertices.size() / bound)
        : Volume.of(vertices, lists::degree, sample).records();
  }

  /** Cuts all vertices into tasks of equal work, which start anywhere. */
  Ranges everything(Adjacency lists) {
    return Ranges.at(lists.cuts, bound, team.tasks(lists.records + bound));
  }

  /** Cuts a set into the tasks of a listMap. */
  Ranges ranges(VertexSet vertices, List<Resident> directions) {
    long work = (long) vertices.size() * VISITED_LIST;
    for (Resident direction : directions) {
      work += edgesOf(vertices, direction.lists);
    }
    return vertices.isSparse()
        ? vertices.ranges(team.tasks(work))
        : Ranges.at(directions.getFirst().lists.cuts, bound, team.tasks(work));
  }

  private static void locate(Adjacency lists, int[] vertices, int count, ListBatch into) {
    for (int i = 0; i < count; i++) {
      long first = lists.start(vertices[i]);
      into.set(
          i, lists.neighbors + 4 * first, lists.weights + 8 * first, lists.degree(vertices[i]));
    }
  }

  private static void split(Adjacency lists, int vertex, List<Part> parts) {
    for (long first = lists.start(vertex), end = lists.start(vertex + 1);
        first < end;
        first += PART) {
      parts.add(new Part(vertex, first, (int) Math.min(PART, end - first)));
    }
  }

  /** Fills a worker's batch with the lists of its first so many vertices. */
  ListBatch locate(Resident resident, int worker, int count) {
    ListBatch batch = batches[worker];
    locate(resident.with(worker, batch.vertices, count), batch.vertices, count, batch);
    batch.size = count;
    return batch;
  }

  /** Returns a worker's batch, which is then empty. */
  ListBatch batch(int worker) {
    batches[worker] = batches[worker] != null ? batches[worker] : new ListBatch(layers.weighted);
    batches[worker].size = 0;
    return batches[worker];
  }

  private WholeLists whole(int worker, int directions) {
    if (whole[worker] == null || whole[worker].directions != directions) {
      whole[worker] = new WholeLists(directions, directions);
    }
    return whole[worker];
  }
}
