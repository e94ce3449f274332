package dev.varve.formats.read;

import static dev.varve.formats.read.Columns.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.TableLayout.Keys;
import dev.varve.formats.read.TableLayout.Marks;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the layout of an edge list or CSV file from its first rows. */
final class TableSniffer {
  private static final List<String> ARROWS = List.of("->", "-->", "--", "→");

  private final Part part;
  private final Format format;
  private final ReadOptions options;
  private final Notes notes;
  private List<SampleRow> data = List.of();
  private List<String> names = List.of();
  private String headerLine = "";
  private boolean leadingSign;
  private long firstLine;

  TableSniffer(Part part, Format format, ReadOptions options, Notes notes) {
    this.part = part;
    this.format = format;
    this.options = options;
    this.notes = notes;
  }

  /**
   * Returns the layout, or null if more must be read first. A part without a header takes that of
   * the {@code earlier} part if their rows look alike.
   */
  @Nullable TableLayout sniff(Lines head, @Nullable TableLayout earlier) throws IOException {
    Preamble preamble = new Preamble(head.again());
    firstLine = preamble.delimiterLine() + 1;
    Delimiters delimiters = new Delimiters(head, new Comments(options.comments), firstLine);
    if (options.comments == null && delimiters.rows(Fields.BLANKS).isEmpty()) {
      // With no other rows, lines such as #a,#b are the rows.
      Delimiters hashed = new Delimiters(head, Comments.onlySure(), firstLine);
      List<SampleRow> rows = hashed.rows(hashed.find(true));
      if (rows.size() > 1 || (rows.size() == 1 && rows.getFirst().cell(1).startsWith("#"))) {
        delimiters = rows.stream().allMatch(TableSniffer::isRowOfTags) ? hashed : delimiters;
      }
    }
    char delimiter = delimiter(preamble, delimiters);
    List<SampleRow> rows = delimiters.rows(delimiter);
    Header header = Header.find(rows, part.named(), options);
    data = rows.subList(header.rows(), rows.size());
    if (header.present() && data.isEmpty() && options.comments == null) {
      // Every key under the header may start with a #.
      data = SampleRow.split(head, delimiter, Comments.onlySure(), rows.getLast().line() + 1);
      data.removeIf(row -> row.width() < 2 || !row.cell(0).matches(".\\p{L}.*"));
    }
    if (!head.isComplete() && data.isEmpty()) {
      return null;
    }
    if (!takeCommentAsHeader(preamble.lastComment(), rows, header, delimiter)) {
      takeHeader(rows, header);
    }
    if (names.isEmpty() && earlier != null && continues(earlier, delimiter)) {
      names = earlier.names();
    }
    return layout(preamble, delimiter);
  }

  private static boolean isRowOfTags(SampleRow row) {
    return !row.isNumber(1) && (row.width() == 2 || (row.width() == 3 && row.isNumber(2)));
  }

  private char delimiter(Preamble preamble, Delimiters delimiters) throws IOException {
    Character stated = options.delimiter != null ? options.delimiter : preamble.delimiter();
    if (stated != null) {
      return stated;
    }
    return format == Format.TSV ? '\t' : delimiters.find(format != Format.CSV);
  }

  private boolean takeCommentAsHeader(
      String comment, List<SampleRow> rows, Header header, char delimiter) throws IOException {
    if (comment.isEmpty() || rows.isEmpty() || header.titles() > 0) {
      return false;
    }
    byte[] text = comment.getBytes(UTF_8);
    Lines line =
        new Lines(new ByteArrayInputStream(text), text.length, PauseDetector.STEADY).head(1, 2);
    List<SampleRow> split = SampleRow.split(line, delimiter, new Comments(""), 1);
    if (split.isEmpty() || !Header.isInComment(split.getFirst(), rows.getFirst(), options)) {
      return false;
    }
    notes.once("a comment was taken as a header: " + Printable.quote(comment));
    names = split.getFirst().cells();
    data = rows;
    firstLine = rows.getFirst().line();
    return true;
  }

  private void takeHeader(List<SampleRow> rows, Header header) {
    for (SampleRow title : rows.subList(0, header.titles())) {
      notes.once(
          "line " + title.line() + " was taken as a title: " + Printable.quote(title.text()));
      firstLine = title.line() + 1;
    }
    if (header.present()) {
      SampleRow row = rows.get(header.titles());
      notes.once("line " + row.line() + " was taken as a header: " + Printable.quote(row.text()));
      names = row.cells();
      headerLine = row.text();
      firstLine = row.line() + 1 + String.join("", names).lines().skip(1).count();
      leadingSign =
          ColumnNames.plain(row.cell(0)).equals("op")
              && (data.isEmpty() || data.getFirst().sign() != 0);
      // Whatever it is called, a first column of signs is not one of the table's columns.
      leadingSign |=
          !data.isEmpty() && names.size() > 2 && data.stream().allMatch(this::hasNamedSign);
      names = leadingSign ? names.subList(1, names.size()) : names;
    }
  }

  private boolean hasNamedSign(SampleRow row) {
    ColumnNames.Ends ends = ColumnNames.usual(names);
    return row.sign() != 0 && ends != null && ends.source() > 0 && ends.target() > 0;
  }

  private boolean continues(TableLayout earlier, char delimiter) {
    return earlier.delimiter() == delimiter
        && !data.isEmpty()
        && data.getFirst().width() == earlier.names().size();
  }

  private TableLayout layout(Preamble preamble, char delimiter) {
    long line = data.isEmpty() ? Math.max(1, firstLine - 1) : data.getFirst().line();
    boolean attributes = names.isEmpty() && data.stream().anyMatch(r -> !r.attributes().isEmpty());
    Columns columns = columns(preamble, attributes, line);
    Marks marks = new Marks(leadingSign, signColumn(preamble), typeColumn(), attributes);
    int width = names.isEmpty() ? usualWidth() : names.size();
    List<String> spellings = new ArrayList<>();
    for (int i = 0; i < data.size() && columns.weight() != NONE; i++) {
      spellings.add(data.get(i).cell(columns.weight()));
    }
    Weights weights = Weights.of(options, spellings, delimiter == ';');
    boolean inAttributes =
        attributes
            && options.columns.size() != 2
            && data.stream().anyMatch(row -> Attributes.weight(row.attributes()) != null);
    boolean typed = isUndirected(firstValue(marks.type()));
    String details =
        ("separated by " + Delimiters.name(delimiter) + "; " + columns.describe(names, width))
            + (inAttributes ? ", weight = the attribute 'weight'" : "")
            + (weights.hasDecimalComma() ? "; decimal commas" : "")
            + (preamble.bipartite() ? "; the sides as L1, L2, ... and R1, R2, ..." : "");
    Format found = preamble.isKonect() ? Format.KONECT : delimiter == ',' ? Format.CSV : format;
    Shape shape =
        data.isEmpty() && names.isEmpty()
            ? Shape.silent(found, "no rows")
            : new Shape(
                found,
                details,
                preamble.undirected() || typed || part.declaredUndirected(),
                columns.weight() != NONE || inAttributes,
                preamble.undirected() ? preamble.line() : line);
    return new TableLayout(
        shape,
        preamble,
        delimiter,
        firstLine,
        names,
        headerLine,
        columns,
        marks,
        width,
        mostFields(preamble, columns, delimiter),
        weights,
        keys(columns));
  }

  private Columns columns(Preamble preamble, boolean attributes, long line) {
    if (!names.isEmpty()) {
      return Columns.of(names, options, Math.max(1, firstLine - 1));
    }
    if (!options.columns.isEmpty()) {
      return data.isEmpty() ? new Columns(0, 1, NONE) : Columns.stated(names, options, line);
    }
    if (!data.isEmpty()
        && usualWidth() > 2
        && data.stream().allMatch(row -> ARROWS.contains(row.cell(1)))) {
      throw Fault.atLine(
          line, "the second field looks like an arrow; say --columns 1,3, or 1,2 if it is a key");
    }
    // A message may be a single row, which is too little to tell a bad weight from a label.
    boolean expected =
        options.textOnly && Boolean.TRUE.equals(options.weighted) && usualWidth() > 2;
    boolean weights = !attributes && !preamble.unweighted() && (expected || thirdIsNumeric());
    return new Columns(0, 1, weights ? 2 : NONE);
  }

  /** Goes by the first row or by most, so that one bad row is refused and decides nothing. */
  private boolean thirdIsNumeric() {
    int rows = 0;
    int numeric = 0;
    boolean first = false;
    for (SampleRow row : data) {
      if (row.sign() != '-' && row.width() > 1) {
        boolean number = row.width() > 2 && Weights.isNumber(row.cell(2));
        first |= rows == 0 && number && Double.isFinite(Numbers.decimal(row.cell(2)));
        numeric += number ? 1 : 0;
        rows++;
      }
    }
    return first || 2 * numeric > rows || (2 * numeric == rows && numeric > 0 && usualWidth() > 2);
  }

  private int usualWidth() {
    for (SampleRow row : data) {
      if (row.width() > 1 && row.sign() != '-') {
        return row.width();
      }
    }
    return 2;
  }

  /**
   * More fields than the header or the other rows have mean a separator inside a key or a number.
   */
  private int mostFields(Preamble preamble, Columns columns, char delimiter) {
    if (!names.isEmpty()) {
      return names.size();
    }
    if (delimiter == ','
        && options.columns.isEmpty()
        && columns.weight() != NONE
        && data.stream().anyMatch(r -> r.width() == 3 && r.sign() != '-')) {
      return 3;
    }
    boolean pairs =
        options.columns.isEmpty()
            && columns.weight() == NONE
            && !preamble.isKonect()
            && (usualWidth() == 2
                || data.stream().anyMatch(r -> !r.attributes().isEmpty())
                || data.stream().anyMatch(r -> r.width() == 2 && r.sign() != '-'));
    return pairs ? 2 : Integer.MAX_VALUE;
  }

  private int signColumn(Preamble preamble) {
    if (preamble.dynamic()) {
      return 2;
    }
    int column = names.isEmpty() ? NONE : ColumnNames.indexOf(names, "op");
    String first = firstValue(column);
    return first.equals("+") || first.equals("-") ? column : NONE;
  }

  /** A column of labels may be called type too, and have "directed" among "acted" and "wrote". */
  private int typeColumn() {
    int column = names.isEmpty() ? NONE : ColumnNames.indexOf(names, "type");
    int kinds = 0;
    int labels = 0;
    for (int i = 0; i < data.size() && column != NONE; i++) {
      String type = data.get(i).cell(column);
      if (type.equalsIgnoreCase("undirected")) {
        return column;
      } else if (isUndirected(type) || type.equalsIgnoreCase("directed")) {
        kinds++;
      } else if (!type.isEmpty()) {
        labels++;
      }
    }
    return kinds > 0 && labels == 0 ? column : NONE;
  }

  private String firstValue(int column) {
    for (int i = 0; i < data.size() && column != NONE; i++) {
      if (!data.get(i).cell(column).isEmpty()) {
        return data.get(i).cell(column);
      }
    }
    return "";
  }

  static boolean isUndirected(String type) {
    return type.equalsIgnoreCase("undirected") || type.equalsIgnoreCase("mutual");
  }

  private Keys keys(Columns columns) {
    Keys keys = Keys.NUMBERS;
    for (SampleRow row : data) {
      if (row.cell(columns.target()).startsWith("#")) {
        return Keys.HASHTAGS;
      }
      String source = row.cell(columns.source());
      if (row.width() > 1 && !row.isNumber(columns.source())) {
        keys = Keys.TEXT;
      } else if (source.endsWith(".0") || source.contains("e+")) {
        notes.once("keys such as " + Printable.quote(source) + " are strings, not integers");
        return keys;
      }
    }
    return keys;
  }
}
