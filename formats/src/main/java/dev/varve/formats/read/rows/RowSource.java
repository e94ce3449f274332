package dev.varve.formats.read.rows;

import dev.varve.formats.read.text.Fault;
import java.io.Closeable;
import java.io.IOException;

/** The rows of one part, in one format. */
public interface RowSource extends Closeable {
  PartShape shape();

  /**
   * Hands rows to {@code sink} until it is full or the input pauses, and returns false at the end.
   * After a {@link Fault#ofRow} it may be called again, and goes on with the next row.
   */
  boolean read(EdgeSink sink) throws IOException;

  /** Returns where the current row is, such as "line 7". */
  String place();

  @Override
  default void close() throws IOException {}
}
