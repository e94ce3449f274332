package dev.varve.chunkstore.history;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * The vertices at the version that a run is built for.
 *
 * @param ids how many ids have been given out
 * @param retired how many of them are retired
 * @param retiredAt gives the ids in the order of their retirement
 */
public record Vertices(int ids, int retired, IntPredicate isRetired, IntUnaryOperator retiredAt) {
  public static final Vertices NONE = new Vertices(0, 0, _ -> false, place -> place);
}
