package dev.varve.formats.read.document;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.document.GraphParser.Direction;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.Members;
import dev.varve.formats.read.table.Members.Cell;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.unpack.Spool;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A document that describes a whole graph. It may say at its end what its edges are, so it is read
 * twice: a {@link FirstPass} comes first, and refuses a broken document before anything of it is
 * stored. Its edges are then the rows of a table, with their attributes as columns.
 */
public final class DocumentSource implements RowSource, GraphParser.Listener {
  private final Spool spool;
  private final GraphParser parser;
  private final FirstPass firstPass;
  private final Members members;
  private final PartShape shape;
  private final String weight;
  private @Nullable Consumer<EdgeSink> item;

  private DocumentSource(Spool spool, GraphParser.Opener opener, ReadOptions options, Notes notes)
      throws IOException {
    this.spool = spool;
    GraphParser first = opener.open(spool.open());
    try {
      firstPass = new FirstPass(first);
    } catch (Fault fault) {
      throw fault.line() > 0
          ? fault
          : Fault.atLine(Math.max(1, first.line()), String.valueOf(fault.getMessage()));
    }
    parser = opener.open(spool.open());
    ReadOptions own = options.op() == null ? options.copy().op("none") : options;
    members =
        new Members(
            firstPass.sample(),
            firstPass.firstEdgeLine(),
            firstPass.hasEdges() ? own : new ReadOptions());
    RowReader reader = members.reader();
    if (reader.columns().of(Role.SOURCE) != 0 || reader.columns().of(Role.TARGET) != 1) {
      throw Fault.ofFile(
          "the ends of its edges are fixed; --weight NAME picks the weight, and --weight none"
              + " leaves it out");
    }
    weight = reader.sample().name(reader.columns().of(Role.WEIGHT));
    PartShape table =
        reader.shape(first.format(), (firstPass.usesLabels() ? "labels" : "ids") + " as keys; ");
    shape = firstPass.isUndirected() ? table.undirectedBy(table.line()) : table;
    // A matrix leaves its ones unsaid.
    if (shape.weighted() && first.format() != Format.MATRIX && firstPass.edgesWithout(weight) > 0) {
      notes.once(
          "edges without a %s weigh 1; there are %s"
              .formatted(Printable.quote(weight), firstPass.edgesWithout(weight)));
    }
  }

  /** Takes over {@code spool}. */
  public static RowSource open(
      Spool spool, GraphParser.Opener opener, ReadOptions options, Notes notes) throws IOException {
    try {
      return new DocumentSource(spool, opener, options, notes);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** Returns an edge as a row. */
  static Map<String, Cell> row(String source, String target, Map<String, String> attributes) {
    Map<String, Cell> row = new LinkedHashMap<>();
    row.put("source", new Cell(source));
    row.put("target", new Cell(target));
    attributes.forEach((name, value) -> row.putIfAbsent(name, new Cell(value)));
    return row;
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    while (sink.room() > 0) {
      item = null;
      if (!parser.next(this)) {
        return false;
      } else if (item != null) {
        item.accept(sink);
      }
    }
    return true;
  }

  @Override
  public void direction(boolean directed) {}

  @Override
  public void vertex(String id, @Nullable String label) {
    item =
        sink -> {
          if (!sink.deletes() && !sink.keys().areSided()) {
            sink.keys().readVertex(Fields.of(firstPass.key(id)), 0, false);
            sink.vertex();
          }
        };
  }

  @Override
  public void edge(
      String source, String target, Direction direction, Map<String, String> attributes) {
    Map<String, Cell> cells = row(firstPass.end(source), firstPass.end(target), attributes);
    if (shape.weighted()) {
      cells.putIfAbsent(weight, new Cell("1"));
    }
    item =
        sink -> {
          sink.rowIsMutual(direction == Direction.MUTUAL && !source.equals(target));
          if (direction != Direction.MUTUAL) {
            sink.rowIs(firstPass.resolve(direction) == Direction.UNDIRECTED);
          }
          Row row = members.row(cells, null);
          row.reader().read(row, sink);
        };
  }

  @Override
  public String place() {
    return "line " + Math.max(1, parser.line());
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
