package dev.varve.query.engine;

import static dev.varve.query.state.Raw.doubleAt;
import static dev.varve.query.state.Raw.intAt;
import static dev.varve.query.state.VertexSet.contains;

import dev.varve.query.EdgeFunction;
import dev.varve.query.ListFunction;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Every loop that calls a function of the algorithm's. {@link Loops} copies this class, so it must
 * have no lambdas, no nested classes and no two methods of one name.
 */
final class Template {

  private Template() {}

  static void visit(IntConsumer action, int[] vertices, int count) {
    for (int i = 0; i < count; i++) {
      action.accept(vertices[i]);
    }
  }

  static void visitRange(IntConsumer action, int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      action.accept(vertex);
    }
  }

  /** Keeps the vertices that pass at the front, and returns their number. */
  static int filter(IntPredicate test, int[] vertices, int count) {
    int kept = 0;
    for (int first = 0; first < count; first += Long.SIZE) {
      long passed = 0;
      for (int i = first, end = Math.min(count, first + Long.SIZE); i < end; i++) {
        passed |= (long) (test.test(vertices[i]) ? 1 : 0) << i;
      }
      kept = keep(passed, vertices, first, kept);
    }
    return kept;
  }

  static double sum(IntToDoubleFunction term, int[] vertices, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(vertices[i]);
    }
    return sum;
  }

  static double sumRange(IntToDoubleFunction term, int from, int to) {
    double sum = 0;
    for (int vertex = from; vertex < to; vertex++) {
      sum += term.applyAsDouble(vertex);
    }
    return sum;
  }

  static void visitLists(ListFunction function, Cursor cursor, int count) {
    int thread = cursor.thread();
    for (int i = 0; i < count; i++) {
      function.visit(thread, cursor.open(i), cursor);
    }
  }

  /** Keeps the vertices that listen at the front, and returns their number. */
  static int listeners(EdgeFunction function, int[] vertices, int count) {
    int kept = 0;
    for (int first = 0; first < count; first += Long.SIZE) {
      long passed = 0;
      for (int i = first, end = Math.min(count, first + Long.SIZE); i < end; i++) {
        passed |= (long) (function.cond(vertices[i]) ? 1 : 0) << i;
      }
      kept = keep(passed, vertices, first, kept);
    }
    return kept;
  }

  /** Finds what each source sends along edges without weights. */
  static void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = function.scatter(sources[i], 1);
    }
  }

  /** Scatters along each edge of the pieces, and posts the values. */
  static void sendWeighted(EdgeFunction function, Pieces pieces, Outbox outbox) {
    int[] targets = outbox.targets;
    double[] posted = outbox.values;
    int size = outbox.size;
    for (int i = 0; i < pieces.size; i++) {
      int source = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      for (int j = 0, count = pieces.counts[i]; j < count; ) {
        int end = j + Math.min(count - j, Outbox.STEP);
        do {
          int target = intAt(list, j);
          double value = function.scatter(source, doubleAt(weights, j));
          targets[size] = target;
          posted[size++] = value;
        } while (++j < end);
        size = size < Outbox.STEP ? size : outbox.deliver(size);
      }
    }
    outbox.size = size;
  }

  /**
   * Keeps the values that matter at the front, and returns their number. The tests span many lists
   * and store nothing, so that their cache misses overlap: a load may have to wait until the
   * address of every earlier store is known.
   */
  static int sift(EdgeFunction function, int[] targets, double[] values, int count) {
    int kept = 0;
    for (int first = 0; first < count; first += Long.SIZE) {
      long passed = 0;
      for (int i = first, end = Math.min(count, first + Long.SIZE); i < end; i++) {
        passed |=
            (long) (function.cond(targets[i]) && function.matters(targets[i], values[i]) ? 1 : 0)
                << i;
      }
      if (passed == -1 && kept == first) {
        kept += Long.SIZE;
        continue;
      }
      for (; passed != 0; passed &= passed - 1, kept++) {
        targets[kept] = targets[first + Long.numberOfTrailingZeros(passed)];
        values[kept] = values[first + Long.numberOfTrailingZeros(passed)];
      }
    }
    return kept;
  }

  /** Gathers, keeps the targets that wake at the front, and returns their number. */
  static int gather(EdgeFunction function, int[] targets, double[] values, int count) {
    int woke = 0;
    for (int i = 0; i < count; i++) {
      int target = targets[i];
      if (function.cond(target) && function.gather(target, values[i])) {
        targets[woke++] = target;
      }
    }
    return woke;
  }

  /** Gathers for each piece's vertex from the frontier, and returns how many it put in woken. */
  static int pull(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken) {
    int woke = 0;
    for (int i = 0; i < pieces.size; i++) {
      int target = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      boolean wakes = false;
      int count = function.cond(target) ? pieces.counts[i] : 0;
      for (int j = 0; j < count; j++) {
        int source = intAt(list, j);
        if (contains(frontier, source)) {
          wakes |= function.gather(target, function.scatter(source, weight(weights, j)));
          if (!function.cond(target)) {
            break;
          }
        }
      }
      woken[woke] = target;
      woke += wakes ? 1 : 0;
    }
    return woke;
  }

  /**
   * Adds up what the frontier sends to each piece's vertex. Keeps the vertices that get anything at
   * the front, with their sums, and returns their number.
   */
  static int addSome(EdgeFunction function, Pieces pieces, long[] frontier, double[] sums) {
    int kept = 0;
    for (int i = 0; i < pieces.size; i++) {
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      double sum = 0;
      int any = 0;
      for (int j = 0, count = pieces.counts[i]; j < count; j++) {
        int source = intAt(list, j);
        if (contains(frontier, source)) {
          sum += function.scatter(source, weight(weights, j));
          any = 1;
        }
      }
      pieces.vertices[kept] = pieces.vertices[i];
      sums[kept] = sum;
      kept += any;
    }
    return kept;
  }

  /** Adds up what all neighbours send to each piece's vertex. */
  static void addAll(EdgeFunction function, Pieces pieces, double[] sums) {
    long[] lists = pieces.lists;
    int[] counts = pieces.counts;
    for (int i = 0, size = pieces.size; i < size; i++) {
      long list = lists[i];
      long weights = pieces.weights[i];
      int count = counts[i];
      double sum = 0;
      int j = 0;
      // In pairs, since each addition to the sum waits for the one before.
      for (; j < count - 1; j += 2) {
        sum +=
            function.scatter(intAt(list, j), weight(weights, j))
                + function.scatter(intAt(list, j + 1), weight(weights, j + 1));
      }
      if (j < count) {
        sum += function.scatter(intAt(list, j), weight(weights, j));
      }
      sums[i] = sum;
    }
  }

  private static int keep(long passed, int[] vertices, int first, int before) {
    int kept = before;
    for (long left = passed; left != 0; left &= left - 1) {
      vertices[kept++] = vertices[first + Long.numberOfTrailingZeros(left)];
    }
    return kept;
  }

  private static double weight(long weights, int place) {
    return weights == 0 ? 1 : doubleAt(weights, place);
  }
}
