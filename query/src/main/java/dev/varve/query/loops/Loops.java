package dev.varve.query.loops;

import dev.varve.query.EdgeFunction;
import dev.varve.query.ListFunction;
import dev.varve.query.TotalFunction;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.state.VertexSet;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Every loop that calls a function of the algorithm's. A call site that has seen three classes no
 * longer inlines any, so each class has its own copy of the {@link Template}. Call a loop over
 * edges close to an {@link Outlined} call: inlined far down in an engine, it would be too deep for
 * the function to be inlined into it.
 */
interface Loops {
  ClassValue<Loops> COPIES =
      new ClassValue<>() {
        @Override
        protected Loops computeValue(Class<?> function) {
          try (InputStream in = Loops.class.getResourceAsStream("Template.class")) {
            // Where classes are not files, the loops are shared, and only slower.
            return in == null
                ? new Template()
                : (Loops)
                    MethodHandles.lookup()
                        .defineHiddenClass(in.readAllBytes(), true)
                        .lookupClass()
                        .getDeclaredConstructor()
                        .newInstance();
          } catch (IOException | ReflectiveOperationException e) {
            throw new LinkageError("cannot copy the loops", e);
          }
        }
      };

  static Loops of(Object function) {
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

  void totalsOfRange(TotalFunction function, int from, int to, double[] totals);

  void totals(TotalFunction function, int[] vertices, int count, double[] totals);

  /** Finds the priority of each vertex, and returns the least. */
  long priorities(IntToLongFunction priority, int[] vertices, int count, long[] into);

  void visitLists(ListFunction function, WholeLists batch, ListMaps.Visitor visitor);

  /** Returns the number of neighbours in the lists. */
  long visitInPlace(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor);

  /** Does the same for compressed lists. */
  long visitPacked(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor);

  /** Keeps the vertices that listen at the front, and returns their number. */
  int listeners(EdgeFunction function, int[] vertices, int count);

  /** Takes the vertices that do not listen out of a block. */
  void listenersIn(EdgeFunction function, VertexBlock block);

  /** Finds what each source sends along edges without weights. */
  void scatter(EdgeFunction function, int[] sources, int count, double[] values);

  /**
   * Scatters along edges, keeps the values that matter at the front, and returns their number. What
   * a test finds decides no address until 64 are done, so that their cache misses overlap: a load
   * may have to wait until the address of every earlier store is known.
   */
  int sift(
      EdgeFunction function, int[] sources, int[] targets, double[] values, int given, int count);

  /**
   * Scatters along the last lists of a batch, and takes them out of it, until the arrays are full.
   * Keeps the values that matter there, and returns their number.
   */
  int push(EdgeFunction function, ListBatch batch, int[] targets, double[] values);

  /** Gathers, keeps the targets that wake at the front, and returns their number. */
  int gather(EdgeFunction function, int[] targets, double[] values, int count);

  /**
   * Gathers for each list's vertex from the frontier. Keeps the vertices that wake at the front,
   * and returns their number.
   */
  int pull(EdgeFunction function, ListBatch batch, long[] frontier);

  /**
   * Does the same for vertices that are known to listen. Leaves those that wake in the block, and
   * returns the number of neighbours in the lists.
   */
  long pullInPlace(EdgeFunction function, InPlaceLists lists, long[] frontier);

  /** Does the same for compressed lists. */
  long pullPacked(EdgeFunction function, InPlaceLists lists, long[] frontier);

  /**
   * Adds up what the frontier sends to each list's vertex. Keeps the vertices that get anything at
   * the front, with their sums, and returns their number.
   */
  int sumSome(EdgeFunction function, ListBatch batch, long[] frontier, double[] sums);

  /** Adds up what all neighbours send to each list's vertex, and returns the number of lists. */
  int sumAll(EdgeFunction function, ListBatch batch, double[] sums);

  /**
   * Does the same for vertices that are known to listen, and gathers the sums. Leaves those that
   * wake in the block, and returns the number of neighbours in the lists.
   */
  long sumInPlace(EdgeFunction function, InPlaceLists lists);
}
