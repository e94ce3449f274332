package dev.varve.formats.read.document;

import dev.varve.core.Direction;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.PauseDetector;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;

/** GML: keys and their values, which are numbers, strings or lists in brackets. */
public final class GmlParser implements GraphParser {
  private enum Token {
    VALUE,
    OPEN,
    CLOSE,
    END
  }

  private final Lines lines;
  private String line = "";
  private int at;
  private String text = "";
  private boolean inGraph;
  private boolean hadGraph;

  public GmlParser(InputStream in) {
    lines = new Lines(in, -1, PauseDetector.STEADY);
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    Token token = token();
    if (token == Token.END && !inGraph && hadGraph) {
      return false;
    } else if (token == Token.CLOSE && inGraph) {
      inGraph = false;
      return true;
    }
    String key = key(token);
    if (value() == Token.VALUE) {
      if (inGraph && key.equals("directed")) {
        listener.direction(!text.equals("0"));
      }
    } else if (!inGraph && key.equalsIgnoreCase("graph")) {
      if (hadGraph) {
        throw Fault.ofFile("the file has a second graph; give each a file of its own");
      }
      inGraph = true;
      hadGraph = true;
      listener.direction(false);
    } else {
      Map<String, String> values = list(1);
      if (inGraph && key.equals("node")) {
        listener.vertex(
            required(values, "id"),
            values.containsKey("label") ? values.get("label") : values.get("name"));
      } else if (inGraph && key.equals("edge")) {
        listener.edge(
            required(values, "source"), required(values, "target"), Direction.USUAL, values);
      }
    }
    return true;
  }

  @Override
  public long line() {
    return lines.number();
  }

  @Override
  public Format format() {
    return Format.GML;
  }

  /** Returns the plain values of a list that has been opened. */
  private Map<String, String> list(int depth) throws IOException {
    if (depth > MOST_DEPTH) {
      throw Fault.ofFile("lists are nested deeper than the limit of " + MOST_DEPTH);
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (Token token = token(); token != Token.CLOSE; token = token()) {
      String key = key(token);
      if (value() == Token.OPEN) {
        list(depth + 1);
      } else {
        values.put(key, text);
      }
    }
    return values;
  }

  private static String required(Map<String, String> values, String key) {
    String value = values.remove(key);
    if (value == null) {
      throw Fault.ofFile("a node or an edge has no " + key);
    }
    return value;
  }

  private String key(Token token) {
    if (token != Token.VALUE) {
      throw Fault.ofFile(
          token != Token.END
              ? "a key should be here, and not a bracket"
              : hadGraph
                  ? "the file is cut short; get a whole copy"
                  : "the file has no graph [ ... ]");
    }
    return text;
  }

  private Token value() throws IOException {
    Token token = token();
    if (token == Token.END || token == Token.CLOSE) {
      throw Fault.ofFile(
          token == Token.END
              ? "the file is cut short; get a whole copy"
              : "the key " + Printable.quote(text) + " has no value");
    }
    return token;
  }

  private Token token() throws IOException {
    while (at == line.length() || line.charAt(at) <= ' ' || line.charAt(at) == '#') {
      if (at < line.length() && line.charAt(at) != '#') {
        at++;
      } else if (!nextLine()) {
        return Token.END;
      }
    }
    char first = line.charAt(at++);
    if (first == '[' || first == ']') {
      return first == '[' ? Token.OPEN : Token.CLOSE;
    }
    text = first == '"' ? string() : word();
    return Token.VALUE;
  }

  private String word() {
    int from = at - 1;
    while (at < line.length()
        && line.charAt(at) > ' '
        && line.charAt(at) != '['
        && line.charAt(at) != ']') {
      at++;
    }
    return line.substring(from, at);
  }

  private String string() throws IOException {
    StringBuilder string = new StringBuilder();
    while (line.indexOf('"', at) < 0) {
      Lines.requireShort(string.append(line, at, line.length()).append('\n').length(), line());
      if (!nextLine()) {
        throw Fault.ofFile("a quote opens and is not closed");
      }
    }
    int end = line.indexOf('"', at);
    string.append(line, at, end);
    at = end + 1;
    return string.indexOf("&") < 0
        ? string.toString()
        : StringEscapeUtils.unescapeHtml4(string.toString().replace("&apos;", "'"));
  }

  private boolean nextLine() throws IOException {
    at = 0;
    boolean more = lines.next();
    line = more ? lines.text() : "";
    if (line.indexOf('\ufffd') >= 0) {
      lines.requireText();
    }
    return more;
  }
}
