package dev.varve.formats.read.numbered;

import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;

import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.LineSource;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.util.Locale;

/**
 * Matrix Market in coordinate form: entry (i, j) is an edge from i to j. The rows and columns of a
 * matrix that is not square are different things, and become the two sides of a bipartite graph.
 */
public final class MatrixMarketSource extends LineSource {
  private final Splitter splitter = new Splitter(Splitter.BLANKS);
  private final Notes notes;
  private final Weights weights;
  private final long rows;
  private final long columns;
  private final boolean skew;
  private final DeclaredSize size;
  private final PartShape shape;
  private boolean mirrorIsDue;
  private long row;
  private long column;
  private double value;

  public MatrixMarketSource(Lines lines, ReadOptions options, Notes notes) throws IOException {
    super(lines);
    this.notes = notes;
    weights = Weights.of(options);
    String banner = readToSizeLine();
    Fields fields = splitter.splitLine(lines);
    rows = fields.natural(0);
    columns = fields.natural(1);
    if (fields.count() != 3 || rows < 0 || columns < 0 || fields.natural(2) < 0) {
      throw Fault.atLine(
          Math.max(1, lines.number()),
          "the numbers of rows, columns and entries should be here; if the file has none, say"
              + " --format edges");
    }
    long line = lines.number();
    size = new DeclaredSize(rows == columns ? rows : 0, fields.natural(2), line);
    skew = banner.contains("skew");
    boolean hasValues = banner.isEmpty() ? nextRowHasValue() : !banner.contains("pattern");
    boolean symmetric = !skew && (banner.contains("symmetric") || banner.contains("hermitian"));
    boolean weighted = ColumnRoles.keepsFixedWeight(options, Format.MATRIX_MARKET) && hasValues;
    String details = rows + " by " + columns + (weighted ? ", values as weights" : "");
    PartShape square =
        new PartShape(
            Format.MATRIX_MARKET, details, symmetric, weighted, banner.isEmpty() ? line : 1);
    shape = rows == columns ? square : square.bipartite();
  }

  /** Tells whether a file that has lost its banner still starts with the size of a square. */
  public static boolean recognises(Lines head) throws IOException {
    while (head.next()) {
      if (Numbers.isDigit(head.firstByte())) {
        Fields fields = new Splitter(Splitter.BLANKS).splitLine(head);
        return fields.count() == 3
            && fields.natural(0) > 1
            && fields.natural(0) == fields.natural(1)
            && fields.natural(2) >= 0;
      }
    }
    return false;
  }

  private String readToSizeLine() throws IOException {
    String banner = "";
    while (lines.next()) {
      if (!isComment(lines)) {
        break;
      }
      String comment = banner.isEmpty() ? lines.text().toLowerCase(Locale.ROOT) : "";
      if (comment.replace(" ", "").contains("%matrixmarket")) {
        banner = comment;
        if (banner.contains("array") || banner.contains("complex")) {
          throw Fault.atLine(
              lines.number(),
              "only a coordinate matrix of real, integer or pattern entries is read as a graph");
        }
      }
    }
    return banner;
  }

  private boolean nextRowHasValue() throws IOException {
    for (Lines head = lines.head(1, 1); head.next(); ) {
      if (!isComment(head)) {
        return splitter.splitLine(head).count() > 2;
      }
    }
    return false;
  }

  private static boolean isComment(Lines lines) {
    int first = lines.firstByte();
    return first == -1 || first == '%' || first == '#';
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  protected void readAhead(EdgeSink sink) {
    if (mirrorIsDue && sink.room() > 0) {
      mirrorIsDue = false;
      entry(column, row, -value, sink);
    }
  }

  @Override
  protected void readLine(EdgeSink sink) {
    if (isComment(lines)) {
      return;
    }
    size.countEntry();
    Fields fields = splitter.splitLine(lines);
    row = DeclaredSize.index(fields, 0, SOURCE, rows);
    column = DeclaredSize.index(fields, 1, TARGET, columns);
    value = shape.weighted() && !sink.deletes() ? weights.read(fields, 2) : 1;
    entry(row, column, value, sink);
    mirrorIsDue = skew && row != column;
  }

  private void entry(long source, long target, double weight, EdgeSink sink) {
    sink.keys().set(SOURCE, source);
    sink.keys().set(TARGET, target);
    sink.edge(shape.weighted(), weight);
  }

  @Override
  protected boolean finish(EdgeSink sink) {
    size.requireAllEntries();
    return size.addVertices(sink, notes);
  }
}
