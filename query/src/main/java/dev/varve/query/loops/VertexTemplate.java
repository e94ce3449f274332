package dev.varve.query.loops;

import dev.varve.platform.memory.Memory;
import dev.varve.query.ListFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.ListCursor;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** The {@link VertexLoops}, of which there are {@link Copies}. */
final class VertexTemplate implements VertexLoops {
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
  public void sumLists(
      TotalFunction function,
      Adjacency lists,
      long terms,
      boolean weighted,
      long @Nullable [] members,
      int from,
      int to) {
    long at = lists.neighbors + 4 * lists.start(from);
    for (int vertex = from; vertex != to; vertex++) {
      long end = lists.neighbors + 4 * lists.start(vertex + 1);
      double total = 0;
      // Four at a time, since each addition to the total waits for the one before.
      for (; !weighted && end - at >= 16; at += 16) {
        total +=
            (term(terms, at) + term(terms, at + 4)) + (term(terms, at + 8) + term(terms, at + 12));
      }
      for (; at != end; at += 4) {
        total +=
            weighted
                ? term(terms, at) * Memory.getDouble(lists.weights + 2 * (at - lists.neighbors))
                : term(terms, at);
      }
      if (members == null || VertexSet.contains(members, vertex)) {
        function.accept(vertex, total);
      }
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
  public long visitLists(
      ListFunction function, Adjacency lists, int[] vertices, int count, ListMaps.Visitor visitor) {
    ListCursor cursor = new ListCursor(visitor.merge, visitor, visitor.lookup);
    long records = 0;
    try {
      for (int i = 0; i < count; i++) {
        int degree = lists.degree(vertices[i]);
        records += degree;
        cursor.open(lists.neighbors + 4 * lists.start(vertices[i]), degree);
        function.visit(visitor.thread, vertices[i], cursor);
      }
    } finally {
      cursor.end();
    }
    return records;
  }

  static double term(long terms, long neighbor) {
    return Memory.getFloat(terms + 4L * Memory.getInt(neighbor));
  }
}
