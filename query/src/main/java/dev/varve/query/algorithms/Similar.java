package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.Needs;
import it.unimi.dsi.fastutil.ints.Int2DoubleArrayMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.Map;

/**
 * The Jaccard similarity of each vertex's out-neighbours to those of a source: how many they share,
 * over how many they have together. The result lists the other vertices that share any.
 */
public record Similar(Key source) implements LocalAlgorithm {
  /** Compares with an integer key. */
  public Similar(long source) {
    this(Key.of(source));
  }

  /** Compares with the key that {@code source} spells. */
  public Similar(String source) {
    this(Key.of(source));
  }

  @Override
  public Needs needs() {
    return Needs.columns(Double.BYTES).ignoringWeights().local();
  }

  @Override
  public double others() {
    return 0;
  }

  @Override
  public Map<Integer, Double> explore(LocalGraph graph) {
    int start = graph.vertex(source);
    int[] targets = new int[graph.read(start, Direction.OUT)];
    Arrays.setAll(targets, graph::neighbor);
    Int2IntOpenHashMap shared = new Int2IntOpenHashMap();
    for (int target : targets) {
      for (int i = 0, count = graph.read(target, Direction.IN); i < count; i++) {
        shared.addTo(graph.neighbor(i), 1);
      }
    }
    shared.remove(start);
    int[] others = shared.keySet().toIntArray();
    Arrays.sort(others);
    double[] similarities = new double[others.length];
    for (int i = 0; i < others.length; i++) {
      double both = shared.get(others[i]);
      similarities[i] = both / (targets.length - both + graph.degree(others[i], Direction.OUT));
    }
    return new Int2DoubleArrayMap(others, similarities);
  }
}
