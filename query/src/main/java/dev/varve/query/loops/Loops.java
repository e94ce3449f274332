package dev.varve.query.loops;

import static java.util.Objects.requireNonNull;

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
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Template} as copied for one class of function.
 *
 * <p>A call site that has seen three classes no longer inlines any, so each class gets its own copy
 * of the loops, as a hidden class with its own profile and its own compiled code. They are called
 * through handles that the compiler cannot see through: inlined into an engine, a loop would be too
 * deep for the function to be inlined into it.
 */
final class Loops {
  private static final byte @Nullable [] TEMPLATE = template();

  private static final ClassValue<Loops> COPIES =
      new ClassValue<>() {
        @Override
        protected Loops computeValue(Class<?> function) {
          try {
            MethodHandles.Lookup own = MethodHandles.lookup();
            return new Loops(
                TEMPLATE == null
                    ? MethodHandles.privateLookupIn(Template.class, own)
                    : own.defineHiddenClass(TEMPLATE, true));
          } catch (IllegalAccessException e) {
            throw new LinkageError("cannot copy the loops", e);
          }
        }
      };

  private final MethodHandle visit;
  private final MethodHandle visitRange;
  private final MethodHandle filter;
  private final MethodHandle filterWords;
  private final MethodHandle sum;
  private final MethodHandle sumRange;
  private final MethodHandle priorities;
  private final MethodHandle visitLists;
  private final MethodHandle visitInPlace;
  private final MethodHandle visitPacked;
  private final MethodHandle listeners;
  private final MethodHandle listenersIn;
  private final MethodHandle scatter;
  private final MethodHandle sift;
  private final MethodHandle push;
  private final MethodHandle totals;
  private final MethodHandle totalsOfRange;
  private final MethodHandle gather;
  private final MethodHandle pull;
  private final MethodHandle pullInPlace;
  private final MethodHandle pullPacked;
  private final MethodHandle sumSome;
  private final MethodHandle sumAll;
  private final MethodHandle sumInPlace;

  private Loops(MethodHandles.Lookup copy) throws IllegalAccessException {
    Map<String, MethodHandle> loops = new HashMap<>();
    for (Method method : copy.lookupClass().getDeclaredMethods()) {
      loops.put(method.getName(), copy.unreflect(method));
    }
    visit = requireNonNull(loops.get("visit"));
    visitRange = requireNonNull(loops.get("visitRange"));
    filter = requireNonNull(loops.get("filter"));
    filterWords = requireNonNull(loops.get("filterWords"));
    sum = requireNonNull(loops.get("sum"));
    sumRange = requireNonNull(loops.get("sumRange"));
    priorities = requireNonNull(loops.get("priorities"));
    visitLists = requireNonNull(loops.get("visitLists"));
    visitInPlace = requireNonNull(loops.get("visitInPlace"));
    visitPacked = requireNonNull(loops.get("visitPacked"));
    listeners = requireNonNull(loops.get("listeners"));
    listenersIn = requireNonNull(loops.get("listenersIn"));
    scatter = requireNonNull(loops.get("scatter"));
    sift = requireNonNull(loops.get("sift"));
    push = requireNonNull(loops.get("push"));
    totals = requireNonNull(loops.get("totals"));
    totalsOfRange = requireNonNull(loops.get("totalsOfRange"));
    gather = requireNonNull(loops.get("gather"));
    pull = requireNonNull(loops.get("pull"));
    pullInPlace = requireNonNull(loops.get("pullInPlace"));
    pullPacked = requireNonNull(loops.get("pullPacked"));
    sumSome = requireNonNull(loops.get("sumSome"));
    sumAll = requireNonNull(loops.get("sumAll"));
    sumInPlace = requireNonNull(loops.get("sumInPlace"));
  }

  static Loops of(Object function) {
    return COPIES.get(function.getClass());
  }

  void visit(IntConsumer action, int[] vertices, int count) {
    try {
      visit.invokeExact(action, vertices, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void visitRange(IntConsumer action, int from, int to) {
    try {
      visitRange.invokeExact(action, from, to);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int filter(IntPredicate test, int[] vertices, int count) {
    try {
      return (int) filter.invokeExact(test, vertices, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int filterWords(IntPredicate test, VertexSet set, int from, int to, long[] bits) {
    try {
      return (int) filterWords.invokeExact(test, set, from, to, bits);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  double sum(IntToDoubleFunction term, int[] vertices, int count) {
    try {
      return (double) sum.invokeExact(term, vertices, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  double sumRange(IntToDoubleFunction term, int from, int to) {
    try {
      return (double) sumRange.invokeExact(term, from, to);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long priorities(IntToLongFunction priority, int[] vertices, int count, long[] into) {
    try {
      return (long) priorities.invokeExact(priority, vertices, count, into);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void visitLists(ListFunction function, WholeLists batch, ListMaps.Visitor visitor) {
    try {
      visitLists.invokeExact(function, batch, visitor);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long visitInPlace(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor) {
    try {
      return (long) visitInPlace.invokeExact(function, lists, visitor);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long visitPacked(ListFunction function, InPlaceLists lists, ListMaps.Visitor visitor) {
    try {
      return (long) visitPacked.invokeExact(function, lists, visitor);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int listeners(EdgeFunction function, int[] vertices, int count) {
    try {
      return (int) listeners.invokeExact(function, vertices, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void listenersIn(EdgeFunction function, VertexBlock block) {
    try {
      listenersIn.invokeExact(function, block);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    try {
      scatter.invokeExact(function, sources, count, values);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int sift(
      EdgeFunction function, int[] sources, int[] targets, double[] values, int given, int count) {
    try {
      return (int) sift.invokeExact(function, sources, targets, values, given, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void totalsOfRange(TotalFunction function, int from, int to, double[] each) {
    try {
      totalsOfRange.invokeExact(function, from, to, each);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void totals(TotalFunction function, int[] vertices, int count, double[] each) {
    try {
      totals.invokeExact(function, vertices, count, each);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int push(EdgeFunction function, ListBatch batch, int[] targets, double[] values) {
    try {
      return (int) push.invokeExact(function, batch, targets, values);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int gather(EdgeFunction function, int[] targets, double[] values, int count) {
    try {
      return (int) gather.invokeExact(function, targets, values, count);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int pull(EdgeFunction function, ListBatch batch, long[] frontier) {
    try {
      return (int) pull.invokeExact(function, batch, frontier);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long pullInPlace(EdgeFunction function, InPlaceLists lists, long[] frontier) {
    try {
      return (long) pullInPlace.invokeExact(function, lists, frontier);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long pullPacked(EdgeFunction function, InPlaceLists lists, long[] frontier) {
    try {
      return (long) pullPacked.invokeExact(function, lists, frontier);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int sumSome(EdgeFunction function, ListBatch batch, long[] frontier, double[] sums) {
    try {
      return (int) sumSome.invokeExact(function, batch, frontier, sums);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int sumAll(EdgeFunction function, ListBatch batch, double[] sums) {
    try {
      return (int) sumAll.invokeExact(function, batch, sums);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  long sumInPlace(EdgeFunction function, InPlaceLists lists) {
    try {
      return (long) sumInPlace.invokeExact(function, lists);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  /** Other languages throw checked exceptions freely, and workers would not wait for each other. */
  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException e ? e : new UndeclaredThrowableException(thrown);
  }

  /** Returns null where classes are not files: the loops are then shared, and only slower. */
  private static byte @Nullable [] template() {
    try (InputStream in = Loops.class.getResourceAsStream("Template.class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }
}
