package dev.varve.query.point;

import dev.varve.chunkstore.Cursor;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The lists of a graph that is read vertex by vertex. Vertices are numbered by id. */
public final class PointSource implements ListSource {
  /** A point read takes about as long as following this many edges. */
  private static final int READ_WORK = 1024;

  /** One worker's reader, and where it puts a list of each direction. */
  private final class Lookups {
    final Cursor reader = readers.get();
    final Scratch[] memory = {
      resources.add(new Scratch(), Scratch::close), resources.add(new Scratch(), Scratch::close)
    };
    final int[] vertices = new int[Ranges.BLOCK];
    final ListBatch batch = new ListBatch(weighted);
    final WholeLists oneWay = new WholeLists(1, 1);
    final WholeLists bothWays = new WholeLists(2, 2);
  }

  private final Supplier<Cursor> readers;
  private final boolean weighted;
  private final Team team;
  private final Resources resources = new Resources();
  private final Lookups[] workers;

  public PointSource(Supplier<Cursor> readers, boolean weighted, Team team) {
    this.readers = readers;
    this.weighted = weighted;
    this.team = team;
    workers = new Lookups[team.size()];
    Arrays.setAll(workers, _ -> new Lookups());
  }

  @Override
  public Pass plan(Direction direction, VertexSet frontier, Targets targets) {
    return new Pass(false, (long) frontier.size() * READ_WORK);
  }

  @Override
  public void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink) {
    forEach(
        vertices,
        (worker, vertex) -> {
          Lookups own = workers[worker];
          own.batch.vertices[0] = vertex;
          own.batch.size = 1;
          copy(own.reader.list(direction, vertex), own.memory[0], own.batch);
          if (own.batch.counts[0] > 0) {
            sink.accept(worker, own.batch);
          }
        });
  }

  @Override
  public void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink) {
    forEach(
        vertices,
        (worker, vertex) -> {
          Lookups own = workers[worker];
          WholeLists lists = directions.size() == 1 ? own.oneWay : own.bothWays;
          lists.vertices[0] = vertex;
          lists.size = 1;
          for (int i = 0; i < directions.size(); i++) {
            copy(own.reader.list(directions.get(i), vertex), own.memory[i], lists.layers[i]);
          }
          sink.accept(worker, lists);
        });
  }

  @Override
  public void close() {
    resources.close();
  }

  private void forEach(VertexSet set, Team.Task perVertex) {
    team.forBlocks(
        set.ranges(team.tasks((long) set.size() * READ_WORK)),
        (worker, from, to) -> {
          int[] vertices = workers[worker].vertices;
          for (int i = 0, count = set.read(from, to, vertices); i < count; i++) {
            perVertex.run(worker, vertices[i]);
          }
        });
  }

  /** Makes a list the first of a batch. */
  private static void copy(Records records, Scratch memory, ListBatch into) {
    int count = records.size();
    long list = memory.reserve((into.weighted ? 12L : 4L) * count);
    long weights = list + 4L * count;
    for (int i = 0; i < count; i++) {
      Memory.putInt(list + 4L * i, records.neighbor(i));
      if (into.weighted) {
        Memory.putDouble(weights + 8L * i, records.weight(i));
      }
    }
    into.set(0, list, weights, count);
  }
}
