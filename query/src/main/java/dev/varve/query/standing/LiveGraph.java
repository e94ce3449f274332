package dev.varve.query.standing;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import java.util.ArrayDeque;
import java.util.Deque;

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

  /** Those that no scan is using. A visitor may start a scan of its own. */
  private final Deque<Cursor> cursors = new ArrayDeque<>();

  private final Cursor lookups;
  private int lastSource;
  private int lastTarget;
  private double before;
  private boolean knowsBefore;

  LiveGraph(RunStack stack, int mostChanges) {
    this.stack = stack;
    ranking = stack.ranking();
    directed = stack.shape().directed();
    overlay = new Overlay(directed, mostChanges);
    lookups = Cursor.byId(stack);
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
    return lookups.weight(source, target);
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
    Cursor cursor = cursors.isEmpty() ? Cursor.byId(stack) : cursors.pop();
    boolean stopped = false;
    cursor.open(direction, id);
    for (int other; !stopped && (other = cursor.next()) >= 0; ) {
      limit.spend(1);
      boolean stands =
          !changed
              || (side == 0 ? overlay.find(id, other) : overlay.find(other, id)) == Overlay.NONE;
      stopped = stands && visitor.visit(other, cursor.weight());
    }
    cursors.push(cursor);
    return stopped
        || (changed
            && (scanOverlay(id, side, true, visitor)
                || (!directed && scanOverlay(id, 1 - side, false, visitor))));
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
}
