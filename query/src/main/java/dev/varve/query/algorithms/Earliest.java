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
 * The earliest time at which a path in time from a source reaches each vertex, in seconds since the
 * epoch. Along such a path each event is later than the one before. The source has negative
 * infinity, and a vertex that is never reached has infinity.
 *
 * <p>Listing those others takes a pass over the events. {@link RunOptions#below} leaves them out,
 * and saves it.
 *
 * @param hops the most events of a path
 * @param ties whether an event may also be at the time of the one before
 */
public record Earliest(Key source, int hops, boolean ties) implements LocalAlgorithm {
  /** Refuses a negative number of hops. */
  public Earliest {
    Checks.requireAtLeast(0, hops, "hops");
  }

  /** Follows paths of any length, without ties. */
  public Earliest(Key source) {
    this(source, Integer.MAX_VALUE, false);
  }

  /** Does the same with the key that a text spells. */
  public Earliest(String source) {
    this(Key.of(source));
  }

  /** Does the same with an integer key. */
  public Earliest(long source) {
    this(Key.of(source));
  }

  @Override
  public List<Key> sources() {
    return List.of(source);
  }

  @Override
  public Map<Integer, Double> explore(LocalGraph graph) {
    return new Journeys(graph, Direction.OUT, ties).times(graph.vertex(source), hops);
  }

  @Override
  public double others() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean listsOthers() {
    return true;
  }
}
