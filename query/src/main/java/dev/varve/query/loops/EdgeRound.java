package dev.varve.query.loops;

import dev.varve.query.EdgeFunction;
import dev.varve.query.SumFunction;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/** One edgeMap under way. */
public final class EdgeRound implements ListSource.Targets {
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

  public final VertexSet frontier;
  final EdgeFunction function;
  final Loops loops;

  /** Whether the frontier holds every vertex. */
  final boolean fromAll;

  final boolean sums;
  private final boolean selective;
  private long @Nullable [] bits;

  public EdgeRound(EdgeFunction function, VertexSet frontier, int vertexCount) {
    this.function = function;
    this.frontier = frontier;
    loops = Loops.of(function);
    fromAll = frontier.size() == vertexCount;
    sums = function instanceof SumFunction;
    selective = HAS_COND.get(function.getClass());
  }

  /** Returns the frontier as a bitmap. The first call is on the run's own thread. */
  public long[] bits() {
    if (bits == null) {
      bits = frontier.bits();
    }
    return bits;
  }

  /** Finds what some sources send along edges without weights. */
  public void scatter(int[] sources, int count, double[] values) {
    loops.scatter(function, sources, count, values);
  }

  /** Returns what a source sends along one edge. */
  public double scatter(int source, double weight) {
    return function.scatter(source, weight);
  }

  @Override
  public boolean isFromAll() {
    return fromAll;
  }

  @Override
  public boolean isSelective() {
    return selective;
  }

  @Override
  public boolean stopsEarly() {
    return selective && !sums;
  }

  @Override
  public int keep(int[] vertices, int count) {
    return selective ? loops.listeners(function, vertices, count) : count;
  }

  @Override
  public void keep(VertexBlock block) {
    if (selective) {
      loops.listenersIn(function, block);
    }
  }
}
