package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Direction;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Finds the ids that have no edge in a stack. Each run remembers them, so one more run costs only
 * what it touches.
 */
public final class Edgeless {
  private Edgeless() {}

  /**
   * Returns the ids that are no vertices of a projected stack, although they are not retired.
   *
   * @param isKept tells whether a vertex was added by itself
   */
  public static BitSet absent(RunStack stack, Vertices vertices, IntPredicate isKept) {
    BitSet absent = (BitSet) of(stack).clone();
    absent.set(Math.min(stack.idCount(), vertices.ids()), vertices.ids());
    for (int id = absent.nextSetBit(0); id >= 0; id = absent.nextSetBit(id + 1)) {
      if (vertices.isRetired().test(id) || isKept.test(id)) {
        absent.clear(id);
      }
    }
    return absent;
  }

  /** Tells whether an id has an edge. */
  public static boolean hasEdge(RunStack stack, int id) {
    int rank = stack.ranking().rank(id);
    return rank >= 0
        && (stack.degree(Direction.OUT, rank) > 0 || stack.degree(Direction.IN, rank) > 0);
  }

  private static BitSet of(RunStack stack) {
    return stack.runs().isEmpty()
        ? new BitSet()
        : stack.runs().getLast().derived(Edgeless.class, () -> find(stack));
  }

  private static BitSet find(RunStack stack) {
    RunStack below = stack.lowest(stack.runs().size() - 1);
    BitSet edgeless = (BitSet) of(below).clone();
    edgeless.set(below.idCount(), stack.idCount());
    Run top = stack.runs().getLast();
    for (Direction direction : stack.shape().directions()) {
      for (Lists lists : List.of(top.added(direction), top.removed(direction))) {
        for (int entry = 0; entry < lists.entries(); entry++) {
          if (lists.degree(entry) > 0) {
            int id = stack.ranking().id(lists.vertex(entry));
            edgeless.set(id, !below.runs().isEmpty() && !hasEdge(stack, id));
          }
        }
      }
    }
    return edgeless;
  }
}
