package dev.varve.query.catalog;

import dev.varve.core.Key;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.kernels.Checks;
import java.util.List;
import java.util.Map;

/** Finds nothing, but fails if a key is no vertex, or at a negative weight if that matters. */
record Precheck(String algorithm, List<Key> keys, boolean refusesNegative)
    implements LocalAlgorithm {
  @Override
  public Map<Integer, Double> explore(LocalGraph graph) {
    keys.forEach(graph::vertex);
    if (refusesNegative) {
      Checks.requireNoNegativeWeight(graph, algorithm);
    }
    return Map.of();
  }

  @Override
  public double others() {
    return 0;
  }
}
