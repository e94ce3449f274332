package dev.varve.query.engine;

import static java.util.Objects.requireNonNull;

import dev.varve.query.EdgeFunction;
import dev.varve.query.ListFunction;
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
  private final MethodHandle sum;
  private final MethodHandle sumRange;
  private final MethodHandle visitLists;
  private final MethodHandle listeners;
  private final MethodHandle scatter;

  private final MethodHandle sendWeighted;
  private final MethodHandle sift;
  private final MethodHandle gather;
  private final MethodHandle pull;
  private final MethodHandle addSome;
  private final MethodHandle addAll;

  private Loops(MethodHandles.Lookup copy) throws IllegalAccessException {
    Map<String, MethodHandle> loops = new HashMap<>();
    for (Method method : copy.lookupClass().getDeclaredMethods()) {
      loops.put(method.getName(), copy.unreflect(method));
    }
    visit = requireNonNull(loops.get("visit"));
    visitRange = requireNonNull(loops.get("visitRange"));
    filter = requireNonNull(loops.get("filter"));
    sum = requireNonNull(loops.get("sum"));
    sumRange = requireNonNull(loops.get("sumRange"));
    visitLists = requireNonNull(loops.get("visitLists"));
    listeners = requireNonNull(loops.get("listeners"));
    scatter = requireNonNull(loops.get("scatter"));

    sendWeighted = requireNonNull(loops.get("sendWeighted"));
    sift = requireNonNull(loops.get("sift"));
    gather = requireNonNull(loops.get("gather"));
    pull = requireNonNull(loops.get("pull"));
    addSome = requireNonNull(loops.get("addSome"));
    addAll = requireNonNull(loops.get("addAll"));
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

  void visitLists(ListFunction function, Cursor cursor, int count) {
    try {
      visitLists.invokeExact(function, cursor, count);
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

  void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    try {
      scatter.invokeExact(function, sources, count, values);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void sendWeighted(EdgeFunction function, Pieces pieces, Outbox outbox) {
    try {
      sendWeighted.invokeExact(function, pieces, outbox);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int sift(EdgeFunction function, int[] targets, double[] values, int count) {
    try {
      return (int) sift.invokeExact(function, targets, values, count);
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

  int pull(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken) {
    try {
      return (int) pull.invokeExact(function, pieces, frontier, woken);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  int addSome(EdgeFunction function, Pieces pieces, long[] frontier, double[] sums) {
    try {
      return (int) addSome.invokeExact(function, pieces, frontier, sums);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  void addAll(EdgeFunction function, Pieces pieces, double[] sums) {
    try {
      addAll.invokeExact(function, pieces, sums);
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
