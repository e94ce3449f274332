package dev.varve.query.loops;

import dev.varve.query.EdgeFunction;
import dev.varve.query.SumFunction;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/** One edgeMap under way. */
public final class EdgeRound implements ListSource.Targets {
  /** What a class of function has of its own. */
  private record Traits(EdgeLoops loops, boolean hasCond, boolean hasMatters) {}

  private static final ClassValue<Traits> TRAITS =
      new ClassValue<>() {
        @Override
        protected Traits computeValue(Class<?> function) {
          return new Traits(
              Copies.of(EdgeLoops.class, EdgeTemplate.class),
              overrides(function, "cond", int.class),
              overrides(function, "matters", int.class, double.class));
        }
      };

  public final VertexSet frontier;
  final EdgeFunction function;
  final EdgeLoops loops;
  private final Traits traits;
  private final boolean fromAll;
  private long @Nullable [] bits;

  public EdgeRound(EdgeFunction function, VertexSet frontier, boolean fromAll) {
    this.function = function;
    this.frontier = frontier;
    this.fromAll = fromAll;
    traits = TRAITS.get(function.getClass());
    loops = traits.loops;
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

  /** Scatters along the lists of a batch and gathers, and returns the number of edges. */
  public long push(ListBatch batch, Woken woken) {
    long records = batch.start();
    while (batch.done < batch.size) {
      loops.gather(
          function, loops.scatter(function, batch, null, woken.targets, woken.values), woken);
    }
    return records;
  }

  /**
   * Gathers for the listeners of a block, from all vertices or those of a bitmap. Leaves those that
   * wake in the block, and returns the number of their edges.
   */
  public long pull(Adjacency lists, VertexBlock block, long @Nullable [] frontier) {
    return loops.pull(function, lists, block, frontier);
  }

  @Override
  public boolean isFromAll() {
    return fromAll;
  }

  /** Tells whether some targets may not listen. */
  public boolean isSelective() {
    return traits.hasCond;
  }

  /** Tells whether some values may not be gathered. */
  public boolean isPicky() {
    return traits.hasCond || traits.hasMatters;
  }

  /** Tells whether a target that listens may stop before the end of its list. */
  public boolean stopsEarly() {
    return traits.hasCond && !(function instanceof SumFunction);
  }

  @Override
  public int keep(int[] vertices, int count) {
    return traits.hasCond ? loops.listeners(function, vertices, count) : count;
  }

  /** Takes the vertices that do not listen out of a block. */
  public void keep(VertexBlock block) {
    if (traits.hasCond) {
      loops.listenersIn(function, block);
    }
  }

  private static boolean overrides(Class<?> function, String method, Class<?>... parameters) {
    try {
      return function.getMethod(method, parameters).getDeclaringClass() != EdgeFunction.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("not an edge function: " + function, e);
    }
  }
}
