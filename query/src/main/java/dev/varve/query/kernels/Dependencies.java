package dev.varve.query.kernels;

import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.Neighbors;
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
public final class Dependencies {
  private static final double TOO_MANY = 1e280;

  /** A level is small if it has less than one in this many vertices. */
  private static final int SMALL_LEVEL = 8;

  private final Graph graph;
  private final DoubleColumn score;
  private final double scale;

  /**
   * The level, counted on from those of earlier sources; no more than {@link #before} if not
   * reached.
   */
  private final IntColumn level;

  /** The number of shortest paths; on the way back, (1 + dependency) over that number. */
  private final DoubleColumn paths;

  private final DoubleColumn inflow;

  private int before;

  public Dependencies(Graph graph, DoubleColumn score, double scale) {
    this.graph = graph;
    this.score = score;
    this.scale = scale;
    level = graph.ints();
    paths = graph.doubles();
    inflow = graph.doubles();
  }

  public void addThoseOf(int source) {
    if (before > Integer.MAX_VALUE - 1 - graph.bound()) {
      graph.vertexMap(graph.all(), v -> level.set(v, 0));
      before = 0;
    }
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
    flowBack(levels, logarithms);
    before += levels.size();
  }

  private void flowBack(List<Frontier> levels, boolean logarithms) {
    for (int number = levels.size(); number > 1; number--) {
      Frontier frontier = levels.get(number - 1);
      Frontier beyond = number < levels.size() ? levels.get(number) : graph.frontier();
      if (!logarithms && pulls(frontier, beyond)) {
        graph.listMap(frontier, Along.OUT, new Collect(before + number + 1));
      } else {
        graph.edgeMap(beyond, Along.IN, logarithms ? new AddShares(number) : new Add(number));
        graph.vertexMap(frontier, logarithms ? this::settleLogs : v -> settle(v, take(v)));
      }
    }
  }

  /** A small level reads its own lists, which is one pass, unless the next is smaller by far. */
  private boolean pulls(Frontier frontier, Frontier beyond) {
    return graph.hasLists()
        && frontier.size() < graph.bound() / SMALL_LEVEL
        && frontier.size() / 4 <= beyond.size();
  }

  private double reach(int vertex, int number) {
    double count = take(vertex);
    level.set(vertex, before + number);
    paths.set(vertex, count);
    return count;
  }

  private void settle(int vertex, double flow) {
    double count = paths.get(vertex);
    paths.set(vertex, (1 + record(vertex, count * flow)) / count);
  }

  private void settleLogs(int vertex) {
    paths.set(vertex, Math.log(1 + record(vertex, take(vertex))) - paths.get(vertex));
  }

  private double take(int vertex) {
    double flow = inflow.get(vertex);
    inflow.set(vertex, 0);
    return flow;
  }

  private double record(int vertex, double dependency) {
    score.add(vertex, scale * dependency);
    return dependency;
  }

  /** Settles a vertex from those of its out-neighbours that are in a level. */
  private final class Collect implements ListFunction {
    private final int number;

    Collect(int number) {
      this.number = number;
    }

    @Override
    public void visit(int thread, int vertex, Neighbors neighbors) {
      double flow = 0;
      for (int other; (other = neighbors.next()) >= 0; ) {
        if (level.get(other) == number) {
          flow += paths.get(other);
        }
      }
      settle(vertex, flow);
    }
  }

  /** Sends {@link #paths} to the vertices of one level; level 0 are those not reached. */
  private abstract class Flow implements EdgeFunction {
    final int number;
    private final int lowest;
    private final int span;

    Flow(int number) {
      this.number = number;
      lowest = number == 0 ? 0 : before + number;
      span = number == 0 ? before : 0;
    }

    @Override
    public final double scatter(int source, double weight) {
      return paths.get(source);
    }

    @Override
    public final boolean cond(int target) {
      return Integer.compareUnsigned(level.get(target) - lowest, span) <= 0;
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
