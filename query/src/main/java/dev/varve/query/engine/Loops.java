package dev.varve.query.engine;

import dev.varve.query.EdgeFunction;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Every loop that calls a function of the algorithm's. A call site that has seen three classes no
 * longer inlines any, so each class of function gets its own copy of {@link PlainLoops}, as a
 * hidden class with its own profile and its own compiled code.
 */
abstract class Loops {
  private static final byte @Nullable [] TEMPLATE = template();

  private static final ClassValue<Loops> COPIES =
      new ClassValue<>() {
        @Override
        protected Loops computeValue(Class<?> function) {
          return TEMPLATE == null ? new PlainLoops() : copy(TEMPLATE);
        }
      };

  static Loops of(Object function) {
    return COPIES.get(function.getClass());
  }

  abstract void visit(IntConsumer action, int[] vertices, int count);

  abstract void visitRange(IntConsumer action, int from, int to);

  /** Keeps the vertices that pass at the front, and returns their number. */
  abstract int filter(IntPredicate test, int[] vertices, int count);

  abstract double sum(IntToDoubleFunction term, int[] vertices, int count);

  abstract double sumRange(IntToDoubleFunction term, int from, int to);

  /** Keeps the vertices that listen at the front, and returns their number. */
  abstract int listeners(EdgeFunction function, int[] vertices, int count);

  /** Finds what each source sends along edges without weights. */
  abstract void scatter(EdgeFunction function, int[] sources, int count, double[] values);

  /** Posts each piece's value to those of its targets to whom it matters. */
  abstract void send(EdgeFunction function, Pieces pieces, double[] values, Outbox outbox);

  /** Scatters along each edge of the pieces, and posts what matters. */
  abstract void sendWeighted(EdgeFunction function, Pieces pieces, Outbox outbox);

  /** Gathers, keeps the targets that wake at the front, and returns their number. */
  abstract int gather(EdgeFunction function, int[] targets, double[] values, int count);

  /** Gathers for each piece's vertex from the frontier, and returns how many it put in woken. */
  abstract int pull(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken);

  /** Like {@link #pull}, with one gather for the sum of a piece. */
  abstract int pullSums(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken);

  /** Like {@link #pullSums}, when all vertices are in the frontier. */
  abstract int pullAllSums(EdgeFunction function, Pieces pieces, int[] woken);

  /** Returns null where classes are not files: the loops are then shared, and only slower. */
  private static byte @Nullable [] template() {
    try (InputStream in = Loops.class.getResourceAsStream("PlainLoops.class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }

  private static Loops copy(byte[] template) {
    try {
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(template, true).lookupClass();
      return (Loops) Objects.requireNonNull(copy.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot copy the loops", e);
    }
  }
}
