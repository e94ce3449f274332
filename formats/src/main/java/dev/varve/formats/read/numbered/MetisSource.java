package dev.varve.formats.read.numbered;

import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.LineSource;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.unpack.Spool;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** METIS: line i lists the neighbours of vertex i. Each neighbour counts as a row. */
public final class MetisSource extends LineSource {
  /** Editors drop blank lines at the end, which stand for vertices without neighbours. */
  private static final long MOST_LINES_DROPPED = 1 << 16;

  private final MetisHeader header;
  private final @Nullable Spool spool;
  private final Weights weights;
  private final PartShape shape;
  private long vertex;
  private long entries;
  private int from;
  private int at;
  private int end;

  private MetisSource(Lines lines, MetisHeader header, @Nullable Spool spool, ReadOptions options) {
    super(lines);
    this.header = header;
    this.spool = spool;
    weights = Weights.of(options);
    boolean weighted = ColumnRoles.keepsFixedWeight(options, Format.METIS) && header.weighted();
    String details =
        header.vertices() + " vertices and " + header.edges() + " edges, listed from both ends";
    shape = new PartShape(Format.METIS, details, true, weighted, lines.number());
  }

  /**
   * Tells whether a file that is named as METIS is no edge list: its rows differ in length, or fit
   * its first line.
   */
  public static boolean recognises(Lines head) throws IOException {
    Splitter splitter = new Splitter(Splitter.BLANKS);
    MetisHeader header = null;
    long lines = 0;
    long fields = 0;
    Set<Integer> widths = new HashSet<>();
    while (head.next()) {
      if (head.firstByte() != '%' && head.firstByte() != -1) {
        if (!Numbers.isDigit(head.firstByte())) {
          return false;
        }
        Fields row =
            splitter.splitLine(head, Math.min(head.end(), head.start() + Fields.MOST_FIELDS));
        widths.add(row.count());
        header = lines++ == 0 ? MetisHeader.of(row) : header;
        fields += lines > 1 ? row.count() : 0;
      }
    }
    return header != null
        && (widths.size() > 1
            || (head.isComplete()
                ? lines - 1 <= header.vertices() && fields == 2 * header.edges()
                : header.vertices() == header.edges() && header.vertices() >= lines));
  }

  public static RowSource open(Lines lines, ReadOptions options) throws IOException {
    Fields fields = new Fields();
    while (fields.count() == 0 && lines.next()) {
      if (lines.firstByte() != '%') {
        fields = new Splitter(Splitter.BLANKS).splitLine(lines);
      }
    }
    MetisHeader found = MetisHeader.of(fields);
    if (found == null) {
      throw Fault.atLine(
          Math.max(1, lines.number()), "the numbers of vertices and edges should be here");
    }
    if (!found.mayRepeat()) {
      return new MetisSource(lines, found, null, options);
    }
    Spool spool = Spool.of(lines.rest());
    // Only with a size for each vertex are there this many numbers.
    boolean sizes = countFields(spool) >= 2 * found.edges() + found.vertices();
    Lines again = new Lines(spool.open(), -1, PauseDetector.STEADY);
    again.skip(Math.toIntExact(lines.number()), 0);
    return new MetisSource(again, sizes ? found : found.asMultigraph(), spool, options);
  }

  private static long countFields(Spool spool) throws IOException {
    long count = 0;
    for (Lines all = new Lines(spool.open(), -1, PauseDetector.STEADY); all.next(); ) {
      for (int at = all.start(); at < all.end() && all.firstByte() != '%'; at++) {
        count +=
            !Splitter.isBlank(all.buffer()[at])
                    && (at == all.start() || Splitter.isBlank(all.buffer()[at - 1]))
                ? 1
                : 0;
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    if (spool != null) {
      spool.close();
    }
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  protected void readLine(EdgeSink sink) {
    int first = lines.firstByte();
    if (first == '%' || (first == -1 && vertex >= header.vertices())) {
      return;
    }
    if (++vertex > header.vertices()) {
      throw Fault.ofFile(
          "the file has more than the %s vertices that line %s declares; if it is an edge list, say --format edges"
              .formatted(header.vertices(), shape.line()));
    }
    at = lines.start();
    end = lines.end();
    for (long i = 0; i < header.vertexFields() && at < end; i++) {
      nextField();
    }
    addVertex(sink);
  }

  @Override
  protected void readAhead(EdgeSink sink) {
    byte[] text = lines.buffer();
    while (sink.room() > 0 && nextField()) {
      long neighbor = Numbers.natural(text, from, at);
      String wrong =
          neighbor < 1 || neighbor > header.vertices()
              ? new String(text, from, at - from, UTF_8)
              : "";
      entries += neighbor == vertex ? 2 : 1;
      if (header.weighted()) {
        nextField();
      }
      if (!wrong.isEmpty()) {
        throw Fault.ofRow(
            "the neighbour %s is not a number from 1 to the declared %s"
                .formatted(Printable.quote(wrong), header.vertices()));
      }
      sink.keys().set(SOURCE, vertex);
      sink.keys().set(TARGET, neighbor);
      sink.edge(shape.weighted(), shape.weighted() ? weights.read(text, from, at) : 1);
    }
  }

  private boolean nextField() {
    byte[] text = lines.buffer();
    while (at < end && Splitter.isBlank(text[at])) {
      at++;
    }
    from = at;
    while (at < end && !Splitter.isBlank(text[at])) {
      at++;
    }
    return from < at;
  }

  private void addVertex(EdgeSink sink) {
    if (!sink.deletes()) {
      sink.keys().set(SOURCE, vertex);
      sink.vertex();
    }
  }

  @Override
  protected boolean finish(EdgeSink sink) {
    if (entries < 2 * header.edges()) {
      throw DeclaredSize.cutShort(entries / 2, header.edges(), "edges", shape.line());
    }
    if (header.vertices() - vertex > MOST_LINES_DROPPED) {
      throw DeclaredSize.cutShort(vertex, header.vertices(), "vertices", shape.line());
    }
    while (vertex < header.vertices() && sink.room() > 0) {
      vertex++;
      addVertex(sink);
    }
    return vertex < header.vertices();
  }
}
