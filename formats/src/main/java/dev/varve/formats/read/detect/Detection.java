package dev.varve.formats.read.detect;

import dev.varve.formats.Printable;
import dev.varve.formats.read.binary.PairSource;
import dev.varve.formats.read.binary.ParquetRows;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.delimited.DelimitedTables;
import dev.varve.formats.read.delimited.MatrixParser;
import dev.varve.formats.read.delimited.NeighborListSource;
import dev.varve.formats.read.delimited.VertexListSource;
import dev.varve.formats.read.document.DocumentSource;
import dev.varve.formats.read.document.GmlParser;
import dev.varve.formats.read.document.GraphParser;
import dev.varve.formats.read.document.NodeLinkParser;
import dev.varve.formats.read.document.PajekParser;
import dev.varve.formats.read.document.XmlParser;
import dev.varve.formats.read.json.JsonDocument;
import dev.varve.formats.read.json.JsonLines;
import dev.varve.formats.read.numbered.DimacsSource;
import dev.varve.formats.read.numbered.MatrixMarketSource;
import dev.varve.formats.read.numbered.MetisSource;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.PartNames;
import dev.varve.formats.read.unpack.Spool;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Picks the source for each part of an input. */
public final class Detection {
  /** Messages are many and short, so less of each is looked at twice. */
  private static final int STREAM_SAMPLE_LINES = 24;

  private final ReadOptions options;
  private final Notes notes;
  private final DelimitedTables tables;

  public Detection(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
    tables = new DelimitedTables(options, notes);
  }

  public RowSource open(Part part) throws IOException {
    Format binary = BinaryFormats.binaryFormat(part, options);
    if (binary == Format.BIN32 && options.isMessage()) {
      throw Fault.ofFile("bin32 is not taken here");
    } else if (binary != null) {
      return binary == Format.BIN32 ? new PairSource(part) : ParquetRows.open(part, options);
    }
    Format format =
        part.wasSheet() && options.format() == Format.XLSX
            ? null
            : options.format() != null ? options.format() : TextFormats.byFirstBytes(part);
    GraphParser.Opener opener = format == null ? null : opener(format, part);
    if (opener != null) {
      return DocumentSource.open(Spool.of(part), opener, options, notes);
    }
    requireOwnEnds(part);
    Lines lines = new Lines(part.in(), part.size(), part.pace());
    if ((format == null || format == Format.JSON_LINES) && TextFormats.isArrayOfRows(part)) {
      return JsonDocument.open(lines.afterMark(), options);
    }
    int most = part.named() ? Lines.SAMPLE_LINES : STREAM_SAMPLE_LINES;
    for (int least = 1; ; ) {
      Lines head = lines.head(least, Math.max(least, most));
      RowSource source =
          openText(
              part,
              lines,
              head,
              format != null ? format : TextFormats.byFirstLines(part, head, options));
      if (source != null) {
        return source;
      }
      least = linesToSayMore(lines, head);
    }
  }

  /** Returns what reads a format, if it describes a whole graph. */
  private GraphParser.@Nullable Opener opener(Format format, Part part) {
    return switch (format) {
      case GRAPHML, GEXF -> in -> new XmlParser(in, part.isTranscoded());
      case GML -> GmlParser::new;
      case PAJEK -> PajekParser::new;
      case NODE_LINK -> NodeLinkParser::new;
      case MATRIX -> in -> new MatrixParser(in, part.wasSheet(), options);
      default -> null;
    };
  }

  /** Text has no place for a column that is in its path. */
  private void requireOwnEnds(Part part) {
    for (String name : part.partitions().keySet()) {
      if (options.columns().isEmpty()
          ? ColumnNames.ends(List.of(name, "target")) != null
              || ColumnNames.ends(List.of("source", name)) != null
          : ColumnNames.indexOf(options.columns(), name) >= 0) {
        throw Fault.ofFile(
            "the column "
                + Printable.quote(name)
                + " is in its path, which is read only for Parquet; write the table as that, or"
                + " without partitions");
      }
    }
  }

  /** Returns how many lines the next head must have, after one that had only comments. */
  private static int linesToSayMore(Lines lines, Lines head) throws IOException {
    int count = 0;
    for (Lines seen = head.again(); seen.next(); ) {
      count++;
    }
    if (head.limit() - head.position() < Lines.MAX_BYTES) {
      return count + 1 + (count < Lines.SAMPLE_LINES ? 0 : count);
    }
    throw Fault.atLine(lines.number() + count, "there is no row in the first 16 MiB");
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  private @Nullable RowSource openText(Part part, Lines lines, Lines head, Format format)
      throws IOException {
    return switch (format) {
      case MATRIX_MARKET -> new MatrixMarketSource(lines, options, notes);
      case DIMACS -> new DimacsSource(lines, options, notes);
      case METIS -> MetisSource.open(lines, options);
      case ADJACENCY_LIST, SIF -> new NeighborListSource(lines, head, format, options);
      case PAJEK, GML ->
          DocumentSource.open(
              Spool.of(lines.rest()), Objects.requireNonNull(opener(format, part)), options, notes);
      case JSON_LINES -> JsonLines.open(lines, head.again(), options);
      case VERTICES -> new VertexListSource(lines, head, options);
      default ->
          holdsNoEdges(part, head)
              ? besideEdges(lines, head)
              : tables.open(part, lines, head, format);
    };
  }

  /** Among several parts, one that is called nodes has edges only if its header says so. */
  private boolean holdsNoEdges(Part part, Lines head) throws IOException {
    Lines first = head.again();
    return part.inSet()
        && PartNames.namesVertices(part.name())
        && first.next()
        && ColumnNames.anyEnds(List.of(first.text().split("[\t,;| ]", -1))) == null;
  }

  private RowSource besideEdges(Lines lines, Lines head) throws IOException {
    for (Lines rows = head.again(); rows.next(); ) {
      if (rows.firstByte() != '#' && !rows.text().strip().matches("[^\t,;| ]*")) {
        return new LeftOut(
            PartShape.silent(Format.VERTICES, "left out, since its first column is not called id"));
      }
    }
    return new VertexListSource(lines, head, options);
  }

  private record LeftOut(PartShape shape) implements RowSource {
    @Override
    public boolean read(EdgeSink sink) {
      return false;
    }

    @Override
    public String place() {
      return "line 1";
    }
  }
}
