package dev.varve.formats.read.numbered;

import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;

import dev.varve.formats.Printable;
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
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** DIMACS: comments (c), the size (p), and then directed arcs (a) or undirected edges (e). */
public final class DimacsSource extends LineSource {
  private static final int LINES_BEFORE_AN_ARC = 64;

  private final Splitter splitter = new Splitter(Splitter.BLANKS);
  private final Notes notes;
  private final Weights weights;
  private final long vertices;
  private final DeclaredSize size;
  private final PartShape shape;
  private final int weightField;

  public DimacsSource(Lines lines, ReadOptions options, Notes notes) throws IOException {
    super(lines);
    this.notes = notes;
    weights = Weights.of(options);
    if (!recognises(lines)) {
      throw Fault.atLine(
          Math.max(1, lines.number()), "a line such as 'p sp VERTICES ARCS' should be here");
    }
    Fields fields = splitter.splitLine(lines);
    long line = lines.number();
    // An arc of a flow problem has a lower bound, a capacity and a cost.
    boolean flow = fields.text(1).equals("min");
    String stated = String.valueOf(options.weight());
    boolean picked =
        flow
            && Set.of("3", "4", "5").contains(stated)
            && (options.columns().isEmpty()
                || options.columns().subList(0, 2).equals(List.of("1", "2")));
    weightField = picked ? Integer.parseInt(stated) : flow ? 5 : 3;
    String meaning =
        flow
            ? List.of("lower bounds", "capacities", "costs").get(weightField - 3)
            : fields.text(1).equals("max") ? "capacities" : "lengths";
    vertices = fields.natural(2);
    size = new DeclaredSize(vertices, fields.natural(3), line);
    boolean undirected = fields.text(1).startsWith("edge") || fields.text(1).equals("col");
    boolean weighted = fields.text(1).equals("sp");
    for (Lines head = lines.head(1, LINES_BEFORE_AN_ARC); head.next(); ) {
      fields = splitter.splitLine(head);
      if (fields.is(0, 'a') || fields.is(0, 'e')) {
        undirected = fields.is(0, 'e');
        weighted = fields.count() > 3;
        break;
      }
    }
    weighted &= picked || ColumnRoles.keepsFixedWeight(options, Format.DIMACS);
    String details = size + (weighted ? ", " + meaning + " as weights" : "");
    if (weighted && flow && !picked) {
      notes.once("capacities are not stored; --weight 4 makes them the weights");
    }
    shape = new PartShape(Format.DIMACS, details, undirected, weighted, line);
  }

  /** Moves to the first line that is no comment, and tells whether it states the problem. */
  public static boolean recognises(Lines lines) throws IOException {
    while (lines.next()) {
      if (!isComment(lines)) {
        if (lines.firstByte() != 'p') {
          return false;
        }
        Fields fields = new Splitter(Splitter.BLANKS).splitLine(lines);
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
  public PartShape shape() {
    return shape;
  }

  @Override
  protected void readLine(EdgeSink sink) {
    if (isComment(lines)) {
      return;
    }
    Fields fields = splitter.splitLine(lines);
    if (fields.is(0, 'n') || fields.is(0, 'v')) {
      return;
    }
    if (!fields.is(0, shape.undirected() ? 'e' : 'a')) {
      throw Fault.ofRow(Printable.quote(lines.text()) + " is neither an arc nor a comment");
    }
    size.countEntry();
    sink.keys().set(SOURCE, DeclaredSize.index(fields, 1, SOURCE, vertices));
    sink.keys().set(TARGET, DeclaredSize.index(fields, 2, TARGET, vertices));
    boolean weighted = shape.weighted() && !sink.deletes();
    sink.edge(weighted, weighted ? weights.read(fields, weightField) : 1);
  }

  @Override
  protected boolean finish(EdgeSink sink) {
    size.requireAllEntries();
    return size.addVertices(sink, notes);
  }
}
