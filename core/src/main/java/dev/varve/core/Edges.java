package dev.varve.core;

import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import org.jspecify.annotations.Nullable;

/**
 * Edges as columns, for {@link Batch#addAll(Edges)}. The arrays are not copied, and all have one
 * length.
 *
 * <pre>{@code
 * batch.addAll(Edges.of(payers, payees).times(micros).kinds(kinds).weights(amounts));
 * }</pre>
 */
public final class Edges {
  private final int size;
  private final Ends ends;
  private double @Nullable [] weights;
  private long @Nullable [] times;
  private String @Nullable [] kinds;

  private sealed interface Ends {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Integers(long[] sources, long[] targets) implements Ends {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Texts(String[] sources, String[] targets) implements Ends {}

  private Edges(Ends ends, int sources, int targets) {
    this.ends = ends;
    size = sources;
    requireLength(targets, "targets");
  }

  /** Returns an edge from each of {@code sources} to the target at the same index. */
  public static Edges of(long[] sources, long[] targets) {
    return new Edges(new Integers(sources, targets), sources.length, targets.length);
  }

  /** Returns an edge from each of {@code sources} to the target at the same index. */
  public static Edges of(String[] sources, String[] targets) {
    return new Edges(new Texts(sources, targets), sources.length, targets.length);
  }

  /** Gives each edge a finite weight. */
  public Edges weights(double[] weights) {
    requireLength(weights.length, "weights");
    this.weights = weights;
    return this;
  }

  /** Gives each edge a time, in microseconds since the Unix epoch. */
  public Edges times(long[] micros) {
    requireLength(micros.length, "times");
    times = micros;
    return this;
  }

  /** Gives each edge a kind. The empty text is none. */
  public Edges kinds(String[] kinds) {
    requireLength(kinds.length, "kinds");
    this.kinds = kinds;
    return this;
  }

  void appendTo(Batch batch, Updates updates) {
    for (int i = 0; i < size; i++) {
      try {
        check(i);
      } catch (BadInputException e) {
        throw new BadInputException("the edge at index " + i + ": " + e.getMessage(), e);
      }
    }
    updates.reserve(size);
    for (int i = 0; i < size; i++) {
      if (times != null) {
        updates.at(times[i]);
      }
      if (kinds != null) {
        updates.kind(kinds[i]);
      }
      switch (ends) {
        case Integers(long[] sources, long[] targets) -> batch.add(sources[i], targets[i]);
        case Texts(String[] sources, String[] targets) -> batch.add(sources[i], targets[i]);
      }
      if (weights != null) {
        updates.weighLast(weights[i]);
      }
    }
  }

  private void check(int edge) {
    if (weights != null) {
      Updates.requireFinite(weights[edge]);
    }
    if (times != null) {
      Times.of(times[edge]);
    }
    if (kinds != null) {
      EventColumns.requireKind(kinds[edge]);
    }
    if (ends instanceof Texts(String[] sources, String[] targets)) {
      KeyText.requireKey(sources[edge]);
      KeyText.requireKey(targets[edge]);
    }
  }

  private void requireLength(int length, String what) {
    if (length != size) {
      throw new BadInputException("there are " + size + " sources but " + length + " " + what);
    }
  }
}
