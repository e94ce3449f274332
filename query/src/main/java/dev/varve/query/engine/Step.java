package dev.varve.query.engine;

import dev.varve.query.EdgeFunction;
import dev.varve.query.SumFunction;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/** One edgeMap under way. */
final class Step {
  private static final ClassValue<Boolean> HAS_COND =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> function) {
          try {
            return function.getMethod("cond", int.class).getDeclaringClass() != EdgeFunction.class;
          } catch (NoSuchMethodException e) {
            throw new LinkageError("not an edge function: " + function, e);
          }
        }
      };

  final EdgeFunction function;
  final Loops loops;
  final VertexSet frontier;

  /** Whether the frontier holds every vertex. */
  final boolean fromAll;

  final boolean sums;

  /** Whether some targets may not listen. */
  final boolean selective;

  private long @Nullable [] bits;

  Step(EdgeFunction function, VertexSet frontier, int vertexCount) {
    this.function = function;
    this.frontier = frontier;
    loops = Loops.of(function);
    fromAll = frontier.size() == vertexCount;
    sums = function instanceof SumFunction;
    selective = HAS_COND.get(function.getClass());
  }

  /** Returns the frontier as a bitmap. */
  synchronized long[] bits() {
    if (bits == null) {
      bits = frontier.bits();
    }
    return bits;
  }

  /** Keeps the vertices that listen at the front, and returns their number. */
  int listeners(int[] vertices, int count) {
    return selective ? loops.listeners(function, vertices, count) : count;
  }
}
