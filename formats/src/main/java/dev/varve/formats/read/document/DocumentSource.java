package dev.varve.formats.read.document;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import dev.varve.formats.read.unpack.Spool;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A document that describes a whole graph. It may say at its end what its edges are, so it is read
 * twice: a {@link FirstPass} comes first, and refuses a broken document before anything of it is
 * stored.
 */
public final class DocumentSource implements RowSource {
  private final Spool spool;
  private final GraphParser parser;
  private final FirstPass firstPass;
  private final Weights weights;
  private final @Nullable String weight;
  private final @Nullable String time;
  private final @Nullable String day;
  private final @Nullable String kind;
  private final PartShape shape;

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
    weights = Weights.of(options);
    weight = weight(firstPass.attributes(), options);
    int times =
        TimeColumn.find(
            firstPass.attributes(),
            i -> List.of(firstPass.firstValue(firstPass.attributes().get(i))),
            options,
            0);
    time = times == Columns.NONE ? null : firstPass.attributes().get(times);
    int date =
        time == null
            ? Columns.NONE
            : TimeColumn.dayOf(firstPass.firstValue(time), firstPass.attributes());
    day = date == Columns.NONE ? null : firstPass.attributes().get(date);
    int kinds = Columns.statedKind(firstPass.attributes(), options, 0);
    if (kinds >= firstPass.attributes().size()) {
      throw Fault.ofFile("its edges have no attribute that could be the kind");
    }
    kind = kinds == Columns.NONE ? null : firstPass.attributes().get(kinds);
    String details =
        (firstPass.usesLabels() ? "labels" : "ids")
            + " as keys"
            + (weight == null ? "" : ", weight = " + Printable.quote(weight))
            + (kind == null ? "" : ", kind = " + Printable.quote(kind));
    shape =
        new PartShape(
            first.format(),
            details,
            firstPass.isUndirected(),
            weight != null,
            firstPass.firstEdgeLine());
    // A matrix leaves its ones unsaid.
    if (weight != null && first.format() != Format.MATRIX && firstPass.edgesWithout(weight) > 0) {
      notes.once(
          "edges without a %s weigh 1; there are %s"
              .formatted(Printable.quote(weight), firstPass.edgesWithout(weight)));
    }
    if (weight == null) {
      firstPass.attributes().stream()
          .filter(name -> firstPass.isNumeric(name) && !name.equals(kind))
          .filter(ColumnNames::mayBeWeight)
          .findFirst()
          .ifPresent(name -> Columns.leaveOut(name, options, notes, shape.line()));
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

  private static @Nullable String weight(List<String> attributes, ReadOptions options) {
    List<String> stated = options.columns();
    if (!stated.isEmpty()
        && !List.of(List.of("1", "2"), List.of("source", "target"))
            .contains(stated.subList(0, 2))) {
      throw Fault.ofFile(
          "the ends of its edges are fixed; --weight NAME picks the weight, and --weight none leaves it out");
    }
    int column =
        options.findsWeight()
            ? ColumnNames.weight(attributes)
            : Columns.statedWeight(attributes, options, 0);
    if (column >= attributes.size()) {
      throw Fault.ofFile("its edges have no attribute that could be the weight");
    }
    return column == Columns.NONE ? null : attributes.get(column);
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    GraphParser.Listener rows = new Rows(sink);
    while (sink.room() > 0) {
      if (!parser.next(rows)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String place() {
    return "line " + Math.max(1, parser.line());
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private final class Rows implements GraphParser.Listener {
    private final EdgeSink sink;

    Rows(EdgeSink sink) {
      this.sink = sink;
    }

    @Override
    public void direction(boolean directed) {}

    @Override
    public void vertex(String id, @Nullable String label) {
      if (!sink.deletes() && !sink.hasSides()) {
        sink.key(EdgeSink.SOURCE, firstPass.key(id));
        sink.vertex();
      }
    }

    @Override
    public void edge(
        String source, String target, @Nullable Boolean directed, Map<String, String> attributes) {
      sink.rowIs(!firstPass.isDirected(directed));
      sink.key(EdgeSink.SOURCE, firstPass.end(source));
      sink.key(EdgeSink.TARGET, firstPass.end(target));
      String value = weight == null || sink.deletes() ? null : attributes.get(weight);
      if (time != null) {
        String text = attributes.getOrDefault(time, "");
        sink.times()
            .read(
                day == null ? text : TimeReader.join(attributes.getOrDefault(day, ""), text),
                sink.deletes());
      }
      sink.kinds().set(kind == null ? "" : attributes.getOrDefault(kind, ""));
      sink.edge(value != null, value == null ? 1 : weights.read(value));
      sink.unstored(attributes.hashCode());
    }
  }
}
