package dev.varve.formats.read.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.delimited.VertexListSource;
import dev.varve.formats.read.document.NodeLinkParser;
import dev.varve.formats.read.numbered.DimacsSource;
import dev.varve.formats.read.numbered.MatrixMarketSource;
import dev.varve.formats.read.numbered.MetisSource;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.unpack.Part;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Knows the formats of text by how they start, and by name those that have no mark of their own.
 */
final class TextFormats {
  private static final Pattern XML =
      Pattern.compile("(?i)<(\\?xml|graphml|gexf|!--|!doctype (graphml|gexf))");
  private static final Pattern PAJEK =
      Pattern.compile("(?i)(?:\\s*+%.*+)*+\\s*+\\*(vertices\\s+\\d|network\\b)");
  private static final Pattern GML =
      Pattern.compile(
          "(?i)(?:\\s*+(?:#.*+|(?:creator|version|comment)\\h++(?:\"[^\"]*+\"|[\\d.]++)))*+\\s*+graph\\s*+\\[");
  private static final Pattern ARRAY_OF_ROWS = Pattern.compile("\\[\\s*(\\{|\\[[^\\]]*,)");

  /** Keys may start with a bracket too, as in {@code [deleted],ada} or {@code [1] [2]}. */
  private static final Pattern JSON =
      Pattern.compile("[\\[{]\\s*(\".*)?|\\[\\s*(\\{.*|]|[^\\],]*+,[^\\]]*+])");

  private static final Pattern FOREIGN =
      Pattern.compile(
          "(?i)(<!doctype|<html|nodedef>|version https://git-lfs|%pdf-).*|(strict"
              + " )?(di)?graph\\b.*\\{");

  private TextFormats() {}

  /** Returns the format if it is one whose lines may be of any length, or null. */
  static @Nullable Format byFirstBytes(Part part) {
    byte[] head = part.head();
    int start = Utf8.startsWithMark(head, 0, head.length) ? 3 : 0;
    String text = new String(head, start, head.length - start, ISO_8859_1).stripLeading();
    if (text.startsWith("{")) {
      return NodeLinkParser.recognises(text.getBytes(ISO_8859_1)) ? Format.NODE_LINK : null;
    } else if (XML.matcher(text).lookingAt()) {
      return Format.GRAPHML;
    } else if (GML.matcher(text).lookingAt()
        || (part.hasExtension(".gml") && text.matches("(?s)[^\\d<].*"))) {
      return Format.GML;
    }
    return PAJEK.matcher(text).lookingAt() ? Format.PAJEK : null;
  }

  static boolean isArrayOfRows(Part part) {
    return ARRAY_OF_ROWS
        .matcher(new String(part.head(), UTF_8).replace("\ufeff", "").stripLeading())
        .lookingAt();
  }

  /** Returns the format that the first lines have. */
  static Format byFirstLines(Part part, Lines head, ReadOptions options) throws IOException {
    if (part.wasSheet()) {
      return VertexListSource.recognises(head.again(), part) ? Format.VERTICES : Format.XLSX;
    } else if (options.columns().isEmpty()
        && (part.hasExtension(".sif") || part.hasExtension(".adjlist"))) {
      return part.hasExtension(".sif") ? Format.SIF : Format.ADJACENCY_LIST;
    }
    // Pajek skips whatever stands above its first section.
    boolean mayHaveTitle = part.hasExtension(".net") || part.hasExtension(".paj");
    for (Lines lines = head.again(); lines.next() && !Numbers.isDigit(lines.firstByte()); ) {
      String line = lines.text().strip();
      if (line.matches("(?i)%[% ]*matrixmarket.*")) {
        return Format.MATRIX_MARKET;
      } else if (FOREIGN.matcher(line).matches()) {
        throw Fault.atLine(
            lines.number(),
            "this is HTML, DOT or another format that is not read; save the graph as CSV, or say"
                + " --format edges if it is an edge list");
      } else if (PAJEK.matcher(line).lookingAt() || GML.matcher(line).lookingAt()) {
        return line.startsWith("*") ? Format.PAJEK : Format.GML;
      } else if (JSON.matcher(line).matches()) {
        return Format.JSON_LINES;
      } else if (!line.isEmpty()
          && !mayHaveTitle
          && new Comments(null).judge(lines) == Comments.Verdict.ROW) {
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
    return options.columns().isEmpty()
            && (part.hasExtension(".graph") || part.hasExtension(".metis"))
            && MetisSource.recognises(head.again())
        ? Format.METIS
        : Format.EDGES;
  }
}
