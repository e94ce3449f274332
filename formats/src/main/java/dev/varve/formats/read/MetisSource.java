package dev.varve.formats.read;

import static dev.varve.formats.read.EdgeSink.SOURCE;
import static dev.varve.formats.read.EdgeSink.TARGET;

import dev.varve.formats.Printable;
import java.io.IOException;

/** METIS: line i lists the neighbours of vertex i. Each neighbour counts as a row. */
final class MetisSource extends LineSource {
  /** Editors drop blank lines at the end, which stand for vertices without neighbours. */
  private static final long MOST_LINES_DROPPED = 1 << 16;

  private final MetisHeader header;
  private final Weights weights;
  private final Shape shape;
  private long vertex;
  private long entries;
  private int from;
  private int at;
  private int end;

  MetisSource(Lines lines, ReadOptions options) throws IOException {
    super(lines);
    weights = Weights.of(options);
    Fields fields = new Fields(Fields.BLANKS);
    while (fields.count() == 0 && lines.next()) {
      if (lines.firstByte() != '%') {
        fields.splitPlain(lines);
      }
    }
    MetisHeader found = MetisHeader.of(fields);
    if (found == null) {
      throw Fault.atLine(
          Math.max(1, lines.number()), "the numbers of vertices and edges should be here");
    }
    header = found;
    boolean weighted = Columns.keepsFixedWeight(options, Format.METIS) && header.weighted();
    String details =
        header.vertices() + " vertices and " + header.edges() + " edges, listed from both ends";
    shape = new Shape(Format.METIS, details, true, weighted, lines.number());
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  void readLine(EdgeSink sink) {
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
  void readAhead(EdgeSink sink) {
    byte[] text = lines.buffer();
    while (sink.room() > 0 && nextField()) {
      long neighbor = Numbers.natural(text, from, at);
      String wrong = neighbor < 1 || neighbor > header.vertices() ? Utf8.show(text, from, at) : "";
      entries += neighbor == vertex ? 2 : 1;
      if (header.weighted()) {
        nextField();
      }
      if (!wrong.isEmpty()) {
        throw Fault.ofRow(
            "the neighbour %s is not a number from 1 to the declared %s"
                .formatted(Printable.quote(wrong), header.vertices()));
      }
      sink.key(SOURCE, vertex);
      sink.key(TARGET, neighbor);
      sink.edge(shape.weighted(), shape.weighted() ? weights.read(text, from, at) : 1);
    }
  }

  private boolean nextField() {
    byte[] text = lines.buffer();
    while (at < end && Fields.isBlank(text[at])) {
      at++;
    }
    from = at;
    while (at < end && !Fields.isBlank(text[at])) {
      at++;
    }
    return from < at;
  }

  private void addVertex(EdgeSink sink) {
    if (!sink.deletes()) {
      sink.key(SOURCE, vertex);
      sink.vertex();
    }
  }

  @Override
  boolean finish(EdgeSink sink) {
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
