package dev.varve.query.loops;

import dev.varve.query.ListFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** The loops that call an algorithm's function for each of some vertices. */
interface VertexLoops {
  ClassValue<VertexLoops> COPIES =
      new ClassValue<>() {
        @Override
        protected VertexLoops computeValue(Class<?> function) {
          return Copies.of(VertexLoops.class, VertexTemplate.class);
        }
      };

  static VertexLoops of(Object function) {
    return COPIES.get(function.getClass());
  }

  void visit(IntConsumer action, int[] vertices, int count);

  void visitRange(IntConsumer action, int from, int to);

  /** Keeps the vertices that pass at the front, and returns their number. */
  int filter(IntPredicate test, int[] vertices, int count);

  /** Sets the bits of those members of a dense set that pass, and returns their number. */
  int filterWords(IntPredicate test, VertexSet set, int from, int to, long[] bits);

  double sum(IntToDoubleFunction term, int[] vertices, int count);

  double sumRange(IntToDoubleFunction term, int from, int to);

  /**
   * Adds the floats at an address up over the list of each vertex of a range that is a member, or
   * of all. No code of an algorithm runs for an edge, and nothing is checked for one.
   */
  void sumLists(
      TotalFunction function,
      Adjacency lists,
      long terms,
      boolean weighted,
      long @Nullable [] members,
      int from,
      int to);

  void totals(TotalFunction function, int[] vertices, int count, double[] totals);

  /** Finds the priority of each vertex, and returns the least. */
  long priorities(IntToLongFunction priority, int[] vertices, int count, long[] into);

  void visitLists(ListFunction function, WholeLists batch, ListMaps.Visitor visitor);

  /** Returns the number of neighbours in the lists. */
  long visitLists(
      ListFunction function, Adjacency lists, int[] vertices, int count, ListMaps.Visitor visitor);
}
