package dev.varve.formats.read.table;

import dev.varve.formats.read.rows.EdgeSink;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of a table, in one format. */
public interface Rows extends Closeable {
  /**
   * Returns the next row, which lasts until the next call. Returns null at the end, or if the input
   * {@code mayPause} and does.
   */
  @Nullable Row next(boolean mayPause) throws IOException;

  /** Tells whether the last null was the end. */
  boolean hasEnded();

  /** Hands over the rows that come next, for as long as they are plain and the sink has room. */
  default void readPlain(EdgeSink sink) {}

  /** Returns what reads one more line of the same form, if the rows are lines without a header. */
  default Optional<LineForm> form() {
    return Optional.empty();
  }

  /** Is called at the end. */
  default void finish(EdgeSink sink) {}

  /** Returns where the current row is, such as "line 7". */
  String place();

  @Override
  default void close() throws IOException {}
}
