package dev.varve.formats.read.table;

import static dev.varve.formats.read.columns.Columns.NONE;
import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Combine;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.rows.LineSource;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.table.TableLayout.Keys;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Edge lists and CSV files. The plainest rows are left to {@link PlainRows}. */
public final class TableSource extends LineSource {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totale");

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
  private final Operations operations;
  private boolean begun;
  private Fields row;
  private int firstColumn;
  private long rowLine;
  private long rows;

  public TableSource(Lines lines, TableLayout layout, ReadOptions options, Notes notes) {
    super(lines);
    this.layout = layout;
    this.options = options;
    this.notes = notes;
    columns = layout.columns();
    operations = layout.marks().ops().reader(options);
    comments = new Comments(options.comments());
    delimited = new Fields(layout.delimiter());
    row = delimited;
    header = layout.headerLine().getBytes(UTF_8);
    undoesFormulas =
        !options.verbatim() && (layout.delimiter() == ',' || layout.delimiter() == ';');
    plainRows = PlainRows.suits(layout, options) ? new PlainRows(layout, header, options) : null;
  }

  @Override
  public PartShape shape() {
    return layout.shape();
  }

  @Override
  protected void readAhead(EdgeSink sink) {
    rowLine = 0;
    if (!begun) {
      begun = true;
      sink.times().reader().expect(layout.time().sample());
      sink.expectKeys(layout.sample().hasText(), layout.sample().quotesNumbers());
    }
    if (plainRows != null
        && lines.number() + 1 >= Math.max(layout.firstLine(), layout.sample().unitsLine() + 1)
        && sink.takesBulk()) {
      rows += plainRows.read(lines, sink);
    }
  }

  @Override
  protected void readLine(EdgeSink sink) throws IOException {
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
        && layout.sample().keys() == Keys.NUMBERS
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
    delimited.splitPlain(
        lines,
        layout.marks().attributes() ? Attributes.start(lines, layout.delimiter()) : lines.end());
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
            && switch (layout.sample().keys()) {
              case NUMBERS ->
                  named && Double.isNaN(Numbers.decimal(delimited.text(0).substring(1)));
              case TEXT -> layout.delimiter() != Fields.BLANKS || delimited.text(1).startsWith("#");
              case HASHTAGS -> true;
            };
    if (row) {
      notes.once(
          "lines that start with # or % and look like rows are rows; --comments '#%' skips them");
    } else if (fits && layout.sample().keys() != Keys.NUMBERS && startsWithNewKey()) {
      throw Fault.ofFile(
          "the line may be a comment, or a row whose key starts with "
              + (char) lines.firstByte()
              + "; say --comments none if it is a row, or else --comments '#%'");
    } else if (fits && layout.sample().keys() != Keys.NUMBERS) {
      notes.once("lines that start with # or % are comments; --comments none reads them as rows");
    }
    return !row;
  }

  /** Tells whether a line has the marks of a row, and is not one that was commented out. */
  private boolean startsWithNewKey() {
    Set<String> seen = layout.sample().seen();
    return !seen.contains(delimited.text(0).substring(1))
        && (seen.contains(delimited.text(1))
            || lines.text().endsWith("}")
            || Weights.isNumber(
                delimited.text(columns.weight() == NONE ? delimited.count() : columns.weight())));
  }

  private void readRow(Fields fields, String attributes, EdgeSink sink) {
    OpColumn ops = layout.marks().ops();
    boolean leadingSign = layout.marks().leadingSign();
    boolean signed =
        (leadingSign || ops.column() != 0)
            && fields.startsWithSign(!layout.names().isEmpty() && !leadingSign);
    int first = signed || leadingSign ? 1 : 0;
    row = fields;
    firstColumn = first;
    requireEdge(fields, first);
    ops.requireNoRemoval(layout.names(), column -> fields.text(first + column));
    boolean remove = signed ? fields.is(0, '-') : removes(fields);
    fields.dropTrailingComment(
        first + Math.max(2, Math.max(columns.source(), columns.target()) + 1));
    boolean lateWeight = requireWidth(fields, first, remove);
    if (layout.marks().type() != NONE) {
      readType(fields.text(first + layout.marks().type()), sink);
    }
    key(SOURCE, fields, first + columns.source(), sink);
    key(TARGET, fields, first + columns.target(), sink);
    String attribute = Attributes.weight(attributes, options);
    layout
        .time()
        .read(
            fields, remove && skipsWeight(fields, first) ? first - 1 : first, remove, sink.times());
    if (columns.kind() != NONE) {
      sink.kinds().read(fields, first + columns.kind(), undoesFormulas);
    }
    if (remove) {
      sink.edge(true);
    } else if (columns.weight() != NONE && layout.marks().events()) {
      sink.addEvent(weight(fields, first + columns.weight()));
    } else if (columns.weight() != NONE || lateWeight) {
      sink.add(weight(fields, first + (lateWeight ? 2 : columns.weight())));
    } else if (attribute != null) {
      sink.add(layout.weights().read(attribute));
    } else {
      sink.edge(false);
    }
  }

  /** Without a header, a removal may end in its time where other rows have a weight before that. */
  private boolean skipsWeight(Fields fields, int first) {
    return layout.names().isEmpty()
        && columns.weight() == columns.time() - 1
        && fields.count() == first + columns.time()
        && TimeReader.looksLikeTime(fields.text(fields.count() - 1));
  }

  /** A row of plain fields must give what {@link PlainRows} would. */
  @Override
  protected void tellUnstored(EdgeSink sink) {
    if (layout.marks().attributes()) {
      super.tellUnstored(sink);
      return;
    }
    int ignoredWeight = options.combine() == Combine.COUNT ? columns.weight() : NONE;
    for (int field = firstColumn; field < row.count(); field++) {
      if (!columns.uses(field - firstColumn) || field - firstColumn == ignoredWeight) {
        sink.unstored(Hashes.text(row.bytes(), row.from(field), row.to(field)));
      }
    }
  }

  private boolean removes(Fields fields) {
    int column = layout.marks().leadingSign() ? 0 : layout.marks().ops().column();
    if (column == NONE) {
      return options.delete();
    }
    String sign = fields.text(column);
    if (layout.preamble().dynamic()) {
      return sign.startsWith("-") || options.delete();
    }
    return operations.removes(sign);
  }

  static boolean isTotal(String key) {
    return key.length() > 2 && key.length() < 14 && TOTALS.contains(ColumnNames.plain(key));
  }

  /** Refuses a row of units under the header, and one of totals among numbers. */
  private void requireEdge(Fields fields, int first) {
    boolean units = rowLine == layout.sample().unitsLine();
    int source = first + columns.source();
    if (units
        || (!layout.sample().hasText()
            && !options.textKeys()
            && fields.natural(source) < 0
            && isTotal(fields.text(source)))) {
      throw Fault.ofRow(
          "the row looks like "
              + (units ? "units" : "totals")
              + "; say --on-error skip, or --keys text if it is an edge");
    }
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
    if (!options.columns().isEmpty() && layout.delimiter() == Fields.BLANKS) {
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
              + " is empty"
              + (layout.names().isEmpty()
                  ? "; if tabs only line up the columns, say --delimiter space"
                  : ""));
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
  protected boolean finish(EdgeSink sink) {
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
