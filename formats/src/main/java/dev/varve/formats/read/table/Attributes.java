package dev.varve.formats.read.table;

import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The Python dictionary that NetworkX writes after each edge. */
final class Attributes {
  /** Apart, so that other files compile no pattern. */
  private static final class Weight {
    static final Pattern ENTRY =
        Pattern.compile("[{,] ?['\"]weight['\"] ?: ?(?:np\\.\\w+\\()?['\"]?([^,})'\"]*)");
  }

  private Attributes() {}

  /** Returns where the separator before the line's dictionary is, or the end of the line. */
  static int start(Lines lines, char delimiter) {
    byte[] text = lines.buffer();
    int end = lines.end();
    while (end > lines.start() && Fields.isBlank(text[end - 1])) {
      end--;
    }
    if (end == lines.start() || text[end - 1] != '}') {
      return lines.end();
    }
    int separators = 0;
    for (int at = lines.start(); at + 2 < end; at++) {
      if (text[at] == delimiter || (delimiter == Fields.BLANKS && text[at] == '\t')) {
        byte inside = text[at + 2];
        boolean opens = text[at + 1] == '{' && (inside == '}' || inside == '\'' || inside == '"');
        if (++separators > 1 && opens) {
          return at;
        }
      }
    }
    return lines.end();
  }

  static @Nullable String weight(String attributes) {
    if (!attributes.contains("weight")) {
      return null;
    }
    Matcher entry = Weight.ENTRY.matcher(attributes);
    return entry.find() ? entry.group(1) : null;
  }
}
