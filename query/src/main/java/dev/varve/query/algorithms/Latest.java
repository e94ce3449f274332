package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.kernels.Checks;
import dev.varve.query.time.Journeys;
import java.util.List;
import java.util.Map;

/**
 * The latest time at which a path in time can leave each vertex and reach a target, in seconds
 * since the epoch. The target has infinity, and a vertex that cannot reach it has negative
 * infinity.
 *
 * <p>Listing those others takes a pass over the events. {@link RunOptions#above} leaves them out,
 * and saves it.
 *
 * @param hops the most events of a path
 * @param ties whether an event may also be at the time of the one before
 */
public record Latest(Key target, int hops, boolean ties) implements LocalAlgorithm {
  /** Refuses a negative number of hops. */
  public Latest {
    Checks.requireAtLeast(0, hops, "hops");
  }

  /** Follows paths of any length, without ties. */
  public Latest(Key target) {
    this(target, Integer.MAX_VALUE, false);
  }

  /** Does the same with the key that a text spells. */
  public Latest(String target) {
    this(Key.of(target));
  }

  /** Does the same with an integer key. */
  public Latest(long target) {
    this(Key.of(target));
  }

  @Override
  public List<Key> sources() {
    return List.of(target);
  }

  @Override
  public Map<Integer, Double> explore(LocalGraph graph) {
    return new Journeys(graph, Direction.IN, ties).times(graph.vertex(target), hops);
  }

  @Override
  public double others() {
    return Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean listsOthers() {
    return true;
  }
}
