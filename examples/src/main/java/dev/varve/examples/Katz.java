package dev.varve.examples;

import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.SumFunction;
import dev.varve.query.Values;
import java.nio.file.Path;

/**
 * An algorithm of your own: Katz centrality. A vertex scores {@code decay^k} for each walk of k
 * edges that ends at it, for k up to {@code longest}.
 */
public record Katz(double decay, int longest) implements Algorithm {
  @Override
  public Needs needs() {
    return Needs.columns(2 * Double.BYTES).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    DoubleColumn score = graph.doubles();
    DoubleColumn inflow = graph.doubles();
    SumFunction extendWalks =
        new SumFunction() {
          @Override
          public double scatter(int source, double weight) {
            return 1 + score.get(source);
          }

          @Override
          public boolean gather(int target, double value) {
            inflow.add(target, value);
            return false;
          }
        };
    for (int length = 1; length <= longest; length++) {
      graph.edgeMap(graph.all(), extendWalks);
      graph.vertexMap(
          graph.all(),
          vertex -> {
            score.set(vertex, decay * inflow.get(vertex));
            inflow.set(vertex, 0);
          });
      graph.progress((double) length / longest);
    }
    return Values.of(score);
  }

  /** Prints the ten most central vertices of the store whose path is given. */
  public static void main(String[] arguments) {
    try (Varve store = Varve.open(Path.of(arguments[0]));
        Snapshot snapshot = store.snapshot();
        Result result = snapshot.run(new Katz(0.125, 8))) {
      result.top(10).forEach(entry -> System.out.println(entry.vertex() + "\t" + entry.text()));
    }
  }
}
