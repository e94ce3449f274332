package dev.varve.query.lists;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.write.Rewritten;
import dev.varve.core.Direction;
import dev.varve.query.Along;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * The lists of each direction, opened when first needed. A vertex's neighbours are those that each
 * run adds, unless it loses one: then they are all in one of the {@link Rewritten} lists.
 */
public final class StackLists {

  /** A pass over mapped tables counts this much for each entry. */
  private static final int BYTES_PER_ENTRY = 32;

  public final RunStack stack;

  /** Whether there are weights and the algorithm looks at them. */
  public final boolean weighted;

  public final MappedPages mapped;
  private final Function<Direction, Rewritten> rewriter;
  private final Map<Direction, RunLists[]> opened = new EnumMap<>(Direction.class);

  /** So many bytes of the runs may be in memory through their mappings. */
  public StackLists(
      RunStack stack, boolean weighted, long mappedBytes, Function<Direction, Rewritten> rewriter) {
    mapped = new MappedPages(stack, mappedBytes);
    this.stack = stack;
    this.weighted = weighted;
    this.rewriter = rewriter;
  }

  /** Returns the stored directions whose lists lead that way. */
  public List<Direction> directions(Along along) {
    return switch (along) {
      case OUT -> List.of(Direction.OUT);
      case IN -> List.of(stack.shape().stored(Direction.IN));
      case BOTH -> stack.shape().directions();
    };
  }

  /** Returns the base run's lists, those of the upper runs, and any rewritten ones. */
  public RunLists[] of(Direction direction) {
    return opened.computeIfAbsent(stack.shape().stored(direction), this::open);
  }

  /** Returns what gives the degree of a vertex. */
  public IntUnaryOperator degrees(Direction direction) {
    RunLists[] layers = of(direction);
    return vertex -> {
      int degree = 0;
      for (RunLists layer : layers) {
        layer.touch(Math.max(0, layer.entry(vertex)));
        degree += layer.degree(vertex);
      }
      return degree;
    };
  }

  /** Notes that a pass over tables has covered some entries. */
  public void passed(int from, int to) {
    mapped.add((long) (to - from) * BYTES_PER_ENTRY);
  }

  /** An edge is removed from both directions, so they have as many layers. */
  private RunLists[] open(Direction direction) {
    boolean loses = stack.runs().stream().anyMatch(run -> run.removed(direction).records() > 0);
    Rewritten rewritten = loses ? rewriter.apply(direction) : null;
    List<RunLists> layers = new ArrayList<>();
    for (Run run : stack.runs()) {
      layers.add(
          new RunLists(
              run, direction, rewritten == null ? null : rewritten.vertices(), weighted, mapped));
    }
    if (rewritten != null) {
      mapped.runs.add(rewritten.run());
      layers.add(new RunLists(rewritten.run(), direction, null, weighted, mapped));
    }
    return layers.toArray(RunLists[]::new);
  }
}
