package dev.varve.formats.read.table;

import static dev.varve.formats.read.columns.Columns.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.table.TableLayout.Keys;
import dev.varve.formats.read.table.TableLayout.Marks;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.unpack.Part;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the layout of an edge list or CSV file from its first rows. */
public final class TableSniffer {
  private static final List<String> ARROWS = List.of("->", "-->", "--", "→");

  /** Under fewer rows than this, the first of a stream is an edge unless it has the usual names. */
  private static final int ROWS_UNDER_A_STREAMS_HEADER = 8;

  private final Part part;
  private final Format format;
  private final ReadOptions options;
  private final Notes notes;
  private List<SampleRow> data = List.of();
  private List<String> names = List.of();
  private String headerLine = "";
  private boolean leadingSign;
  private long firstLine;
  private long unitsLine;
  private OpColumn ops = OpColumn.NONE;
  private TimeCells time = TimeCells.NONE;

  public TableSniffer(Part part, Format format, ReadOptions options, Notes notes) {
    this.part = part;
    this.format = format;
    this.options = options;
    this.notes = notes;
  }

  /**
   * Returns the layout, or null if more must be read first. A part without a header takes that of
   * the {@code earlier} part if their rows look alike.
   */
  public @Nullable TableLayout sniff(Lines head, @Nullable TableLayout earlier) throws IOException {
    Preamble preamble = new Preamble(head.again());
    firstLine = preamble.delimiterLine() + 1;
    Delimiters delimiters = new Delimiters(head, new Comments(options.comments()), firstLine);
    if (options.comments() == null && delimiters.rows(Fields.BLANKS).isEmpty()) {
      // With no other rows, lines such as #a,#b are the rows.
      Delimiters hashed = new Delimiters(head, Comments.onlySure(), firstLine);
      List<SampleRow> rows = hashed.rows(hashed.find(true));
      if (rows.size() > 1 || (rows.size() == 1 && rows.getFirst().cell(1).startsWith("#"))) {
        delimiters = rows.stream().allMatch(TableSniffer::isRowOfTags) ? hashed : delimiters;
      }
    }
    char delimiter = delimiter(preamble, delimiters);
    List<SampleRow> rows = delimiters.rows(delimiter);
    int titles = MatrixParser.titles(rows, options);
    if (titles > 0
        && isMatrix(rows.get(titles).cells(), rows.subList(titles + 1, rows.size()), head)) {
      takeTitles(rows.subList(0, titles));
      return TableLayout.matrix(preamble);
    }
    // The names that the options state may be those of the earlier part's header.
    boolean headless =
        earlier != null
            && Columns.areNamed(options)
            && rows.stream()
                .noneMatch(row -> Header.hasStatedNames(row, options) || Header.hasUsualNames(row));
    Header header = headless ? Header.NONE : Header.find(rows, delimiter, part.named(), options);
    data = rows.subList(header.rows(), rows.size());
    if (header.present() && data.isEmpty() && options.comments() == null) {
      // Every key under the header may start with a #.
      data = SampleRow.split(head, delimiter, Comments.onlySure(), rows.getLast().line() + 1);
      data.removeIf(row -> row.width() < 2 || !row.cell(0).matches(".\\p{L}.*"));
    }
    if (!head.isComplete() && data.isEmpty()) {
      return null;
    }
    if (!takeCommentAsHeader(preamble, rows, header, delimiter)) {
      takeHeader(rows, header, delimiter);
    }
    if (names.isEmpty() && earlier != null && continues(earlier, delimiter)) {
      names = earlier.names();
    }
    if (!rows.isEmpty()
        && header.titles() == 0
        && isMatrix(
            header.present() ? names : rows.getFirst().cells(),
            rows.subList(1, rows.size()),
            head)) {
      return TableLayout.matrix(preamble);
    }
    return layout(preamble, delimiter, head.isComplete());
  }

  /** Tells whether the rows have the names of the columns, and nothing else but values. */
  private boolean isMatrix(List<String> top, List<SampleRow> below, Lines head) {
    if (below.size() < 2
        || !options.columns().isEmpty()
        || Boolean.FALSE.equals(options.header())) {
      return false;
    }
    boolean telling =
        top.size() > 4
            || !Weights.isNumber(top.getLast())
            || (top.getFirst().isEmpty()
                && below.getFirst().cell(1).equals(below.getLast().cell(below.size())));
    return telling
        && (!head.isComplete() || below.size() == top.size() - 1)
        && !Weights.isNumber(top.getFirst())
        && MatrixParser.namesItsColumns(top, below)
        && below.stream()
            .allMatch(row -> row.cells().stream().skip(1).allMatch(MatrixParser::isValue));
  }

  private static boolean isRowOfTags(SampleRow row) {
    return !row.isNumber(1) && (row.width() == 2 || (row.width() == 3 && row.isNumber(2)));
  }

  private char delimiter(Preamble preamble, Delimiters delimiters) throws IOException {
    Character stated = options.delimiter() != null ? options.delimiter() : preamble.delimiter();
    if (stated != null) {
      return stated;
    }
    return format == Format.TSV || format == Format.XLSX
        ? '\t'
        : delimiters.find(format != Format.CSV);
  }

  private boolean takeCommentAsHeader(
      Preamble preamble, List<SampleRow> rows, Header header, char delimiter) throws IOException {
    String comment = preamble.lastComment();
    if (comment.isEmpty() || rows.isEmpty() || header.titles() > 0) {
      return false;
    }
    byte[] text = comment.getBytes(UTF_8);
    Lines line =
        new Lines(new ByteArrayInputStream(text), text.length, PauseDetector.STEADY).head(1, 2);
    List<SampleRow> split = SampleRow.split(line, delimiter, new Comments(""), 1);
    boolean marked =
        !split.isEmpty()
            && preamble.lastIsBare()
            && !header.present()
            && options.comments() == null
            && !Boolean.FALSE.equals(options.header())
            && delimiter != Fields.BLANKS
            && Header.isMarkedHeader(split.getFirst(), rows);
    if (split.isEmpty()
        || !(marked || Header.isInComment(split.getFirst(), rows.getFirst(), options))) {
      return false;
    }
    notes.once("a comment was taken as a header: " + Printable.quote(comment));
    names = split.getFirst().cells();
    data = rows;
    firstLine = rows.getFirst().line();
    return true;
  }

  private void takeTitles(List<SampleRow> titles) {
    for (SampleRow title : titles) {
      notes.once(
          "line " + title.line() + " was taken as a title: " + Printable.quote(title.text()));
      firstLine = title.line() + 1;
    }
  }

  private void takeHeader(List<SampleRow> rows, Header header, char delimiter) {
    takeTitles(rows.subList(0, header.titles()));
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
      if (!leadingSign && HeaderSigns.lacksRowNames(row, data, delimiter)) {
        names = Stream.concat(Stream.of(""), names.stream()).toList();
      }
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

  private TableLayout layout(Preamble preamble, char delimiter, boolean complete) {
    long line = data.isEmpty() ? Math.max(1, firstLine - 1) : data.getFirst().line();
    boolean attributes = names.isEmpty() && data.stream().anyMatch(r -> !r.attributes().isEmpty());
    ops = OpColumn.find(names, data, leadingSign, preamble, options, line);
    // An attribute that is named as the weight is no column.
    ReadOptions ofColumns =
        attributes && Columns.areNamed(options) ? options.copy().weight("none") : options;
    time = TimeCells.find(names, data, preamble, ofColumns, line);
    Columns columns = columns(preamble, attributes, ofColumns, line).withTime(time.column());
    boolean events =
        Columns.areOfEvents(
            Stream.concat(Stream.of(leadingSign ? "op" : ""), names.stream()).toList());
    columns = events ? columns.inTableOfEvents(names, options) : columns;
    ops = ops.watching(names, data, columns, options);
    if (!names.isEmpty()
        && !data.isEmpty()
        && !options.textKeys()
        && HeaderSigns.hasUnits(data, columns)) {
      unitsLine = data.getFirst().line();
      data = data.subList(1, data.size());
    }
    if (!data.isEmpty()
        && !preamble.isKonect()
        && !attributes
        && ops.isAbsent()
        && data.stream().allMatch(row -> row.sign() == 0)) {
      requireLikelyEnds(columns, complete);
    }
    Marks marks = new Marks(leadingSign, ops, typeColumn(columns), attributes, events);
    int width = names.isEmpty() ? usualWidth() : names.size();
    List<String> spellings = new ArrayList<>();
    for (int i = 0; i < data.size() && columns.weight() != NONE; i++) {
      spellings.add(data.get(i).cell(columns.weight()));
    }
    Weights weights = Weights.of(options, spellings, delimiter == ';');
    boolean inAttributes =
        attributes
            && data.stream().anyMatch(row -> Attributes.weight(row.attributes(), options) != null);
    if (!inAttributes && !preamble.unweighted()) {
      leaveOutNumbers(columns, width, line);
    }
    boolean typed = isUndirected(firstValue(marks.type()));
    String details =
        ("separated by " + Delimiters.name(delimiter) + "; " + columns.describe(names, width))
            + (inAttributes
                ? ", weight = the attribute "
                    + Printable.quote(Objects.requireNonNullElse(options.weight(), "weight"))
                : "")
            + (weights.hasDecimalComma() ? "; decimal commas" : "")
            + (preamble.bipartite() ? "; the sides as L1, L2, ... and R1, R2, ..." : "");
    Format found = preamble.isKonect() ? Format.KONECT : delimiter == ',' ? Format.CSV : format;
    PartShape shape =
        data.isEmpty() && names.isEmpty()
            ? PartShape.silent(found, "no rows")
            : new PartShape(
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
        time,
        width,
        mostFields(preamble, columns, delimiter),
        weights,
        sample(columns));
  }

  private void leaveOutNumbers(Columns columns, int width, long line) {
    List<SampleRow> added = data.stream().filter(row -> row.sign() != '-').toList();
    columns.leaveOutNumbers(
        names,
        width,
        i ->
            i != ops.column()
                && Weights.areNumbers(added.stream().map(row -> row.cell(i)).toList()),
        options,
        notes,
        line);
    added.stream()
        .filter(row -> !row.attributes().isEmpty())
        .flatMap(row -> Attributes.values(row.attributes()).entrySet().stream())
        .filter(
            entry -> Weights.isNumber(entry.getValue()) && ColumnNames.mayBeWeight(entry.getKey()))
        .findFirst()
        .ifPresent(entry -> Columns.leaveOut(entry.getKey(), options, notes, line));
  }

  /**
   * Refuses a table whose first row or first columns seem to be something else than they are taken
   * for.
   */
  private void requireLikelyEnds(Columns columns, boolean complete) {
    SampleRow first = data.getFirst();
    boolean unsureHeader =
        names.isEmpty()
            && options.header() == null
            && (part.named() || data.size() > ROWS_UNDER_A_STREAMS_HEADER)
            && HeaderSigns.standsOut(data);
    Optional<String> objection =
        Evidence.areEndsSettled(names, columns, options)
            ? Optional.empty()
            : new Evidence(
                    data.subList(unsureHeader ? 1 : 0, data.size()),
                    unsureHeader ? first.cells() : names,
                    columns,
                    complete)
                .objection(options.textOnly());
    if (objection.isPresent()) {
      throw Fault.atLine(first.line(), objection.get());
    }
    if (unsureHeader) {
      throw Fault.atLine(
          first.line(),
          Printable.list(first.cells())
              + " look like the names of columns; say --header, or --no-header if the row is an edge");
    }
    Evidence.requireOneKindOfVertex(data, names, columns, options);
  }

  private Columns columns(Preamble preamble, boolean attributes, ReadOptions options, long line) {
    if (!names.isEmpty()) {
      return Columns.of(
          names,
          time.column(),
          leadingSign || ops.column() == NONE ? options.copy().op("none") : options,
          Math.max(1, firstLine - 1));
    }
    if (data.isEmpty()) {
      return new Columns(0, 1, NONE);
    } else if (!options.columns().isEmpty()) {
      return Columns.stated(names, options, line);
    }
    if (!preamble.dynamic()
        && (ops.column() != NONE
            || !time.isAbsent()
            || options.weight() != null
            || options.times().kind() != null)) {
      return Columns.inOrder(
          ops.column(),
          time.column(),
          i ->
              !preamble.unweighted()
                  && data.stream().anyMatch(row -> Weights.isNumber(row.cell(i))),
          options,
          line);
    }
    if (usualWidth() > 2 && data.stream().allMatch(row -> ARROWS.contains(row.cell(1)))) {
      throw Fault.atLine(
          line, "the second field looks like an arrow; say --columns 1,3, or 1,2 if it is a key");
    }
    // A message may be a single row, which is too little to tell a bad weight from a label.
    boolean expected =
        options.textOnly() && Boolean.TRUE.equals(options.weighted()) && usualWidth() > 2;
    boolean weights = !attributes && !preamble.unweighted() && (expected || thirdIsNumeric());
    return new Columns(0, 1, weights && options.findsWeight() ? 2 : NONE)
        .withKind(Columns.statedKind(names, options, line));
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
    if (ops.column() != NONE || !time.isAbsent() || columns.kind() != NONE) {
      return Integer.MAX_VALUE;
    }
    if (delimiter == ','
        && options.findsWeight()
        && columns.weight() != NONE
        && data.stream().anyMatch(r -> r.width() == 3 && r.sign() != '-')) {
      return 3;
    }
    boolean pairs =
        options.findsWeight()
            && columns.weight() == NONE
            && !preamble.isKonect()
            && (usualWidth() == 2
                || data.stream().anyMatch(r -> !r.attributes().isEmpty())
                || data.stream().anyMatch(r -> r.width() == 2 && r.sign() != '-'));
    return pairs ? 2 : Integer.MAX_VALUE;
  }

  /** A column of labels may be called type too, and have "directed" among "acted" and "wrote". */
  private int typeColumn(Columns columns) {
    int column = names.isEmpty() ? NONE : ColumnNames.indexOf(names, "type");
    if (column == columns.kind()) {
      return NONE;
    }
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

  private TableLayout.Sample sample(Columns columns) {
    Keys keys = Keys.NUMBERS;
    Set<String> seen = new HashSet<>();
    boolean quotesNumbers = false;

    for (SampleRow row : data) {
      String source = row.cell(columns.source());
      String target = row.cell(columns.target());
      if (row.width() > 1 && !TableSource.isTotal(source)) {
        keys =
            target.startsWith("#")
                ? Keys.HASHTAGS
                : keys == Keys.NUMBERS && !row.isNumber(columns.source()) ? Keys.TEXT : keys;
        quotesNumbers |=
            row.isQuotedInteger(columns.source()) || row.isQuotedInteger(columns.target());
        seen.add(source);
        seen.add(target);
      }
    }
    seen.removeAll(Set.of("", "\\N"));
    boolean hasText = !seen.stream().allMatch(WholeKeys::isWhole);
    if (hasText && !options.textKeys()) {
      seen.stream()
          .filter(key -> key.endsWith(".0") || key.contains("e+"))
          .filter(WholeKeys::isWhole)
          .sorted()
          .findFirst()
          .ifPresent(
              key ->
                  notes.once(
                      "keys such as "
                          + Printable.quote(key)
                          + " are strings, since not every key is a whole number"));
    }
    return new TableLayout.Sample(keys, seen, hasText, quotesNumbers, unitsLine);
  }
}
