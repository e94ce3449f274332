package dev.varve.formats.read.delimited;

import dev.varve.core.Direction;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.document.GraphParser;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * An adjacency matrix as a table: each cell that is neither 0 nor empty is an edge from its row to
 * its column. Names may stand above the columns and before the rows; without any, vertices count
 * from 0.
 */
public final class MatrixParser implements GraphParser {
  private static final Set<String> NO_EDGE =
      Set.of("", "NA", "NaN", "nan", "-", "FALSE", "False", "false", "Inf", "inf");

  private final Lines lines;
  private final Splitter splitter;
  private final Comments comments;
  private final boolean bipartite;
  private final long firstLine;
  private final boolean namedRows;
  private final List<String> header;
  private final Map<String, Integer> places = new HashMap<>();
  private Fields fields = new Fields();
  private int size;
  private int rows;
  private int next = Integer.MAX_VALUE;
  private String source = "";

  public MatrixParser(InputStream in, boolean isSheet, ReadOptions options) throws IOException {
    lines = new Lines(in, -1, PauseDetector.STEADY);
    comments = new Comments(options.comments());
    bipartite = options.bipartite();
    Lines head = lines.head(2, Lines.SAMPLE_LINES);
    Preamble preamble = new Preamble(head.again());
    long start = preamble.delimiterLine() + 1;
    Delimiters delimiters = new Delimiters(head, comments, start);
    Character stated = options.delimiter() != null ? options.delimiter() : preamble.delimiter();
    char delimiter = isSheet ? '\t' : stated != null ? stated : delimiters.find(true);
    splitter = new Splitter(delimiter);
    List<FirstRow> all = FirstRow.sure(delimiters.rows(delimiter));
    List<FirstRow> sample =
        all.subList(Boolean.FALSE.equals(options.header()) ? 0 : titles(all), all.size());
    boolean named =
        !sample.isEmpty()
            && (options.header() != null ? options.header() : hasHeader(sample, head.isComplete()));
    List<FirstRow> data = sample.subList(named ? 1 : 0, sample.size());
    firstLine = named ? sample.getFirst().line() + 1 : start;
    int width = data.stream().mapToInt(FirstRow::width).max().orElse(0);
    List<String> names = named ? sample.getFirst().cells().texts() : List.of();
    namedRows =
        (named
                && (names.getFirst().isEmpty()
                    || width > names.size()
                    || namesItsColumns(names, data)))
            || data.stream().anyMatch(row -> !isValue(row.cell(0)));
    header = named && namedRows && width <= names.size() ? names.subList(1, names.size()) : names;
    size = named ? header.size() : width - (namedRows ? 1 : 0);
    header.forEach(name -> places.putIfAbsent(name, places.size()));
    if (places.size() < header.size()) {
      throw Fault.atLine(
          firstLine - 1, "two columns have the same name; say --no-header if the row has values");
    }
  }

  /** Tells whether rows have the names of the columns, and nothing else but values. */
  static boolean isProven(List<FirstRow> rows, boolean complete) {
    if (rows.size() < 3) {
      return false;
    }
    FirstRow top = rows.get(titles(rows));
    List<FirstRow> below = rows.subList(titles(rows) + 1, rows.size());
    // A data frame of two columns and two rows has 0 and 1 as the names of both.
    return (top.width() > 4 || !top.isNumber(1))
        && !top.isNumber(0)
        && (!complete || below.size() == top.width() - 1)
        && namesItsColumns(top.cells().texts(), below)
        && below.stream()
            .allMatch(row -> row.cells().texts().stream().skip(1).allMatch(MatrixParser::isValue));
  }

  /** Counts the rows of one cell that stand above a matrix whose rows and columns are named. */
  private static int titles(List<FirstRow> rows) {
    int count = (int) rows.stream().takeWhile(row -> row.width() == 1).count();
    return count < rows.size()
            && namesItsColumns(
                rows.get(count).cells().texts(), rows.subList(count + 1, rows.size()))
        ? count
        : 0;
  }

  /** Tells whether a table's rows have the names of its columns, in their order. */
  private static boolean namesItsColumns(List<String> names, List<FirstRow> data) {
    return data.size() >= 2
        && data.size() < names.size()
        && IntStream.range(0, data.size())
            .allMatch(i -> isSameName(data.get(i).cell(0), names.get(i + 1)));
  }

  /** Returns the attributes of a cell. A matrix of ones has no weights. */
  public static Map<String, String> asWeight(String cell) {
    return Numbers.decimal(cell) == 1 || cell.equalsIgnoreCase("true")
        ? Map.of()
        : Map.of("weight", cell);
  }

  private static boolean isValue(String cell) {
    return NO_EDGE.contains(cell) || Weights.isNumber(cell) || cell.equalsIgnoreCase("true");
  }

  /** R puts an X before a column's name that is a number, and dots for its marks. */
  private static boolean isSameName(String row, String column) {
    return row.equals(column)
        || column.equals("X" + row)
        || (column.contains(".") && ColumnNames.plain(row).equals(ColumnNames.plain(column)));
  }

  private static boolean hasHeader(List<FirstRow> sample, boolean complete) {
    FirstRow first = sample.getFirst();
    double start = Numbers.decimal(first.cell(0));
    boolean counts =
        first.width() > 1
            && IntStream.range(0, first.width())
                .allMatch(i -> Numbers.decimal(first.cell(i)) == start + i);
    return (first.cell(0).isEmpty()
            && first.cells().texts().stream().distinct().count() == first.width())
        || !first.cells().texts().stream().skip(1).allMatch(MatrixParser::isValue)
        || (complete
            ? sample.size() == first.width() + 1
                && first.cells().texts().stream().distinct().count() == first.width()
            : counts)
        || (!isValue(first.cell(0))
            && namesItsColumns(first.cells().texts(), sample.subList(1, sample.size())));
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    int skipped = namedRows ? 1 : 0;
    while (next < fields.count()) {
      int field = next++;
      String cell = fields.is(field, '0') ? "" : fields.text(field);
      if (!NO_EDGE.contains(cell) && Numbers.decimal(cell) != 0) {
        int column = field - skipped;
        listener.edge(
            source,
            bipartite && !header.isEmpty() ? header.get(column) : Integer.toString(column),
            Direction.DIRECTED,
            asWeight(cell));
        return true;
      }
    }
    if (!lines.next()) {
      if (rows != size && !bipartite) {
        throw Fault.ofFile(
            "the matrix has %s rows and %s columns; say --bipartite if they are two kinds of vertices, or --header or --no-header if the first row is misread"
                .formatted(rows, size));
      }
      return false;
    }
    next = Integer.MAX_VALUE;
    if (lines.number() >= firstLine && comments.judge(lines) != Comments.Verdict.COMMENT) {
      lines.requireText();
      fields = splitter.split(lines);
      if (fields.count() > 0) {
        beginRow(listener, skipped);
      }
    }
    return true;
  }

  private void beginRow(Listener listener, int skipped) {
    if (fields.count() - skipped > size && !header.isEmpty()) {
      throw Fault.ofFile(
          "the row has %s values, but the header has %s names"
              .formatted(fields.count() - skipped, size));
    }
    size = Math.max(size, fields.count() - skipped);
    String name =
        namedRows
            ? fields.text(0)
            : rows < header.size() && !bipartite ? header.get(rows) : Integer.toString(rows);
    source = bipartite ? name : Integer.toString(place(name));
    if (!bipartite) {
      listener.vertex(source, name);
    }
    rows++;
    next = skipped;
  }

  private int place(String name) {
    if (header.isEmpty()
        || rows >= size
        || isSameName(name, header.get(rows))
        || header.get(rows).equals("V" + (rows + 1))) {
      return rows;
    }
    Integer place = places.get(name);
    if (place == null) {
      throw Fault.ofFile(
          "the row "
              + Printable.quote(name)
              + " has no column of its name; say --bipartite if rows and columns are two kinds of"
              + " vertices");
    }
    return place;
  }

  @Override
  public long line() {
    return lines.number();
  }

  @Override
  public Format format() {
    return Format.MATRIX;
  }
}
