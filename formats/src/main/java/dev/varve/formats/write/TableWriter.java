package dev.varve.formats.write;

import dev.varve.core.Key;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;

/**
 * Writes a table cell by cell, row after row. Numbers read back exactly. A failure to write is an
 * {@link java.io.UncheckedIOException}.
 */
public interface TableWriter {
  /**
   * Starts a table. If it is {@code verbatim}, CSV keys that look like formulas stay as they are.
   */
  static TableWriter open(
      OutputFormat format, OutputStream out, List<Heading> columns, boolean verbatim) {
    return switch (format) {
      case TSV -> DelimitedWriter.open(out, columns, '\t', false);
      case CSV -> DelimitedWriter.open(out, columns, ',', !verbatim);
      case JSONL -> JsonLinesWriter.open(out, columns);
      case PARQUET -> ParquetWriter.open(out, columns);
      case MTX, GRAPHML -> throw new IllegalArgumentException(format + " does not hold tables");
    };
  }

  /** Starts a table for people to read: columns lined up, control characters escaped. */
  static TableWriter forTerminal(OutputStream out, List<Heading> columns) {
    return new TerminalWriter(out, columns);
  }

  /** Writes a key. */
  default void key(Key key) {
    switch (key) {
      case Key.Int(long value) -> integer(value);
      case Key.Text(String value) -> text(value);
    }
  }

  /** Writes an integer. */
  void integer(long value);

  /** Writes a number, which may be infinite. */
  void number(double value);

  /** Writes users' text. */
  void text(String value);

  /** Writes a word of the program's own, such as a sign, which needs no guarding. */
  default void word(String value) {
    text(value);
  }

  /**
   * Writes an event's time as ISO 8601, in UTC. It is whole microseconds, in the years 0 to 9999.
   */
  default void time(Instant time) {
    word(time.toString());
  }

  /** Leaves a cell of an optional column without a value. */
  default void empty() {
    word("");
  }

  /** Passes the rows so far on to the stream, if the format allows. */
  default void flush() {
    finish();
  }

  /** Ends the row, which must have had a cell for each column. */
  void endRow();

  /** Writes what is left and flushes. The stream stays open. */
  void finish();
}
