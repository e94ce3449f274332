package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import java.io.IOException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines: an object or an array for each edge, and an object with just a "vertex" and perhaps
 * an "op" for a vertex. Values that are spread over lines, or gathered in one array, are read too,
 * but then a syntax error cannot be skipped.
 */
public final class JsonSource implements RowSource {
  private final Lines lines;
  private final ReadOptions options;
  private final Notes notes;
  private final JsonEdge edge;
  private final ChangeEvents events;
  private final JsonRow row = new JsonRow();
  private final @Nullable JsonParser document;
  private final PartShape shape;

  private boolean pending;
  private boolean paused;
  private boolean gathered;
  private long line;

  private JsonSource(Lines lines, Lines head, boolean oneALine, ReadOptions options, Notes notes)
      throws IOException {
    this.lines = lines;
    this.options = options;
    this.notes = notes;
    JsonSample sample = new JsonSample(head.again(), oneALine);
    edge = new JsonEdge(options, sample, notes);
    events = new ChangeEvents(options, sample, notes);
    document = oneALine ? null : JsonRow.parser(lines.rest());
    shape = readFirstRow();
  }

  private PartShape readFirstRow() throws IOException {
    while (true) {
      try {
        pending = next(null);
        if (!pending) {
          return PartShape.silent(Format.JSON_LINES, "no rows");
        } else if (ChangeEvents.isEvent(row.payload())) {
          return events.shape(row.payload(), line);
        } else if (!row.isNull()) {
          requireNoHeader();
          edge.fit(row.payload(), false);
          return new PartShape(
              Format.JSON_LINES,
              edge.describe(row.payload(), line),
              false,
              edge.hasWeight() || options.weight() != null,
              line);
        }
      } catch (Fault fault) {
        String cause = String.valueOf(fault.getMessage());
        if (!fault.skippable() || !options.skipBadRows()) {
          throw fault.line() > 0 ? fault : Fault.atLine(Math.max(1, line), cause);
        }
        notes.skipped(place() + ": " + cause);
      }
    }
  }

  /**
   * Arrays are read by position, so a first one with the names of columns would pass for an edge.
   */
  private void requireNoHeader() {
    JsonRow first = row.payload();
    if (first.names().isEmpty()
        && !Boolean.FALSE.equals(options.header())
        && ColumnNames.usual(IntStream.range(0, first.width()).mapToObj(first::text).toList())
            != null) {
      throw Fault.ofRow(
          "the array names columns, but arrays are read by position; skip it with --on-error skip, or say --no-header if it is an edge");
    }
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  public static @Nullable RowSource open(Lines lines, Lines head, ReadOptions options, Notes notes)
      throws IOException {
    for (Lines first = head.again(); first.next(); ) {
      if (!isComment(first)) {
        String text = first.text().strip();
        boolean opensArray = text.startsWith("[") && "[{]".contains(secondMark(text));
        boolean opensObject = !text.endsWith("}") && (text.equals("{") || text.endsWith(","));
        return new JsonSource(lines, head, !opensArray && !opensObject, options, notes);
      }
    }
    return head.isComplete() ? new JsonSource(lines, head, true, options, notes) : null;
  }

  private static String secondMark(String line) {
    String rest = line.substring(1).stripLeading();
    return rest.substring(0, Math.min(1, rest.length()));
  }

  private static boolean isComment(Lines lines) {
    int first = lines.firstByte();
    return first == -1 || first == '#' || first == '/' || first == '`';
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    while (sink.room() > 0) {
      if (!pending && !next(sink)) {
        return paused;
      }
      pending = false;
      if (ChangeEvents.isEvent(row.payload())) {
        events.deliver(row.payload(), sink);
      } else if (!row.isNull()) {
        edge.fit(row.payload(), false);
        edge.deliver(row.payload(), sink);
      }
      if (sink.wantsUnstored() && !row.isNull()) {
        sink.unstored(row.payload().hash());
      }
    }
    return true;
  }

  /** Reads the next row, and returns false at the end or if the input has paused. */
  private boolean next(@Nullable EdgeSink sink) throws IOException {
    try {
      if (document != null) {
        return nextInDocument(document);
      }
      do {
        paused = sink != null && sink.holdsRows() && lines.paused();
        if (paused || !lines.next()) {
          return false;
        }
      } while (isComment(lines));
      line = lines.number();
      row.readLine(lines, options, notes);
      return true;
    } catch (JsonProcessingException e) {
      String cause = JsonRow.malformed(e);
      if (document == null) {
        throw Fault.ofRow(cause);
      }
      line = document.currentLocation().getLineNr();
      throw Fault.ofFile(cause);
    }
  }

  private boolean nextInDocument(JsonParser parser) throws IOException {
    JsonToken token = parser.nextToken();
    if (token == JsonToken.START_ARRAY && !gathered) {
      gathered = true;
      token = parser.nextToken();
    }
    if (token == JsonToken.END_ARRAY) {
      if (parser.nextToken() != null) {
        throw Fault.atLine(parser.currentLocation().getLineNr(), "something follows the array");
      }
      return false;
    }
    line = parser.currentTokenLocation().getLineNr();
    if (token != null) {
      row.read(parser);
    }
    return token != null;
  }

  @Override
  public String place() {
    return "line " + Math.max(1, line);
  }
}
