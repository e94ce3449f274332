package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.SumFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.state.Cells;
import dev.varve.query.state.Doubles;
import dev.varve.query.state.Floats;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/**
 * Rounds in which every vertex sends one number to all its neighbours, and each adds up what it
 * gets. Where the source of lists has {@link NeighborSums}, they do the adding.
 */
public final class SumRounds {
  /** Adds a column up by an edgeMap, which any engine can do. */
  public record Flow(FloatColumn values, boolean weighted, DoubleColumn totals)
      implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return weighted ? weight * values.get(source) : values.get(source);
    }

    @Override
    public boolean gather(int target, double value) {
      totals.add(target, value);
      return false;
    }
  }

  private final @Nullable NeighborSums sums;
  private final VertexMaps maps;
  private final Workspace workspace;
  private final VertexSet all;

  /** What the sources of an edgeMap send: floats, for as long as those hold every value exactly. */
  private @Nullable Cells sent;

  private boolean wide;
  private volatile boolean inexact;

  public SumRounds(ListSource source, VertexMaps maps, VertexSet all) {
    sums = source.sums().orElse(null);
    this.maps = maps;
    this.all = all;
    workspace = maps.workspace();
  }

  /** Adds a column up over the lists of a direction. Returns false if the source cannot. */
  public boolean sum(
      Direction direction,
      Floats values,
      boolean weighted,
      Doubles scratch,
      TotalFunction function) {
    if (sums == null) {
      return false;
    }
    Loops loops = Loops.of(function);
    NeighborSums.BlockSink sink =
        (worker, from, to, totals) -> {
          if (all.isRange()) {
            loops.totalsOfRange(function, from, to, totals);
            return;
          }
          int[] members = workspace.worker(worker).vertices;
          int count = all.read(from, to, members);
          for (int i = 0; i < count; i++) {
            totals[i] = totals[members[i] - from];
          }
          loops.totals(function, members, count, totals);
        };
    long records = sums.sum(direction, terms(values, weighted), scratch, sink);
    workspace.worker(0).records += records;
    return true;
  }

  /** Hands every vertex its entry of a column, and leaves zeros there. */
  public void handOut(DoubleColumn totals, TotalFunction function) {
    Loops loops = Loops.of(function);
    workspace.team.forBlocks(
        maps.ranges(all),
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int count = all.read(from, to, worker.vertices);
          for (int i = 0; i < count; i++) {
            worker.values[i] = totals.get(worker.vertices[i]);
            totals.set(worker.vertices[i], 0);
          }
          loops.totals(function, worker.vertices, count, worker.values);
          maps.visited(all, number, from, to);
        });
  }

  /**
   * Does an edgeMap without weights, if it is such a round and the budget has room: each source
   * then scatters once, not once for each edge. Returns whether it did.
   */
  public boolean edgeMap(EdgeRound round, Direction direction) {
    if (!(sums instanceof NeighborSums.InPlace inPlace)
        || !round.sums
        || !round.fromAll
        || round.isSelective()) {
      return false;
    }
    Cells values = scatter(round, inPlace.owners(direction));
    if (values == null) {
      return false;
    }
    NeighborSums.BlockSink sink =
        (worker, from, to, totals) -> gather(round, worker, from, to, totals);
    long records = inPlace.sum(direction.reverse(), terms(values, false), sink);
    workspace.worker(0).records += records;
    return true;
  }

  private @Nullable Cells scatter(EdgeRound round, long[] sources) {
    if (sent == null) {
      sent = maps.columns().spareColumn(all.bound(), wide);
    }
    Cells into = sent;
    if (into == null) {
      return null;
    }
    inexact = false;
    workspace.team.forBlocks(
        maps.ranges(all),
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int count = 0;
          for (int word = from >>> 6; word <= (to - 1) >>> 6; word++) {
            count = VertexSet.unpack(word, sources[word], worker.vertices, count);
          }
          round.scatter(worker.vertices, count, worker.values);
          if (!store(worker.vertices, worker.values, count, into)) {
            inexact = true;
          }
        });
    if (!inexact) {
      return into;
    }
    maps.columns().freeSpare(into);
    sent = null;
    wide = true;
    return scatter(round, sources);
  }

  /** Adding zero keeps a value from passing for {@link NeighborSums#NOTHING}. */
  private static boolean store(int[] vertices, double[] values, int count, Cells into) {
    boolean exact = true;
    if (into instanceof Floats floats) {
      for (int i = 0; i < count; i++) {
        float narrow = (float) values[i] + 0f;
        floats.set(vertices[i], narrow);
        exact &= narrow == values[i];
      }
    } else {
      for (int i = 0; i < count; i++) {
        ((Doubles) into).set(vertices[i], values[i] + 0.0);
      }
    }
    return exact;
  }

  private void gather(EdgeRound round, int number, int from, int to, double[] totals) {
    Workspace.Worker worker = workspace.worker(number);
    int count = 0;
    for (int i = 0; i < to - from; i++) {
      if (Double.doubleToRawLongBits(totals[i])
          != Double.doubleToRawLongBits(NeighborSums.NOTHING)) {
        worker.vertices[count] = from + i;
        totals[count++] = totals[i];
      }
    }
    int woke = round.loops.gather(round.function, worker.vertices, totals, count);
    worker.next.addShared(worker.vertices, woke);
  }

  private static NeighborSums.Terms terms(Cells column, boolean weighted) {
    return new NeighborSums.Terms(column.pages().address(), column instanceof Doubles, weighted);
  }
}
