package dev.varve.formats.read.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.formats.read.document.GmlParser;
import dev.varve.formats.read.document.GraphParser;
import dev.varve.formats.read.document.NodeLinkParser;
import dev.varve.formats.read.document.PajekParser;
import dev.varve.formats.read.document.XmlParser;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.table.MatrixParser;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.unpack.Part;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the formats that describe a whole graph, by their first bytes or by their names. */
final class Documents {
  private static final Pattern XML =
      Pattern.compile("(?i)\\s*<(\\?xml|graphml|gexf|!--|!doctype (graphml|gexf))");
  private static final Pattern PAJEK =
      Pattern.compile("(?i)(?:\\s*+%.*+)*+\\s*+\\*(vertices\\s+\\d|network\\b)");
  private static final Pattern GML =
      Pattern.compile(
          "(?i)(?:\\s*+(?:#.*+|(?:creator|version|comment)[ \\t]++(?:\"[^\"]*+\"|[\\d.]++)))*+\\s*+graph\\s*+\\[");

  private Documents() {}

  /** Returns the format of a part that is text, if it is one of these. */
  static @Nullable Format recognise(Part part) {
    byte[] head = part.head();
    int start = Utf8.startsWithMark(head, 0, head.length) ? 3 : 0;
    while (start < head.length && head[start] >= 0 && head[start] <= ' ') {
      start++;
    }
    if (part.hasExtension(".gml")
        && start < head.length
        && !Numbers.isDigit(head[start])
        && head[start] != '<') {
      return Format.GML;
    } else if (start == head.length || "<{*%#cCgGvV".indexOf(head[start]) < 0) {
      return null;
    } else if (head[start] == '{') {
      return NodeLinkParser.recognises(Arrays.copyOfRange(head, start, head.length))
          ? Format.NODE_LINK
          : null;
    }
    String text = new String(head, start, head.length - start, ISO_8859_1);
    return XML.matcher(text).lookingAt()
        ? Format.GRAPHML
        : PAJEK.matcher(text).lookingAt()
            ? Format.PAJEK
            : GML.matcher(text).lookingAt() ? Format.GML : null;
  }

  /** Returns what reads a format, if it is one of these. */
  static GraphParser.@Nullable Opener opener(Format format, Part part, ReadOptions options) {
    return switch (format) {
      case GRAPHML, GEXF -> in -> new XmlParser(in, part.isTranscoded());
      case GML -> GmlParser::new;
      case PAJEK -> PajekParser::new;
      case NODE_LINK -> NodeLinkParser::new;
      case MATRIX -> in -> new MatrixParser(in, part.wasSheet(), options);
      default -> null;
    };
  }
}
