package dev.varve.query.lists;

import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.query.Along;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The layers of each direction, opened when first needed. */
public final class StackLists {
  private static final List<Direction> OUT = List.of(Direction.OUT);
  private static final List<Direction> IN = List.of(Direction.IN);

  /** A pass over mapped tables counts this much for each entry. */
  private static final int BYTES_PER_ENTRY = 32;

  public final RunStack stack;

  /** Whether there are weights and the algorithm looks at them. */
  public final boolean weighted;

  private final Map<Direction, RunLists[]> opened = new EnumMap<>(Direction.class);

  public final MappedPages mapped;

  /** So many bytes of the runs may be in memory through their mappings. */
  public StackLists(RunStack stack, boolean weighted, long mappedBytes) {
    mapped = new MappedPages(stack, mappedBytes);
    this.stack = stack;
    this.weighted = weighted;
  }

  /** Returns the stored directions whose lists lead that way. */
  public List<Direction> directions(Along along) {
    return switch (along) {
      case OUT -> OUT;
      case IN -> stack.shape().directed() ? IN : OUT;
      case BOTH -> stack.shape().directions();
    };
  }

  /** Returns a layer for each run, from the lowest up. */
  public RunLists[] of(Direction direction) {
    return opened.computeIfAbsent(
        stack.shape().stored(direction), stored -> RunLists.of(stack, stored, weighted, mapped));
  }

  /** Notes that a pass over tables has covered some entries. */
  public void passed(int from, int to) {
    mapped.add((long) (to - from) * BYTES_PER_ENTRY);
  }
}
