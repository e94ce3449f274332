package dev.varve.bench.analytics;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.SumFunction;
import dev.varve.query.Values;
import java.util.Optional;
import java.util.function.IntFunction;

/** BFS and PageRank as a user would write them, with nothing but edgeMap and vertexMap. */
final class UserAlgorithms {

  private UserAlgorithms() {}

  /** Returns the twin of a kernel, if there is one. */
  static Optional<IntFunction<Algorithm>> twinOf(Kernel kernel) {
    return switch (kernel) {
      case BFS -> Optional.of(source -> new Levels(Key.of(source)));
      case PAGERANK -> Optional.of(_ -> new Ranks());
      default -> Optional.empty();
    };
  }

  private record Levels(Key source) implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(4).ignoringWeights();
    }

    @Override
    public Values run(Graph graph) {
      IntColumn level = graph.ints();
      level.set(graph.vertex(source), 1);
      EdgeFunction visit =
          new EdgeFunction() {
            @Override
            public double scatter(int from, double weight) {
              return level.get(from) + 1;
            }

            @Override
            public boolean gather(int target, double value) {
              level.set(target, (int) value);
              return true;
            }

            @Override
            public boolean cond(int target) {
              return level.get(target) == 0;
            }
          };
      for (Frontier frontier = graph.frontier(graph.vertex(source)); !frontier.isEmpty(); ) {
        frontier = graph.edgeMap(frontier, visit);
      }
      return Values.of(level);
    }
  }

  private record Ranks() implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(16).ignoringWeights();
    }

    @Override
    public Values run(Graph graph) {
      IntColumn degree = graph.degrees(Direction.OUT);
      FloatColumn share = graph.floats();
      DoubleColumn inflow = graph.doubles();
      SumFunction flow =
          new SumFunction() {
            @Override
            public double scatter(int source, double weight) {
              return share.get(source);
            }

            @Override
            public boolean gather(int target, double value) {
              inflow.add(target, value);
              return false;
            }
          };
      double base = 1.0 / graph.vertexCount();
      for (int round = 0; round < Kernel.PAGERANK_ROUNDS; round++) {
        double floor = base;
        double sunk =
            graph.sum(
                graph.all(),
                v -> {
                  double rank = floor + 0.85 * inflow.get(v);
                  inflow.set(v, 0);
                  share.set(v, (float) (rank / Math.max(1, degree.get(v))));
                  return degree.get(v) == 0 ? rank : 0;
                });
        base = (0.15 + 0.85 * sunk) / graph.vertexCount();
        graph.edgeMap(graph.all(), flow);
      }
      double floor = base;
      graph.vertexMap(graph.all(), v -> inflow.set(v, floor + 0.85 * inflow.get(v)));
      return Values.of(inflow);
    }
  }
}
