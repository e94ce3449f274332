package dev.varve.formats.read.delimited;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.table.Members.Cell;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Splitter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The Python dictionary that NetworkX writes after each edge. */
final class Attributes {
  static final String MULTILINE =
      "this is a multiline adjacency list of NetworkX, which is not read; save the graph with"
          + " write_edgelist";

  private static final Pattern ENTRY =
      Pattern.compile("[{,] ?['\"]([^'\"]*)['\"] ?: ?(?:np\\.\\w+\\()?['\"]?([^,})'\"]*)");

  private Attributes() {}

  /** Returns where the separator before the line's dictionary is, or the end of the line. */
  static int start(Lines lines, char delimiter) {
    byte[] text = lines.buffer();
    int end = lines.end();
    while (end > lines.start() && Splitter.isBlank(text[end - 1])) {
      end--;
    }
    if (end == lines.start() || text[end - 1] != '}') {
      return lines.end();
    }
    int separators = 0;
    for (int at = lines.start(); at + 2 < end; at++) {
      if (text[at] == delimiter || (delimiter == Splitter.BLANKS && text[at] == '\t')) {
        byte inside = text[at + 2];
        boolean opens = text[at + 1] == '{' && (inside == '}' || inside == '\'' || inside == '"');
        if (++separators > 1 && opens) {
          return at;
        }
      }
    }
    return lines.end();
  }

  static String text(Lines lines, int start) {
    return new String(lines.buffer(), start, lines.end() - start, UTF_8);
  }

  /** Returns the ends of an edge and its attributes as the members of one row. */
  static Map<String, Cell> members(Fields ends, String attributes) {
    Map<String, Cell> row = new LinkedHashMap<>();
    row.put("source", new Cell(ends.text(0), ends.mark(0)));
    row.put("target", new Cell(ends.text(1), ends.mark(1)));
    if (ends.sign() != 0) {
      row.put("op", new Cell(String.valueOf(ends.sign())));
    }
    ENTRY
        .matcher(attributes)
        .results()
        .forEach(entry -> row.putIfAbsent(entry.group(1), new Cell(entry.group(2))));
    return row;
  }
}
