package dev.varve.formats.read;

import static dev.varve.formats.read.EdgeSink.SOURCE;
import static dev.varve.formats.read.EdgeSink.TARGET;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.Printable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines: an object or an array for each edge, and an object with just a "vertex" and perhaps
 * an "op" for a vertex. Values that are spread over lines, or gathered in one array, are read too,
 * but then a syntax error cannot be skipped.
 */
final class JsonSource implements RowSource {
  private final Lines lines;
  private final ReadOptions options;
  private final Notes notes;
  private final Weights weights;
  private final JsonRow row = new JsonRow();
  private final @Nullable JsonParser document;
  private final Shape shape;
  private List<String> names = List.of();
  private Columns columns = new Columns(0, 1, Columns.NONE);
  private int signColumn = Columns.NONE;

  /** Whether the row is of one vertex, whose key is in the source's column. */
  private boolean ofVertex;

  private boolean pending;
  private boolean paused;
  private boolean gathered;
  private long line;

  private JsonSource(Lines lines, boolean oneALine, ReadOptions options, Notes notes)
      throws IOException {
    this.lines = lines;
    this.options = options;
    this.notes = notes;
    weights = Weights.of(options);
    document = oneALine ? null : JsonRow.parser(lines.rest());
    readFirstRow();
    shape =
        pending
            ? new Shape(
                Format.JSON_LINES,
                ofVertex ? "starting with a vertex" : columns.describe(names, row.width()),
                false,
                columns.weight() != Columns.NONE,
                line)
            : Shape.silent(Format.JSON_LINES, "no rows");
  }

  private void readFirstRow() throws IOException {
    while (true) {
      try {
        pending = next(null);
        if (pending) {
          findColumns();
        }
        return;
      } catch (Fault fault) {
        String cause = String.valueOf(fault.getMessage());
        if (!fault.skippable() || !options.skipBadRows) {
          throw fault.line() > 0 ? fault : Fault.atLine(Math.max(1, line), cause);
        }
        notes.skipped(place() + ": " + cause);
      }
    }
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  static @Nullable RowSource open(Lines lines, Lines head, ReadOptions options, Notes notes)
      throws IOException {
    for (Lines first = head.again(); first.next(); ) {
      if (!isComment(first)) {
        String text = first.text().strip();
        boolean opensArray = text.startsWith("[") && "[{]".contains(secondMark(text));
        boolean opensObject = !text.endsWith("}") && (text.equals("{") || text.endsWith(","));
        return new JsonSource(lines, !opensArray && !opensObject, options, notes);
      }
    }
    return head.isComplete() ? new JsonSource(lines, true, options, notes) : null;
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
  public Shape shape() {
    return shape;
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    while (sink.room() > 0) {
      if (!pending && !next(sink)) {
        return paused;
      }
      pending = false;
      findColumns();
      deliver(sink);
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
      String message = String.valueOf(e.getOriginalMessage());
      int detail = message.indexOf(" (start marker");
      String cause =
          "malformed JSON: " + Printable.of(detail < 0 ? message : message.substring(0, detail));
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

  /** Objects may have their members in any order, so the columns are found anew if it changes. */
  private void findColumns() {
    if (!row.names().isEmpty() && row.names().equals(names)) {
      return;
    }
    List<String> found = List.copyOf(row.names());
    boolean vertex = found.contains("vertex") && List.of("vertex", "op").containsAll(found);
    try {
      if (vertex) {
        columns = new Columns(found.indexOf("vertex"), found.indexOf("vertex"), Columns.NONE);
      } else if (found.isEmpty()) {
        columns = arrayColumns();
      } else if (options.columns.isEmpty()
          && ColumnNames.usual(found) == null
          && ColumnNames.likely(found) == null) {
        throw Fault.ofRow("the object has no source or no target; --columns names other members");
      } else {
        columns = objectColumns(found);
      }
    } catch (Fault fault) {
      throw Fault.ofRow(String.valueOf(fault.getMessage()));
    }
    names = found;
    ofVertex = vertex;
    signColumn = ColumnNames.indexOf(found, "op");
  }

  private Columns objectColumns(List<String> found) {
    boolean removal = row.text(ColumnNames.indexOf(found, "op")).equals("-");
    if (removal
        && options.columns.size() == 3
        && ColumnNames.indexOf(found, options.columns.get(2)) < 0) {
      return Columns.of(found, new ReadOptions().columns(options.columns.subList(0, 2)), line);
    }
    return Columns.of(found, options, line);
  }

  private Columns arrayColumns() {
    if (!options.columns.isEmpty()) {
      return Columns.stated(List.of(), options, line);
    }
    return new Columns(0, 1, row.isNumber(2) ? 2 : Columns.NONE);
  }

  private void deliver(EdgeSink sink) {
    boolean remove =
        row.isAbsent(signColumn) ? sink.deletes() : Signs.removes(row.text(signColumn));
    remove = row.sign() == 0 ? remove : row.sign() == '-';
    row.key(SOURCE, columns.source(), sink);
    if (ofVertex) {
      sink.vertex(remove);
      return;
    }
    row.key(TARGET, columns.target(), sink);
    if (remove || columns.weight() == Columns.NONE) {
      sink.edge(remove);
    } else {
      sink.add(weights.read(row.text(columns.weight())));
    }
  }

  @Override
  public String place() {
    return "line " + Math.max(1, line);
  }
}
