package dev.varve.query;

/**
 * What {@link Graph#edgeMap} does along each edge. "Source" is the end in the frontier and "target"
 * the other one, whichever way the edges are followed.
 *
 * <p>The methods run on many threads, in any order. Each should use only the column entries of the
 * vertex that it is given. Only {@link #gather} may write, and it needs no atomics: no two threads
 * gather for one target at once. The other methods may see an entry from before or after a gather
 * of the same edgeMap.
 */
public interface EdgeFunction {
  /** Returns what travels along an edge. All 64 bits arrive as they are. */
  double scatter(int source, double weight);

  /** Takes a value in, and tells whether the target belongs in the next frontier. */
  boolean gather(int target, double value);

  /** Tells whether a target still listens. Once it does not, nothing more is gathered for it. */
  default boolean cond(int target) {
    return true;
  }

  /** Lets the engine drop a value early: returns false only if gathering it would do nothing. */
  default boolean matters(int target, double value) {
    return true;
  }
}
