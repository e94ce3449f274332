package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.SumFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.ListSums;
import dev.varve.query.lists.NeighborSums;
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
    long records =
        sums.sum(direction, new ListSums(values.pages().address(), weighted), scratch, sink);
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
}
