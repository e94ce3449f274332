package dev.varve.formats.read.delimited;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.plain.PlainLines;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.table.LineForm;
import dev.varve.formats.read.table.Members;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of an edge list or a CSV file. */
final class DelimitedRows implements Rows {
  private static final Pattern UNIT = Pattern.compile("|\\(.*\\)|\\[.*]|-+");

  private final Lines lines;
  private final LineLayout layout;
  private final Comments comments;
  private final ReadOptions options;
  private final Notes notes;
  private final Splitter splitter;
  private final RowReader reader;

  /** Reads the rows if they end in NetworkX's attributes. */
  private final @Nullable Members members;

  private final PlainLines plain;
  private final List<String> names;
  private final byte[] headerText;
  private final int width;
  private final int source;
  private final boolean keysAreNumbers;

  /** The line under the header that has units, or 0. */
  private final long unitsLine;

  private long line;
  private long rows;
  private boolean ended;

  DelimitedRows(
      Lines lines,
      LineLayout layout,
      Comments comments,
      List<FirstRow> first,
      ReadOptions options,
      Notes notes) {
    this.lines = lines;
    this.layout = layout;
    this.comments = comments;
    this.options = options;
    this.notes = notes;
    splitter = new Splitter(layout.delimiter());
    names = layout.header().names();
    FirstRow header = layout.header().row();
    headerText = header == null ? new byte[0] : header.text().getBytes(UTF_8);
    unitsLine =
        header != null && !options.textKeys() && hasUnits(first) ? first.getFirst().line() : 0;
    List<FirstRow> data = first.subList(unitsLine == 0 ? 0 : 1, first.size());
    List<Fields> cells = data.stream().map(row -> layout.trim(row.cells(), options)).toList();
    long start = header != null ? header.line() : data.isEmpty() ? 1 : data.getFirst().line();
    members =
        names.isEmpty() && data.stream().anyMatch(row -> !row.attributes().isEmpty())
            ? new Members(
                data.stream()
                    .map(row -> Attributes.members(row.cells(), row.attributes()))
                    .toList(),
                start,
                options)
            : null;
    reader =
        members != null
            ? members.reader()
            : new RowReader(
                new Sample(names, cells, Sample.Style.PLACES, start), layout.delimiter(), options);
    width = members != null ? 2 : reader.sample().width();
    source = reader.columns().of(Role.SOURCE);
    keysAreNumbers =
        !cells.isEmpty()
            && !options.textKeys()
            && 2 * cells.stream().filter(row -> WholeKeys.isWhole(row.text(source))).count()
                >= cells.size();
    plain = new PlainLines(lines, options.threads(), () -> new PlainParser(""));
  }

  RowReader reader() {
    return reader;
  }

  /** Tells whether the first row has only cells such as (km), or only words above numbers. */
  private static boolean hasUnits(List<FirstRow> rows) {
    List<String> cells = rows.size() < 2 ? List.of("0") : rows.getFirst().cells().texts();
    return cells.stream().allMatch(UNIT.asMatchPredicate())
        || (cells.size() > 2
            && rows.size() > 3
            && cells.stream().noneMatch(Weights::isNumber)
            && rows.stream().skip(1).allMatch(FirstRow::startsWithNumbers));
  }

  /** Splits the lines that {@link #next} would hand on as they are. */
  private final class PlainParser implements PlainLines.Parser {
    private final Splitter own = new Splitter(layout.delimiter());

    /** For each byte, whether no line may have it; or empty. */
    private final boolean[] foreign;

    PlainParser(String marks) {
      foreign = new boolean[marks.isEmpty() ? 0 : 1 << Byte.SIZE];
      marks.chars().forEach(mark -> foreign[mark] = true);
    }

    @Override
    public int split(byte[] text, int from, int limit) {
      int end =
          comments.mayStart(text[from]) || Splitter.isBlank(text[from])
              ? -1
              : own.splitPlain(text, from, limit);
      for (int at = from; at < end && foreign.length > 0; at++) {
        if (foreign[text[at] & 0xff]) {
          return -1;
        }
      }
      if (end < 0 || repeatsHeader(text, from, end)) {
        return -1;
      }
      Fields cells = layout.trim(own.fields(), options);
      boolean fits = cells.count() == width || (cells.count() < width && !names.isEmpty());
      return fits && cells.sign() == 0 && !(keysAreNumbers && isTotal(cells)) ? end : -1;
    }

    @Override
    public Fields cells() {
      return own.fields();
    }
  }

  @Override
  public void readPlain(EdgeSink sink) {
    line = 0;
    if (members == null
        && lines.number() + 1 >= layout.firstLine()
        && lines.number() >= unitsLine) {
      plain.read(reader, sink);
    }
  }

  @Override
  public @Nullable Row next(boolean mayPause) throws IOException {
    while (!(mayPause && lines.paused())) {
      line = 0;
      ended = !lines.next();
      if (ended) {
        break;
      }
      line = lines.number();
      Row row =
          line < layout.firstLine()
                  || repeatsHeader(lines.buffer(), lines.start(), lines.end())
                  || isComment()
              ? null
              : row();
      if (row != null) {
        return row;
      }
    }
    return null;
  }

  private @Nullable Row row() throws IOException {
    int end = endOfFields();
    Fields cells = end < lines.end() ? splitter.splitLine(lines, end) : splitter.split(lines);
    if (cells.count() == 1
        && layout.delimiter() == '\t'
        && keysAreNumbers
        && lines.text().matches("[-+.\\d ]*")) {
      // Lists that were edited by hand have spaces in some rows and tabs in others.
      cells = new Splitter(Splitter.BLANKS).splitLine(lines);
    }
    if (cells.count() == 0) {
      return null;
    }
    rows++;
    requireEdge(layout.trim(cells, options));
    if (members == null) {
      return new Row(cells, reader);
    }
    lines.requireText();
    return members.row(
        Attributes.members(cells, Attributes.text(lines, Math.min(end, lines.end()))), null);
  }

  private int endOfFields() {
    return members == null ? lines.end() : Attributes.start(lines, layout.delimiter());
  }

  private boolean repeatsHeader(byte[] text, int from, int to) {
    return to - from == headerText.length
        && Arrays.equals(headerText, 0, headerText.length, text, from, to);
  }

  /** A line such as #java,ada is a row if it has the fields of one, and keys with a # are known. */
  private boolean isComment() {
    Comments.Verdict verdict = comments.judge(lines);
    if (verdict != Comments.Verdict.EITHER) {
      return verdict == Comments.Verdict.COMMENT;
    }
    Fields cells = splitter.splitLine(lines, endOfFields());
    ColumnRoles columns = reader.columns();
    boolean fits =
        names.isEmpty()
            ? cells.count() == width
            : lines.text().contains("\"")
                || (cells.count() <= width
                    && cells.count() > Math.max(columns.of(Role.SOURCE), columns.of(Role.TARGET)));
    if (cells.text(0).matches("#(N/A|[A-Z/0]+[!?])")) {
      // A spreadsheet writes so where a formula has failed.
      return false;
    } else if (!fits
        || (layout.header().row() == null && ColumnNames.anyEnds(cells.texts()) != null)
        || (keysAreNumbers && (names.isEmpty() || Weights.isNumber(cells.text(0).substring(1))))) {
      return true;
    } else if (layout.header().row() != null
        || layout.hasMarkedKeys()
        || cells.text(1).startsWith("#")) {
      notes.once(
          "lines that start with # or % and look like rows are rows; --comments '#%' skips them");
      return false;
    }
    throw Fault.question(
        line,
        "the line may be a comment, or a row whose key starts with "
            + (char) lines.firstByte()
            + "; say --comments none if it is a row, or else --comments '#%'",
        "--comments none|MARKS");
  }

  private boolean isTotal(Fields cells) {
    return keysAreNumbers
        && source < cells.count()
        && cells.to(source) > cells.from(source)
        && cells.bytes()[cells.from(source)] > '9'
        && cells.text(source).matches("(?i)(grand |sub)?totals?:?|sum");
  }

  /**
   * Refuses units, totals, and a row with more fields than others have, unless one more is just a
   * number.
   */
  private void requireEdge(Fields cells) {
    if (line == unitsLine || isTotal(cells)) {
      throw Fault.ofRow(
          "the row looks like "
              + (line == unitsLine ? "units" : "totals")
              + "; say --on-error skip, or --keys text if it is an edge");
    }
    boolean hasHeader = !names.isEmpty() && !layout.preamble().isKonect();
    boolean endsInNumber =
        !hasHeader
            && members == null
            && cells.count() == width + 1
            && Weights.isNumber(cells.text(width))
            && (width == 2 || layout.delimiter() != ',');
    boolean picked =
        !options.columns().isEmpty()
            && (!hasHeader || layout.delimiter() == Splitter.BLANKS)
            && members == null;
    if (cells.count() > width && !endsInNumber && !picked && (hasHeader || cells.sign() != '-')) {
      throw Fault.ofRow(
          "the row has %s fields where %s %s; put a value with %s in quotes%s"
              .formatted(
                  cells.count(),
                  hasHeader ? "the header has" : "others have",
                  width,
                  Delimiters.name(layout.delimiter()),
                  hasHeader ? "" : ", or pick the columns with --columns"));
    }
  }

  @Override
  public Optional<LineForm> form() {

    // A line with a mark of another form has to be judged by itself.
    boolean hasSpaces =
        reader.sample().rows().stream().anyMatch(row -> String.join("", row.texts()).contains(" "));
    String marks =
        (hasSpaces ? "\t;|,{[<*" : "\t;|,{[<* ").replace(String.valueOf(layout.delimiter()), "");
    return members != null || !names.isEmpty()
        ? Optional.empty()
        : Optional.of(new LineForm(new PlainParser(marks), reader));
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public void finish(EdgeSink sink) {
    sink.cutLine(lines.isCut());
    layout.preamble().check(rows + plain.rows(), notes);
  }

  @Override
  public String place() {
    return "line " + (line > 0 ? line : Math.max(1, lines.number()));
  }
}
