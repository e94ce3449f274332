package dev.varve.formats.read;

import static dev.varve.formats.read.EdgeSink.SOURCE;
import static dev.varve.formats.read.EdgeSink.TARGET;

import dev.varve.formats.Printable;
import java.io.IOException;

/** DIMACS: comments (c), the size (p), and then directed arcs (a) or undirected edges (e). */
final class DimacsSource extends LineSource {
  private static final int LINES_BEFORE_AN_ARC = 64;

  private final Fields fields = new Fields(Fields.BLANKS);
  private final Notes notes;
  private final Weights weights;
  private final long vertices;
  private final DeclaredSize size;
  private final Shape shape;

  DimacsSource(Lines lines, ReadOptions options, Notes notes) throws IOException {
    super(lines);
    this.notes = notes;
    weights = Weights.of(options);
    if (!findsProblemLine(lines, fields)) {
      throw Fault.atLine(
          Math.max(1, lines.number()), "a line such as 'p sp VERTICES ARCS' should be here");
    }
    long line = lines.number();
    vertices = fields.natural(2);
    size = new DeclaredSize(vertices, fields.natural(3), line);
    boolean undirected = fields.text(1).startsWith("edge") || fields.text(1).equals("col");
    boolean weighted = fields.text(1).equals("sp");
    for (Lines head = lines.head(1, LINES_BEFORE_AN_ARC); head.next(); ) {
      fields.splitPlain(head);
      if (fields.is(0, 'a') || fields.is(0, 'e')) {
        undirected = fields.is(0, 'e');
        weighted = fields.count() > 3;
        break;
      }
    }
    weighted &= Columns.keepsFixedWeight(options, Format.DIMACS);
    String details = size + (weighted ? ", lengths as weights" : "");
    shape = new Shape(Format.DIMACS, details, undirected, weighted, line);
  }

  static boolean recognises(Lines head) throws IOException {
    return findsProblemLine(head, new Fields(Fields.BLANKS));
  }

  private static boolean findsProblemLine(Lines lines, Fields fields) throws IOException {
    while (lines.next()) {
      if (!isComment(lines)) {
        if (lines.firstByte() != 'p') {
          return false;
        }
        fields.splitPlain(lines);
        return fields.is(0, 'p')
            && fields.count() == 4
            && fields.text(1).length() > 1
            && fields.natural(1) < 0
            && fields.natural(2) >= 0
            && fields.natural(3) >= 0;
      }
    }
    return false;
  }

  private static boolean isComment(Lines lines) {
    int first = lines.firstByte();
    return first == -1 || first == 'c' || first == '#' || first == '%';
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  void readLine(EdgeSink sink) {
    if (isComment(lines)) {
      return;
    }
    fields.splitPlain(lines);
    if (fields.is(0, 'n') || fields.is(0, 'v')) {
      return;
    }
    if (!fields.is(0, shape.undirected() ? 'e' : 'a')) {
      throw Fault.ofRow(Printable.quote(lines.text()) + " is neither an arc nor a comment");
    }
    size.countEntry();
    sink.key(SOURCE, DeclaredSize.index(fields, 1, SOURCE, vertices));
    sink.key(TARGET, DeclaredSize.index(fields, 2, TARGET, vertices));
    boolean weighted = shape.weighted() && !sink.deletes();
    sink.edge(weighted, weighted ? weights.read(fields, 3) : 1);
  }

  @Override
  boolean finish(EdgeSink sink) {
    size.requireAllEntries();
    return size.addVertices(sink, notes);
  }
}
