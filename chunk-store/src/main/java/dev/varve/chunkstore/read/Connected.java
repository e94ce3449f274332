package dev.varve.chunkstore.read;

import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import java.util.BitSet;

/**
 * Finds the ids that have an edge in a stack. Each run remembers them, so one more run costs only
 * what it touches.
 */
public final class Connected {
  private Connected() {}

  /** Returns them in a set that nobody may change. */
  public static BitSet in(RunStack stack) {
    return stack.runs().isEmpty()
        ? new BitSet()
        : stack.runs().getLast().derived(Connected.class, () -> find(stack));
  }

  private static BitSet find(RunStack stack) {
    RunStack below = stack.lowest(stack.runs().size() - 1);
    BitSet connected = (BitSet) in(below).clone();
    for (Direction direction : stack.shape().directions()) {
      stack.touched(direction, below.runs().size()).stream()
          .forEach(
              rank ->
                  connected.set(
                      stack.ranking().id(rank),
                      below.runs().isEmpty()
                          || stack.degree(Direction.OUT, rank) > 0
                          || stack.degree(Direction.IN, rank) > 0));
    }
    return connected;
  }
}
