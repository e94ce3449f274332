package dev.varve.query;

import dev.varve.core.Key;
import dev.varve.query.result.RunResult;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values that an algorithm found, by key. Any thread may read them, also after the snapshot and
 * the store are closed. Closing gives their memory back at once; otherwise the collector does.
 */
public sealed interface Result extends AutoCloseable permits RunResult {
  /** What the values are. */
  enum Kind {
    /** Whole numbers, or infinity. */
    INTEGER,
    /** Any numbers. */
    REAL,
    /** Labels. The number that goes with one is how many vertices share it. */
    KEY
  }

  /**
   * One vertex of a result.
   *
   * @param label null unless the kind is {@link Kind#KEY}
   */
  record Entry(Key vertex, double value, @Nullable Key label) {
    /** Returns the label, or else the value so that it reads back exactly; infinity is "inf". */
    public String text() {
      if (label != null) {
        return label.toString();
      } else if (Double.isInfinite(value)) {
        return value > 0 ? "inf" : "-inf";
      }
      boolean whole = value == Math.rint(value) && Math.abs(value) <= 0x1p53;
      return whole ? Long.toString((long) value) : Double.toString(value);
    }
  }

  /** Returns what the values are. */
  Kind kind();

  /** Returns the number of entries that {@link #forEach} visits. */
  int size();

  /** Tells whether a vertex is among them. */
  default boolean contains(long vertex) {
    return contains(Key.of(vertex));
  }

  /** Tells whether a vertex is among them. */
  default boolean contains(String vertex) {
    return contains(Key.of(vertex));
  }

  /** Tells whether a vertex is among them. */
  boolean contains(Key vertex);

  /** Returns the entry of a vertex. */
  default Entry get(long vertex) {
    return get(Key.of(vertex));
  }

  /** Returns the entry of a vertex. */
  default Entry get(String vertex) {
    return get(Key.of(vertex));
  }

  /** Returns the entry of a vertex, or throws {@link dev.varve.core.NotFoundException}. */
  Entry get(Key vertex);

  /** Returns the value of a vertex. */
  default double value(long vertex) {
    return get(Key.of(vertex)).value();
  }

  /** Returns the value of a vertex. */
  default double value(String vertex) {
    return get(Key.of(vertex)).value();
  }

  /** Returns the value of a vertex. */
  default double value(Key vertex) {
    return get(vertex).value();
  }

  /**
   * Returns the entries with the greatest values. Ties go to the smaller key, and unreachable
   * vertices come last. Of labels it returns the most common ones, each with one of its vertices.
   */
  List<Entry> top(int count);

  /** Visits the entries one at a time, in no particular order unless the algorithm names one. */
  void forEach(Consumer<? super Entry> action);

  /**
   * Returns a page of the entries: at most {@code count} from place {@code from} in forEach's
   * order.
   */
  List<Entry> entries(int from, int count);

  /** Streams the entries to a TSV file with the columns {@code vertex} and {@code value}. */
  void writeTo(Path file);

  /**
   * Returns the same values on the Java heap, to be closed apart from this. For a watch's result
   * that takes no time.
   */
  Result copy();

  /**
   * Returns what differs from an earlier result, or all entries if there is none. Both must be open
   * while that is read.
   */
  Changes changesSince(@Nullable Result earlier);

  /** Returns how the run went. It stays available after {@link #close}. */
  Summary summary();

  @Override
  void close();
}
