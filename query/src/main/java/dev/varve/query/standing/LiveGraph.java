package dev.varve.query.standing;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import java.util.function.BiFunction;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** A stack of runs under an {@link Overlay}. A missing edge has the weight NaN. */
final class LiveGraph {
  /** Is shown the neighbours of a vertex, and returns true to stop. */
  @FunctionalInterface
  interface Visitor {
    boolean visit(int neighbor, double weight);
  }

  final RunStack stack;
  final Ranking ranking;
  final Overlay overlay;
  final WorkLimit limit = new WorkLimit();
  final boolean directed;

  /** Added and removed lists by run, out-lists and then in-lists. */
  private final Lists[][] added;

  private final Lists[][] removed;

  private int lastSource;
  private int lastTarget;
  private double before;
  private boolean knowsBefore;

  LiveGraph(RunStack stack) {
    this.stack = stack;
    ranking = stack.ranking();
    directed = stack.shape().directed();
    overlay = new Overlay(directed);
    added = lists(Run::added);
    removed = lists(Run::removed);
  }

  /** Gives an edge a weight, or removes it. */
  void set(int source, int target, double weight) {
    int known = overlay.size();
    int place = overlay.findOrAdd(source, target);
    knowsBefore = place < known;
    before = overlay.weight(place);
    lastSource = source;
    lastTarget = target;
    overlay.setWeight(place, weight);
    limit.spend(1);
  }

  /**
   * Returns the weight that the edge had which was set last. It is looked up only if it is asked
   * for.
   */
  double before() {
    if (!knowsBefore) {
      before = storedWeight(lastSource, lastTarget);
      knowsBefore = true;
    }
    return before;
  }

  double weight(int source, int target) {
    int place = overlay.find(source, target);
    return place == Overlay.NONE ? storedWeight(source, target) : overlay.weight(place);
  }

  /** Tells whether an edge joins two vertices in either direction. */
  boolean joins(int one, int other) {
    return !Double.isNaN(weight(one, other)) || (directed && !Double.isNaN(weight(other, one)));
  }

  /** Returns the weight of an edge in the stack. */
  double storedWeight(int source, int target) {
    int from = ranking.rank(source);
    int to = ranking.rank(target);
    if (from < 0 || to < 0) {
      return Double.NaN;
    }
    // The higher rank is likely to have the shorter list.
    return from > to ? stack.weight(Direction.OUT, from, to) : stack.weight(Direction.IN, to, from);
  }

  /**
   * Returns how many edges a vertex has in the stack, in both directions: a guess at what a scan
   * costs.
   */
  int storedDegree(int id) {
    int rank = ranking.rank(id);
    return rank < 0
        ? 0
        : stack.degree(Direction.OUT, rank) + (directed ? stack.degree(Direction.IN, rank) : 0);
  }

  /** Scans both directions, so that a neighbour may come twice. */
  boolean scanBoth(int id, Visitor visitor) {
    return scan(Direction.OUT, id, visitor) || (directed && scan(Direction.IN, id, visitor));
  }

  /**
   * Shows a vertex's neighbours, hubs first, and tells whether the visitor has stopped. It must not
   * set an edge.
   */
  boolean scan(Direction direction, int id, Visitor visitor) {
    int side = direction == Direction.OUT ? 0 : 1;
    boolean changed =
        overlay.first(id, side) != Overlay.NONE
            || (!directed && overlay.first(id, 1 - side) != Overlay.NONE);
    int rank = ranking.rank(id);
    for (int run = 0; rank >= 0 && run < added[side].length; run++) {
      if (scanRun(side, run, id, rank, changed, visitor)) {
        return true;
      }
    }
    return changed
        && (scanOverlay(id, side, true, visitor)
            || (!directed && scanOverlay(id, 1 - side, false, visitor)));
  }

  private boolean scanRun(int side, int run, int id, int rank, boolean changed, Visitor visitor) {
    Lists lists = added[side][run];
    int entry = lists.entry(rank);
    int degree = entry < 0 ? 0 : lists.degree(entry);
    if (degree == 0) {
      return false;
    }
    boolean losesSome = false;
    for (int above = run + 1; above < removed[side].length; above++) {
      losesSome |= removed[side][above].entry(rank) >= 0;
    }
    long neighbors = lists instanceof PlainLists plain ? plain.neighbors(entry) : 0;
    IntSupplier packed = neighbors == 0 ? lists.cursor(entry) : null;
    long weights = lists.weighted() ? lists.weights(entry) : 0;
    for (long i = 0; i < degree; i++) {
      limit.spend(1);
      int other = packed != null ? packed.getAsInt() : Memory.getInt(neighbors + i * Integer.BYTES);
      int neighbor = ranking.id(other);
      if ((losesSome && isRemovedAbove(side, run, rank, other))
          || (changed
              && (side == 0 ? overlay.find(id, neighbor) : overlay.find(neighbor, id))
                  != Overlay.NONE)) {
        continue;
      }
      if (visitor.visit(
          neighbor, weights == 0 ? 1 : Memory.getDouble(weights + i * Double.BYTES))) {
        return true;
      }
    }
    return false;
  }

  private boolean isRemovedAbove(int side, int run, int rank, int neighbor) {
    for (int above = run + 1; above < removed[side].length; above++) {
      int entry = removed[side][above].entry(rank);
      if (entry >= 0 && removed[side][above].find(entry, neighbor) >= 0) {
        return true;
      }
    }
    return false;
  }

  private boolean scanOverlay(int id, int side, boolean withLoop, Visitor visitor) {
    for (int place = overlay.first(id, side);
        place != Overlay.NONE;
        place = overlay.next(place, side)) {
      limit.spend(1);
      int neighbor = overlay.end(place, 1 - side);
      if (!Double.isNaN(overlay.weight(place))
          && (withLoop || neighbor != id)
          && visitor.visit(neighbor, overlay.weight(place))) {
        return true;
      }
    }
    return false;
  }

  private Lists[][] lists(BiFunction<Run, Direction, Lists> which) {
    Lists[][] all =
        Stream.of(Direction.OUT, Direction.IN)
            .map(
                direction ->
                    stack.runs().stream()
                        .map(run -> which.apply(run, direction))
                        .toArray(Lists[]::new))
            .toArray(Lists[][]::new);
    Stream.of(all).flatMap(Stream::of).forEach(Lists::expectManyLookups);
    return all;
  }
}
