package dev.varve.query.lists;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.file.CheckedFile;
import dev.varve.query.Along;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The layers of each direction, opened when first needed. */
public final class Layers {
  private static final List<Direction> OUT = List.of(Direction.OUT);
  private static final List<Direction> IN = List.of(Direction.IN);

  /** A pass over mapped tables or lists keeps this much of them in memory. */
  private static final int WINDOW_BYTES = 16 << 20;

  private static final int WINDOW_ENTRIES = WINDOW_BYTES / 32;

  public final RunStack stack;

  /** Whether there are weights and the algorithm looks at them. */
  public final boolean weighted;

  private final Map<Direction, Layer[]> opened = new EnumMap<>(Direction.class);

  private final AtomicLong mapped = new AtomicLong();
  private final boolean trims;

  /** Unless {@code evicting}, the runs may stay in memory. */
  public Layers(RunStack stack, boolean weighted, boolean evicting) {
    trims = evicting && stack.runs().stream().mapToLong(Run::bytes).sum() > WINDOW_BYTES;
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
  public Layer[] of(Direction direction) {
    return opened.computeIfAbsent(
        stack.shape().stored(direction), stored -> Layer.of(stack, stored, weighted));
  }

  /** Takes the runs' mapped pages out of the resident set, if the budget has no room for them. */
  public void trim() {
    if (trims) {
      stack.runs().forEach(run -> run.files().forEach(CheckedFile::evict));
    }
  }

  /** Notes that a pass over tables has covered some entries. */
  public void passed(int from, int to) {
    if (from / WINDOW_ENTRIES != to / WINDOW_ENTRIES) {
      trim();
    }
  }

  /** Notes that a list is read through the mapping. */
  public void mapped(long bytes) {
    if (trims && mapped.addAndGet(bytes) > WINDOW_BYTES) {
      mapped.set(0);
      trim();
    }
  }
}
