package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Key;
import dev.varve.formats.NameTokens;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;

/**
 * Writes a graph as GraphML, with each key as its node's data, and as its id as far as {@link
 * NameTokens} allow. The JDK's XML writer is no help here: it lets tabs and line ends in attributes
 * turn into spaces, and passes what XML forbids.
 */
public final class GraphMlWriter {
  private static final char REPLACEMENT = '\ufffd';

  private final OutputStream out;

  private GraphMlWriter(OutputStream out) {
    this.out = new BufferedOutputStream(out, 1 << 16);
  }

  /** Writes {@code graph}. */
  public static void write(ExportedGraph graph, OutputStream out) {
    new GraphMlWriter(out).write(graph);
  }

  private void write(ExportedGraph graph) {
    line("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    line("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">");
    line(
        "  <key id=\""
            + NameTokens.KEY
            + "\" for=\"node\" attr.name=\"key\" attr.type=\"string\"/>");
    if (graph.weighted()) {
      line("  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>");
    }
    line("  <graph edgedefault=\"" + (graph.directed() ? "directed" : "undirected") + "\">");
    graph.forEachVertex(
        key ->
            line(
                "    <node id=\""
                    + id(key)
                    + "\"><data key=\""
                    + NameTokens.KEY
                    + "\">"
                    + escape(key)
                    + "</data></node>"));
    graph.forEachEdge(
        (source, target, weight) ->
            line(
                ("    <edge source=\"" + id(source) + "\" target=\"" + id(target) + "\"")
                    + (graph.weighted()
                        ? "><data key=\"weight\">" + NumberText.of(weight) + "</data></edge>"
                        : "/>")));
    line("  </graph>");
    line("</graphml>");
    try {
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String id(Key key) {
    return key instanceof Key.Int ? key.toString() : NameTokens.encode(key.toString());
  }

  /** A character that XML cannot hold becomes U+FFFD and its code, so that keys stay distinct. */
  private static String escape(Key key) {
    String text = key.toString();
    StringBuilder xml = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> xml.append("&amp;");
        case '<' -> xml.append("&lt;");
        case '>' -> xml.append("&gt;");
        case '"' -> xml.append("&quot;");
        default -> {
          if (c == '\t' || c == '\n' || c == '\r' || (c >= 0x7f && c <= 0x9f)) {
            xml.append("&#").append((int) c).append(';');
          } else if (c < ' ' || c >= REPLACEMENT) {
            xml.append(REPLACEMENT).append(HexFormat.of().toHexDigits(c));
          } else {
            xml.append(c);
          }
        }
      }
    }
    return xml.toString();
  }

  private void line(String text) {
    try {
      out.write(text.getBytes(UTF_8));
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
