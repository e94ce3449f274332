package dev.varve.query.loops;

import static dev.varve.platform.memory.Raw.doubleAt;
import static dev.varve.platform.memory.Raw.intAt;
import static dev.varve.query.state.VertexSet.contains;
import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.packed.GapCursor;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.query.EdgeFunction;
import dev.varve.query.ListFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListCursor;
import dev.varve.query.lists.PackedCursor;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * The {@link Loops}, of which each class of function gets its own copy: a hidden class with its own
 * profile and its own compiled code. So this must have no lambdas and no nested classes.
 *
 * <p>A loop over a list runs until one address equals another. The compiler would split a loop that
 * counts into three and unroll one of them, which costs a short list more than its edges do.
 */
final class Template implements Loops {
  /** What {@link #sift} is given for each edge: nothing, its weight, or the value itself. */
  static final int NOTHING = 0;

  static final int WEIGHTS = 1;
  static final int SCATTERED = 2;

  @Override
  public void visit(IntConsumer action, int[] vertices, int count) {
    for (int i = 0; i < count; i++) {
      action.accept(vertices[i]);
    }
  }

  @Override
  public void visitRange(IntConsumer action, int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      action.accept(vertex);
    }
  }

  @Override
  public int filter(IntPredicate test, int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += test.test(vertex) ? 1 : 0;
    }
    return kept;
  }

  @Override
  public int filterWords(IntPredicate test, VertexSet set, int from, int to, long[] bits) {
    int kept = 0;
    for (int index = from >>> 6; index <= (to - 1) >>> 6; index++) {
      long passed = 0;
      for (long left = set.word(index); left != 0; left &= left - 1) {
        int bit = Long.numberOfTrailingZeros(left);
        passed |= (long) (test.test(index << 6 | bit) ? 1 : 0) << bit;
      }
      bits[index] = passed;
      kept += Long.bitCount(passed);
    }
    return kept;
  }

  @Override
  public double sum(IntToDoubleFunction term, int[] vertices, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(vertices[i]);
    }
    return sum;
  }

  @Override
  public double sumRange(IntToDoubleFunction term, int from, int to) {
    double sum = 0;
    for (int vertex = from; vertex < to; vertex++) {
      sum += term.applyAsDouble(vertex);
    }
    return sum;
  }

  @Override
  public void totalsOfRange(TotalFunction function, int from, int to, double[] totals) {
    for (int vertex = from; vertex < to; vertex++) {
      function.accept(vertex, totals[vertex - from]);
    }
  }

  @Override
  public void totals(TotalFunction function, int[] vertices, int count, double[] totals) {
    for (int i = 0; i < count; i++) {
      function.accept(vertices[i], totals[i]);
    }
  }

  @Override
  public long priorities(IntToLongFunction priority, int[] vertices, int count, long[] into) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      into[i] = priority.applyAsLong(vertices[i]);
      least = Math.min(least, into[i]);
    }
    return least;
  }

  @Override
  public void visitLists(ListFunction function, WholeLists batch, ListMaps.Visitor visitor) {
    ListCursor cursor = new ListCursor(visitor.merge, visitor, visitor.lookup);

    try {
      for (int i = 0; i < batch.size; i++) {
        if (batch.isPlain(i)) {
          cursor.open(batch.layers[0].lists[i], batch.layers[0].counts[i]);
        } else {
          visitor.merge.open(batch, i);
          cursor.openMerge();
        }
        function.visit(visitor.thread, batch.vertices[i], cursor);
      }
    } finally {
      cursor.end();
    }
  }

  @Override
  public long visitInPlace(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor) {
    ListCursor cursor = new ListCursor(visitor.merge, visitor, visitor.lookup);
    VertexBlock block = lists.vertices;
    long index = lists.index;
    long[] stripes = lists.stripes;
    int thread = visitor.thread;
    long records = 0;
    try {
      for (int i = 0; i < block.count; i++) {
        int first = (block.first + i) << 6;
        for (long left = block.words[i]; left != 0; left &= left - 1) {
          int vertex = first | Long.numberOfTrailingZeros(left);
          long entry = InPlaceLists.entry(index, vertex);
          int count = InPlaceLists.degree(entry);
          records += count;
          cursor.open(InPlaceLists.list(entry, count, stripes), count);
          function.visit(thread, vertex, cursor);
        }
      }
    } finally {
      cursor.end();
    }
    return records;
  }

  @Override
  public long visitPacked(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor) {
    ListCursor visit = new ListCursor(visitor.merge, visitor, visitor.lookup);
    PackedCursor cursor = new PackedCursor(visit);
    VertexBlock block = lists.vertices;
    PackedIndex index = requireNonNull(lists.packed);
    int thread = visitor.thread;
    long records = 0;
    try {
      for (int i = 0; i < block.count; i++) {
        int first = (block.first + i) << 6;
        long stripe = block.words[i] == 0 ? 0 : lists.stripes[index.stripe(first)];
        for (long left = block.words[i]; left != 0; left &= left - 1) {
          int vertex = first | Long.numberOfTrailingZeros(left);
          int count = index.degree(vertex);
          records += count;
          cursor.open(stripe + index.start(vertex) + Gaps.tableBytes(count), vertex, count);
          function.visit(thread, vertex, cursor);
        }
      }
    } finally {
      visit.end();
    }
    return records;
  }

  @Override
  public int listeners(EdgeFunction function, int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += function.cond(vertex) ? 1 : 0;
    }
    return kept;
  }

  @Override
  public void listenersIn(EdgeFunction function, VertexBlock block) {
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long passed = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int bit = Long.numberOfTrailingZeros(left);
        passed |= (long) (function.cond(first | bit) ? 1 : 0) << bit;
      }
      block.words[i] = passed;
    }
  }

  @Override
  public void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = function.scatter(sources[i], 1);
    }
  }

  @Override
  public int sift(
      EdgeFunction function, int[] sources, int[] targets, double[] values, int given, int count) {
    int kept = 0;
    for (int first = 0; first < count; first += Long.SIZE) {
      long passed = 0;
      for (int i = first, end = Math.min(count, first + Long.SIZE); i < end; i++) {
        double value =
            given == SCATTERED
                ? values[i]
                : function.scatter(sources[i], given == WEIGHTS ? values[i] : 1);
        values[i] = value;
        passed |=
            (long) (function.cond(targets[i]) && function.matters(targets[i], value) ? 1 : 0) << i;
      }
      for (; passed != 0; passed &= passed - 1, kept++) {
        targets[kept] = targets[first + Long.numberOfTrailingZeros(passed)];
        values[kept] = values[first + Long.numberOfTrailingZeros(passed)];
      }
    }
    return kept;
  }

  @Override
  public int push(EdgeFunction function, ListBatch batch, int[] targets, double[] values) {
    int kept = 0;
    for (int i = batch.size - 1; i >= 0; batch.size = i--) {
      int source = batch.vertices[i];
      long list = batch.lists[i];
      long weights = batch.weightsAt(i);
      int left = Math.max(0, batch.counts[i] - (targets.length - kept));
      for (long end = list + 4L * (batch.counts[i] - left); list != end; list += 4, weights += 8) {
        int target = intAt(list);
        if (function.cond(target)) {
          double value = function.scatter(source, batch.weighted ? doubleAt(weights) : 1);
          if (function.matters(target, value)) {
            targets[kept] = target;
            values[kept++] = value;
          }
        }
      }
      if (left > 0) {
        batch.set(i, list, weights, left);
        break;
      }
    }
    return kept;
  }

  @Override
  public int gather(EdgeFunction function, int[] targets, double[] values, int count) {
    int woke = 0;
    for (int i = 0; i < count; i++) {
      int target = targets[i];
      if (function.cond(target) && function.gather(target, values[i])) {
        targets[woke++] = target;
      }
    }
    return woke;
  }

  @Override
  public int pull(EdgeFunction function, ListBatch batch, long[] frontier) {
    int woke = 0;
    for (int i = 0; i < batch.size; i++) {
      int target = batch.vertices[i];
      long weights = batch.weightsAt(i);
      long list = batch.lists[i];
      long end = function.cond(target) ? list + 4L * batch.counts[i] : list;
      boolean wakes = false;
      for (long at = list; at != end; at += 4) {
        int source = intAt(at);
        if (contains(frontier, source)) {
          double weight = batch.weighted ? doubleAt(weights + 2 * (at - list)) : 1;
          wakes |= function.gather(target, function.scatter(source, weight));
          if (!function.cond(target)) {
            break;
          }
        }
      }
      batch.vertices[woke] = target;
      woke += wakes ? 1 : 0;
    }
    return woke;
  }

  @Override
  public long pullInPlace(EdgeFunction function, InPlaceLists lists, long[] frontier) {
    VertexBlock block = lists.vertices;
    long index = lists.index;
    long[] stripes = lists.stripes;
    long records = 0;
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long woken = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int target = first | Long.numberOfTrailingZeros(left);
        long entry = InPlaceLists.entry(index, target);
        int count = InPlaceLists.degree(entry);
        records += count;
        for (long at = InPlaceLists.list(entry, count, stripes), end = at + 4L * count;
            at != end;
            at += 4) {
          int source = intAt(at);
          if (contains(frontier, source)) {
            woken |= function.gather(target, function.scatter(source, 1)) ? 1L << target : 0;
            if (!function.cond(target)) {
              break;
            }
          }
        }
      }
      block.words[i] = woken;
    }
    return records;
  }

  @Override
  public long pullPacked(EdgeFunction function, InPlaceLists lists, long[] frontier) {
    VertexBlock block = lists.vertices;
    PackedIndex index = requireNonNull(lists.packed);
    GapCursor cursor = new GapCursor();
    long records = 0;
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long stripe = block.words[i] == 0 ? 0 : lists.stripes[index.stripe(first)];
      long woken = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int target = first | Long.numberOfTrailingZeros(left);
        int count = index.degree(target);
        records += count;
        cursor.open(stripe + index.start(target) + Gaps.tableBytes(count), target, count);
        for (int source; (source = cursor.next()) >= 0; ) {
          if (contains(frontier, source)) {
            woken |= function.gather(target, function.scatter(source, 1)) ? 1L << target : 0;
            if (!function.cond(target)) {
              break;
            }
          }
        }
      }
      block.words[i] = woken;
    }
    return records;
  }

  @Override
  public int sumSome(EdgeFunction function, ListBatch batch, long[] frontier, double[] sums) {
    int kept = 0;
    for (int i = 0; i < batch.size; i++) {
      long list = batch.lists[i];
      long weights = batch.weightsAt(i);
      double sum = 0;
      int any = 0;
      for (long at = list, end = list + 4L * batch.counts[i]; at != end; at += 4) {
        int source = intAt(at);
        if (contains(frontier, source)) {
          sum += function.scatter(source, batch.weighted ? doubleAt(weights + 2 * (at - list)) : 1);
          any = 1;
        }
      }
      batch.vertices[kept] = batch.vertices[i];
      sums[kept] = sum;
      kept += any;
    }
    return kept;
  }

  @Override
  public int sumAll(EdgeFunction function, ListBatch batch, double[] sums) {
    for (int i = 0; i < batch.size; i++) {
      long list = batch.lists[i];
      long weights = batch.weightsAt(i);
      int count = batch.counts[i];
      double sum = 0;
      // In pairs, since each addition to the sum waits for the one before.
      for (long end = list + 4L * (count & -2); list != end; list += 8, weights += 16) {
        sum +=
            function.scatter(intAt(list), batch.weighted ? doubleAt(weights) : 1)
                + function.scatter(intAt(list, 1), batch.weighted ? doubleAt(weights + 8) : 1);
      }
      if ((count & 1) != 0) {
        sum += function.scatter(intAt(list), batch.weighted ? doubleAt(weights) : 1);
      }
      sums[i] = sum;
    }
    return batch.size;
  }

  @Override
  public long sumInPlace(EdgeFunction function, InPlaceLists lists) {
    VertexBlock block = lists.vertices;
    long index = lists.index;
    long[] stripes = lists.stripes;
    long records = 0;
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long woken = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int target = first | Long.numberOfTrailingZeros(left);
        long entry = InPlaceLists.entry(index, target);
        int count = InPlaceLists.degree(entry);
        long list = InPlaceLists.list(entry, count, stripes);
        records += count;
        double sum = 0;
        for (long end = list + 4L * (count & -2); list != end; list += 8) {
          sum += function.scatter(intAt(list), 1) + function.scatter(intAt(list, 1), 1);
        }
        if ((count & 1) != 0) {
          sum += function.scatter(intAt(list), 1);
        }
        woken |= function.gather(target, sum) ? 1L << target : 0;
      }
      block.words[i] = woken;
    }
    return records;
  }
}
