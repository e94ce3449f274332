package dev.varve.formats.read.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.binary.PairSource;
import dev.varve.formats.read.binary.ParquetSource;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.document.DocumentSource;
import dev.varve.formats.read.document.GraphParser;
import dev.varve.formats.read.json.JsonSource;
import dev.varve.formats.read.numbered.DimacsSource;
import dev.varve.formats.read.numbered.MatrixMarketSource;
import dev.varve.formats.read.numbered.MetisSource;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.MatrixParser;
import dev.varve.formats.read.table.NeighborListSource;
import dev.varve.formats.read.table.TableLayout;
import dev.varve.formats.read.table.TableSniffer;
import dev.varve.formats.read.table.TableSource;
import dev.varve.formats.read.table.VertexListSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.unpack.Content;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.PartNames;
import dev.varve.formats.read.unpack.Spool;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Picks the source for each part of an input: by content, and by name where that leaves doubt. */
public final class Detection {

  /** Messages are many and short, so less of each is looked at twice. */
  private static final int STREAM_SAMPLE_LINES = 24;

  private static final List<String> FOREIGN_STARTS =
      List.of("<!doctype", "<html", "nodedef>", "version https://git-lfs", "%pdf-");

  private final ReadOptions options;
  private final Notes notes;
  private @Nullable TableLayout earlier;

  public Detection(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
  }

  public RowSource open(Part part) throws IOException {
    Format binary = binaryFormat(part);
    if (binary != null) {
      if (options.textOnly()) {
        throw Fault.ofFile("it is not text, and only text is taken here");
      }
      return binary == Format.BIN32
          ? new PairSource(part)
          : ParquetSource.open(part, options, notes);
    }
    Format format = options.format() != null ? options.format() : Documents.recognise(part);
    GraphParser.Opener opener = format == null ? null : Documents.opener(format, part, options);
    if (opener != null) {
      return DocumentSource.open(Spool.of(part), opener, options, notes);
    }
    requireOwnEnds(part);
    Lines lines = new Lines(part.in(), part.size(), part.pace());
    int most = part.named() ? Lines.SAMPLE_LINES : STREAM_SAMPLE_LINES;
    for (int least = 1; ; ) {
      Lines head = lines.head(least, Math.max(least, most));
      RowSource source = openText(part, lines, head);
      if (source != null) {
        return source;
      }
      least = linesToSayMore(lines, head);
    }
  }

  /** Text has no place for a column that is in its path. */
  private void requireOwnEnds(Part part) {
    for (String name : part.partitions().keySet()) {
      if (options.columns().isEmpty()
          ? ColumnNames.usual(List.of(name, "target")) != null
              || ColumnNames.usual(List.of("source", name)) != null
          : ColumnNames.indexOf(options.columns(), name) >= 0) {
        throw Fault.ofFile(
            "the column "
                + Printable.quote(name)
                + " is in its path, which is read only for Parquet; write the table as that, or without partitions");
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

  /** Returns the binary format of the part, or null after making it UTF-8 text. */
  private @Nullable Format binaryFormat(Part part) throws IOException {
    if (part.wasSheet()) {
      return null;
    } else if (options.format() == Format.XLSX) {
      throw Fault.ofFile("it is not an xlsx workbook");
    }
    Format stated = options.format();
    if (stated == Format.BIN32 || stated == Format.PARQUET) {
      return stated;
    } else if (stated == null && Content.isNamedPairs(part, options)) {
      return Format.BIN32;
    } else if (stated == null && part.has(0, "PAR1\u0015")) {
      return Format.PARQUET;
    }
    Charset wide = Content.wideEncoding(part);
    boolean marked = Utf8.startsWithMark(part.head(), 0, part.head().length);
    Charset encoding = wide != null ? wide : marked ? UTF_8 : options.encoding();
    if (encoding != null && !encoding.equals(UTF_8)) {
      part.transcode(encoding);
    } else if (stated == null && part.hasExtension(".bin") && !isCleanText(part.head())) {
      return Format.BIN32;
    } else if (stated == null && !Content.isText(part.head())) {
      if (Content.arePairs(part.head())) {
        return Format.BIN32;
      }
      throw Fault.ofFile(
          "it is not text, nor a binary format that is known; name its format with --format");
    }
    return null;
  }

  private static boolean isCleanText(byte[] head) {
    int judged = Math.max(0, head.length - Integer.BYTES);
    return Content.controls(head) == 0 && (head.length > 64 || Utf8.isValid(head, 0, judged));
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  private @Nullable RowSource openText(Part part, Lines lines, Lines head) throws IOException {
    if (options.format() == null || options.format() == Format.ADJACENCY_LIST) {
      MultilineLists.refuse(head.again());
    }
    Format format =
        options.format() != null && options.format() != Format.XLSX
            ? options.format()
            : part.wasSheet() ? sheetFormat(part, head) : textFormat(part, head);
    return switch (format) {
      case MATRIX_MARKET -> new MatrixMarketSource(lines, options, notes);
      case DIMACS -> new DimacsSource(lines, options, notes);
      case METIS -> MetisSource.open(lines, options);
      case ADJACENCY_LIST, SIF -> new NeighborListSource(lines, head, format, options);
      case PAJEK, GML ->
          DocumentSource.open(
              Spool.of(lines.rest()),
              Objects.requireNonNull(Documents.opener(format, part, options)),
              options,
              notes);
      case JSON_LINES -> JsonSource.open(lines, head, options, notes);
      case VERTICES -> new VertexListSource(lines, head, options);
      default ->
          holdsNoEdges(part, head)
              ? besideEdges(lines, head)
              : openTable(part, lines, head, format);
    };
  }

  /** Among several parts, one that is called nodes has edges only if its header says so. */
  private boolean holdsNoEdges(Part part, Lines head) throws IOException {
    Lines first = head.again();
    return part.inSet()
        && PartNames.namesVertices(part.name())
        && first.next()
        && ColumnNames.usual(List.of(first.text().split("[\t,;| ]", -1))) == null;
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

  private @Nullable RowSource openTable(Part part, Lines lines, Lines head, Format format)
      throws IOException {
    TableLayout layout = new TableSniffer(part, format, options, notes).sniff(head, earlier);
    if (layout == null) {
      return null;
    }
    if (layout.shape().format() == Format.MATRIX) {
      return DocumentSource.open(
          Spool.of(lines.rest()),
          in -> new MatrixParser(in, part.wasSheet(), options),
          options,
          notes);
    }
    earlier = layout;
    return new TableSource(lines, layout, options, notes);
  }

  private static Format sheetFormat(Part part, Lines head) throws IOException {
    return VertexListSource.recognises(head.again(), part) ? Format.VERTICES : Format.XLSX;
  }

  private Format textFormat(Part part, Lines head) throws IOException {
    if (options.columns().isEmpty()
        && (part.hasExtension(".sif") || part.hasExtension(".adjlist"))) {
      return part.hasExtension(".sif") ? Format.SIF : Format.ADJACENCY_LIST;
    }
    // Pajek skips whatever stands above its first section.
    for (Lines all = head.again();
        (part.hasExtension(".net") || part.hasExtension(".paj")) && all.next(); ) {
      if (all.text().matches("(?i)\\s*\\*vertices\\s+\\d.*")) {
        return Format.PAJEK;
      }
    }
    Lines lines = head.again();
    while (lines.next()) {
      int first = lines.firstByte();
      if (Numbers.isDigit(first)) {
        break;
      }
      String line = lines.text().strip();
      String lower = line.toLowerCase(Locale.ROOT);
      if (first == '%' && lower.replace(" ", "").replace("%", "").startsWith("matrixmarket")) {
        return Format.MATRIX_MARKET;
      } else if (isForeign(lower)) {
        throw Fault.atLine(
            lines.number(),
            "this is HTML, DOT or another format that is not read; save the graph"
                + " as CSV, or say --format edges if it is an edge list");
      } else if (lower.matches("\\*vertices\\s+\\d.*|graph\\s*\\[")) {
        return first == '*' ? Format.PAJEK : Format.GML;
      } else if (startsJson(line)) {
        return Format.JSON_LINES;
      } else if (first != -1
          && first != '#'
          && first != '%'
          && !line.startsWith("//")
          && first != '`') {
        break;
      }
    }
    if (DimacsSource.recognises(head.again())) {
      return Format.DIMACS;
    } else if (VertexListSource.recognises(head.again(), part)) {
      return Format.VERTICES;
    } else if (part.hasExtension(".mtx") && MatrixMarketSource.recognises(head.again())) {
      return Format.MATRIX_MARKET;
    }
    return options.columns().isEmpty() && MetisSniffer.recognises(head.again(), part)
        ? Format.METIS
        : Format.EDGES;
  }

  /** Keys may start with a bracket too, as in {@code [deleted],ada} or {@code [1] [2]}. */
  private static boolean startsJson(String line) {
    if (!line.startsWith("{") && !line.startsWith("[")) {
      return false;
    }
    String rest = line.substring(1).stripLeading();
    if (rest.isEmpty() || rest.startsWith("\"")) {
      return true;
    }
    return line.startsWith("[")
        && (rest.startsWith("{")
            || rest.equals("]")
            || (rest.startsWith("[") && rest.contains(","))
            || (rest.indexOf(']') == rest.length() - 1 && rest.contains(",")));
  }

  private static boolean isForeign(String line) {
    for (String start : FOREIGN_STARTS) {
      if (line.startsWith(start)) {
        return true;
      }
    }
    return line.endsWith("{") && (line.contains("graph ") || line.contains("graph{"));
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
