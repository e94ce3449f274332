package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.query.Column;
import dev.varve.query.DoubleColumn;
import dev.varve.query.SumFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.state.Floats;
import dev.varve.query.state.VertexSet;

/**
 * Rounds in which every vertex sends one number to all its neighbours, and each adds up what it
 * gets.
 */
public final class SumRounds {
  /** Adds a column up by an edgeMap, which any engine can do. */
  public record Flow(Column values, boolean weighted, DoubleColumn totals) implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return weighted ? weight * values.number(source) : values.number(source);
    }

    @Override
    public boolean gather(int target, double value) {
      totals.add(target, value);
      return false;
    }
  }

  private final EdgeEngine engine;
  private final VertexMaps maps;
  private final Workspace workspace;
  private final VertexSet all;

  public SumRounds(EdgeEngine engine, VertexMaps maps, VertexSet all) {
    this.engine = engine;
    this.maps = maps;
    this.all = all;
    workspace = maps.workspace();
  }

  /**
   * Adds a column up over the lists of a direction. Returns false if the engine has no faster way
   * than a {@link Flow}.
   */
  public boolean sum(Direction direction, Floats values, boolean weighted, TotalFunction function) {
    VertexLoops loops = VertexLoops.of(function);
    long terms = values.pages().address();
    long[] members = all.isRange() ? null : all.bits();
    return engine.scan(
        direction,
        (lists, from, to) -> loops.sumLists(function, lists, terms, weighted, members, from, to));
  }

  /** Hands every vertex its entry of a column, and leaves zeros there. */
  public void handOut(DoubleColumn totals, TotalFunction function) {
    VertexLoops loops = VertexLoops.of(function);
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
