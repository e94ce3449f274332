package dev.varve.formats.read;

import static dev.varve.formats.read.Columns.NONE;
import static dev.varve.formats.read.EdgeSink.SOURCE;
import static dev.varve.formats.read.EdgeSink.TARGET;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.TableLayout.Keys;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Edge lists and CSV files. The plainest rows are left to {@link PlainRows}. */
final class TableSource extends LineSource {
  private final TableLayout layout;
  private final Columns columns;
  private final ReadOptions options;
  private final Notes notes;
  private final Comments comments;
  private final Fields delimited;
  private final Fields spaced = new Fields(Fields.BLANKS);
  private final byte[] header;
  private final boolean undoesFormulas;
  private final @Nullable PlainRows plainRows;
  private long rowLine;
  private long rows;

  TableSource(Lines lines, TableLayout layout, ReadOptions options, Notes notes) {
    super(lines);
    this.layout = layout;
    this.options = options;
    this.notes = notes;
    columns = layout.columns();
    comments = new Comments(options.comments);
    delimited = new Fields(layout.delimiter());
    header = layout.headerLine().getBytes(UTF_8);
    undoesFormulas = !options.verbatim && (layout.delimiter() == ',' || layout.delimiter() == ';');
    plainRows = PlainRows.suits(layout, options) ? new PlainRows(layout, header) : null;
  }

  @Override
  public Shape shape() {
    return layout.shape();
  }

  @Override
  void readAhead(EdgeSink sink) {
    rowLine = 0;
    if (plainRows != null && lines.number() + 1 >= layout.firstLine() && sink.takesBulk()) {
      rows += plainRows.read(lines, sink);
    }
  }

  @Override
  void readLine(EdgeSink sink) throws IOException {
    rowLine = lines.number();
    if (isComment() || rowLine < layout.firstLine() || repeatsHeader()) {
      return;
    }
    int end =
        layout.marks().attributes() ? Attributes.start(lines, layout.delimiter()) : lines.end();
    String attributes = end < lines.end() ? Utf8.show(lines.buffer(), end, lines.end()) : "";
    Fields fields = delimited;
    fields.split(lines, end);
    if (fields.count() == 1 && mayUseSpaces()) {
      fields = spaced;
      fields.splitPlain(lines);
    }
    if (fields.count() > 0) {
      rows++;
      readRow(fields, attributes, sink);
    }
  }

  /** Lists of numbers that were edited by hand have spaces in some rows and tabs in others. */
  private boolean mayUseSpaces() {
    return layout.delimiter() == '\t'
        && layout.keys() == Keys.NUMBERS
        && !delimited.isQuoted(0)
        && lines.text().strip().chars().noneMatch(Character::isLetter);
  }

  private boolean repeatsHeader() {
    return header.length > 0
        && Arrays.equals(header, 0, header.length, lines.buffer(), lines.start(), lines.end());
  }

  private boolean isComment() {
    Comments.Verdict verdict = comments.judge(lines);
    if (verdict != Comments.Verdict.EITHER || rowLine < layout.firstLine()) {
      return verdict != Comments.Verdict.ROW;
    }
    delimited.splitPlain(lines);
    boolean named = !layout.names().isEmpty();
    boolean fits =
        (named && lines.text().contains("\""))
            || (delimited.count() >= Math.max(columns.source(), columns.target()) + 1
                && (named
                    ? delimited.count() <= layout.width()
                    : delimited.count() == layout.width()));
    boolean row =
        fits
            && (named || ColumnNames.usual(delimited.texts()) == null)
            && switch (layout.keys()) {
              case NUMBERS ->
                  named && Double.isNaN(Numbers.decimal(delimited.text(0).substring(1)));
              case TEXT -> layout.delimiter() != Fields.BLANKS || delimited.text(1).startsWith("#");
              case HASHTAGS -> true;
            };
    if (row) {
      notes.once(
          "lines that start with # or % and look like rows are rows; --comments '#%' skips them");
    } else if (fits && layout.keys() != Keys.NUMBERS) {
      notes.once("lines that start with # or % are comments; --comments none reads them as rows");
    }
    return !row;
  }

  private void readRow(Fields fields, String attributes, EdgeSink sink) {
    boolean signed =
        fields.startsWithSign(!layout.names().isEmpty() && !layout.marks().leadingSign());
    int first = signed ? 1 : 0;
    boolean remove = signed ? fields.is(0, '-') : removes(fields);
    fields.dropTrailingComment(
        first + Math.max(2, Math.max(columns.source(), columns.target()) + 1));
    boolean lateWeight = requireWidth(fields, first, remove);
    if (layout.marks().type() != NONE) {
      readType(fields.text(first + layout.marks().type()), sink);
    }
    key(SOURCE, fields, first + columns.source(), sink);
    key(TARGET, fields, first + columns.target(), sink);
    String attribute = options.columns.size() == 2 ? null : Attributes.weight(attributes);
    if (remove) {
      sink.edge(true);
    } else if (columns.weight() != NONE || lateWeight) {
      sink.add(weight(fields, first + (lateWeight ? 2 : columns.weight())));
    } else if (attribute != null) {
      sink.add(layout.weights().read(attribute));
    } else {
      sink.edge(false);
    }
  }

  private boolean removes(Fields fields) {
    int column = layout.marks().leadingSign() ? 0 : layout.marks().sign();
    if (column == NONE) {
      return options.delete;
    }
    String sign = fields.text(column);
    if (layout.preamble().dynamic()) {
      return sign.startsWith("-") || options.delete;
    }
    return Signs.removes(sign);
  }

  /**
   * Refuses a row with too many fields, unless it just has a weight where earlier ones had none.
   */
  private boolean requireWidth(Fields fields, int first, boolean remove) {
    int count = fields.count() - first;
    if (count <= layout.mostFields()) {
      return false;
    }
    if (layout.names().isEmpty()
        && columns.weight() == NONE
        && !layout.marks().attributes()
        && Weights.isNumber(fields.text(first + 2))) {
      return !remove;
    }
    if (!options.columns.isEmpty() && layout.delimiter() == Fields.BLANKS) {
      return false;
    }
    throw Fault.ofRow(
        layout.names().isEmpty()
            ? ("the row has %s fields where others have %s; put a value with %s in quotes, or pick"
                    + " the columns with --columns %s")
                .formatted(
                    count,
                    layout.mostFields(),
                    Delimiters.name(layout.delimiter()),
                    columns.weight() == NONE ? "1,2" : "1,2,3")
            : "the row has %s fields but the header has %s; put a value with %s in quotes"
                .formatted(count, layout.mostFields(), Delimiters.name(layout.delimiter())));
  }

  private void readType(String type, EdgeSink sink) {
    boolean undirected = TableSniffer.isUndirected(type);
    if (!undirected && !type.isEmpty() && !type.equalsIgnoreCase("directed")) {
      throw Fault.ofRow("the type " + Printable.quote(type) + " is not Directed or Undirected");
    }
    sink.rowDeclares(type.isEmpty() ? layout.shape().undirected() : undirected);
  }

  private void key(int end, Fields fields, int field, EdgeSink sink) {
    if (layout.delimiter() == '\t'
        && field < fields.count()
        && fields.from(field) == fields.to(field)) {
      throw Fault.ofRow(
          "the "
              + EdgeSink.name(end)
              + " is empty; if tabs only line up the columns, say --delimiter space");
    }
    if (!layout.preamble().bipartite()) {
      sink.key(end, fields, field, undoesFormulas);
    } else {
      sink.sideKey(end, DeclaredSize.index(fields, field, end, Long.MAX_VALUE));
    }
  }

  private double weight(Fields fields, int field) {
    try {
      return layout.weights().read(fields, field);
    } catch (Fault fault) {
      boolean mayBeHeader = rows == 1 && layout.names().isEmpty() && field < fields.count();
      throw mayBeHeader
          ? Fault.ofRow(fault.getMessage() + "; if the row is a header, say --header")
          : fault;
    }
  }

  @Override
  boolean finish(EdgeSink sink) {
    Preamble preamble = layout.preamble();
    if (rows < preamble.edges()) {
      if (preamble.isKonect()) {
        throw DeclaredSize.cutShort(rows, preamble.edges(), "edges", preamble.edgesLine());
      }
      // SNAP's count is only a comment, which stays in samples and in the first of several parts.
      notes.once(
          "warning: line %s speaks of %s edges, but there are %s rows; the file may be cut short"
              .formatted(preamble.edgesLine(), preamble.edges(), rows));
    }
    return false;
  }

  @Override
  public String place() {
    return rowLine > 0 ? "line " + rowLine : super.place();
  }
}
