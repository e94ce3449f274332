package dev.varve.query.algorithms;

import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.SumFunction;
import java.util.ArrayList;
import java.util.List;

/**
 * Brandes' two sweeps from one source: shortest paths are counted level by level, and then each
 * vertex's dependency flows back.
 *
 * <p>On a grid the counts outgrow a double within a thousand levels. Once they come close, they are
 * kept as logarithms.
 */
final class Dependencies {
  private static final double TOO_MANY = 1e280;

  private final Graph graph;
  private final DoubleColumn score;
  private final double scale;

  /** The level plus one, or 0 if not reached. */
  private final IntColumn level;

  /** The number of shortest paths; on the way back, (1 + dependency) over that number. */
  private final DoubleColumn paths;

  private final DoubleColumn inflow;

  Dependencies(Graph graph, DoubleColumn score, double scale) {
    this.graph = graph;
    this.score = score;
    this.scale = scale;
    level = graph.ints();
    paths = graph.doubles();
    inflow = graph.doubles();
  }

  void addThoseOf(int source) {
    List<Frontier> levels = new ArrayList<>();
    boolean logarithms = false;
    inflow.set(source, 1);
    for (Frontier frontier = graph.frontier(source); !frontier.isEmpty(); ) {
      levels.add(frontier);
      int number = levels.size();
      if (graph.sum(frontier, v -> reach(v, number)) > TOO_MANY && !logarithms) {
        logarithms = true;
        levels.forEach(done -> graph.vertexMap(done, v -> paths.set(v, Math.log(paths.get(v)))));
      }
      frontier = graph.edgeMap(frontier, logarithms ? new AddLogarithms() : new Add(0));
    }
    for (int number = levels.size(); number > 1; number--) {
      Frontier frontier = levels.get(number - 1);
      graph.vertexMap(frontier, logarithms ? this::settleLogs : this::settle);
      if (number > 2) {
        graph.edgeMap(
            frontier, Along.IN, logarithms ? new AddShares(number - 1) : new Add(number - 1));
      }
    }
    level.set(source, 0);
  }

  private double reach(int vertex, int number) {
    double count = inflow.get(vertex);
    level.set(vertex, number);
    paths.set(vertex, count);
    inflow.set(vertex, 0);
    return count;
  }

  private void settle(int vertex) {
    double count = paths.get(vertex);
    paths.set(vertex, (1 + record(vertex, count * inflow.get(vertex))) / count);
  }

  private void settleLogs(int vertex) {
    paths.set(vertex, Math.log(1 + record(vertex, inflow.get(vertex))) - paths.get(vertex));
  }

  /** Also clears the vertex for the next source. */
  private double record(int vertex, double dependency) {
    score.add(vertex, scale * dependency);
    inflow.set(vertex, 0);
    level.set(vertex, 0);
    return dependency;
  }

  /** Sends {@link #paths} to the vertices of one level; level 0 are those not reached. */
  private abstract class Flow implements EdgeFunction {
    final int number;

    Flow(int number) {
      this.number = number;
    }

    @Override
    public final double scatter(int source, double weight) {
      return paths.get(source);
    }

    @Override
    public final boolean cond(int target) {
      return level.get(target) == number;
    }
  }

  private final class Add extends Flow implements SumFunction {
    Add(int number) {
      super(number);
    }

    @Override
    public boolean gather(int target, double value) {
      inflow.add(target, value);
      return number == 0;
    }
  }

  private final class AddLogarithms extends Flow {
    AddLogarithms() {
      super(0);
    }

    /** An inflow of 0 stands for nothing yet, so the logarithm of one path is kept a hair above. */
    @Override
    public boolean gather(int target, double value) {
      double known = inflow.get(target);
      double more =
          known == 0 ? Double.MIN_NORMAL : Math.log(1 + Math.exp(-Math.abs(known - value)));
      inflow.set(target, Math.max(known, value) + more);
      return true;
    }
  }

  private final class AddShares extends Flow {
    AddShares(int number) {
      super(number);
    }

    @Override
    public boolean gather(int target, double value) {
      inflow.add(target, Math.exp(paths.get(target) + value));
      return false;
    }
  }
}
