package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.plain.PlainLines;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.table.LineForm;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Reads the messages of a stream, each of which is an input of its own. Most are one row that has
 * the form of the one before, and those take its columns and need no judging.
 */
public final class MessageReader {
  private static final int STEPS_AT_ONCE = 1 << 16;

  /** The first byte of a record that a schema registry describes. */
  private static final byte CONFLUENT_MARK = 0;

  private record Last(LineForm form, PlainLines.Parser parser, Fields row, EdgeSink sink) {}

  private final String name;
  private final ReadOptions options;
  private final long mostUpdates;
  private @Nullable Last last;

  /** {@code name} is what a refusal calls a message. */
  public MessageReader(String name, ReadOptions options, long mostUpdates) {
    this.name = name;
    this.options = options;
    this.mostUpdates = mostUpdates;
  }

  /** Fills a batch with the updates of a message, which are none if that is null. */
  public Updates read(byte @Nullable [] message, Batch batch) {
    Updates updates = Updates.of(batch.clear());
    if (message == null || (last != null && readLikeLast(last, message, updates))) {
      return updates;
    } else if (message.length > Integer.BYTES && message[0] == CONFLUENT_MARK && message[1] == 0) {
      throw new BadInputException(
          name
              + " is in the framing of Confluent's Schema Registry, which is not read; have it"
              + " written as plain JSON, as Kafka Connect's JsonConverter does");
    }
    batch.clear();
    try (EdgeReader reader = EdgeReader.of(message, name, options)) {
      while (reader.read(batch, STEPS_AT_ONCE)) {
        if (batch.size() > mostUpdates) {
          throw new TooLargeException("it has more updates than fit one commit");
        }
      }
      last =
          reader.rows() != 1
              ? null
              : reader
                  .form()
                  .map(
                      form ->
                          new Last(
                              form,
                              form.parser(),
                              form.reader().sample().rows().getFirst(),
                              reader.sink()))
                  .orElse(null);
    }
    return updates;
  }

  private static boolean readLikeLast(Last last, byte[] message, Updates into) {
    int end = Lines.lineEnd(message, 0, message.length);
    boolean isOneLine =
        end > 0
            && (end >= message.length - 1
                || (end == message.length - 2 && message[end + 1] == '\n'));
    try {
      PlainLines.Parser parser = last.parser;
      if (!isOneLine
          || message[0] < 0
          || !Utf8.isValid(message, 0, end)
          || parser.split(message, 0, end) != end) {
        return false;
      }
      Fields cells = parser.cells();
      if (!isAlike(cells, last.row, last.form.reader().columns())
          || (last.form.reader().sample().style() == Sample.Style.PLACES && isHeader(cells))) {
        return false;
      }
      last.sink.start(into, 1);
      last.form.reader().read(new Row(cells, last.form.reader()), last.sink);
      return true;
    } catch (Fault unlike) {
      last.sink.dropRow();
      return false;
    }
  }

  /**
   * Tells whether two rows have numbers in the same cells, times of one size, and no key such as
   * 2.0.
   */
  private static boolean isAlike(Fields one, Fields other, ColumnRoles columns) {
    boolean alike = one.count() == other.count();
    for (int i = 0; alike && i < one.count(); i++) {
      boolean isKey = i == columns.of(Role.SOURCE) || i == columns.of(Role.TARGET);
      alike =
          one.isNull(i) == other.isNull(i)
              && (one.to(i) > one.from(i)) == (other.to(i) > other.from(i))
              && (one.isNull(i)
                  || one.to(i) == one.from(i)
                  || (isKey
                      ? WholeKeys.value(one.bytes(), one.from(i), one.to(i)) == WholeKeys.NONE
                          && (digits(one, i) > 0) == (digits(other, i) > 0)
                      : i == columns.of(Role.TIME)
                          ? digits(one, i) == digits(other, i)
                          : (digits(one, i) > 0) == (digits(other, i) > 0)));
    }
    return alike;
  }

  /** Counts the digits that a cell starts with. */
  private static int digits(Fields row, int cell) {
    int at = row.from(cell);
    while (at < row.to(cell) && Numbers.isDigit(row.bytes()[at])) {
      at++;
    }
    return at - row.from(cell);
  }

  private static boolean isHeader(Fields cells) {
    return digits(cells, cells.count() - 1) == 0 && ColumnNames.anyEnds(cells.texts()) != null;
  }
}
