package dev.varve.formats.read.table;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The Python dictionary that NetworkX writes after each edge. */
final class Attributes {
  /** Apart, so that other files compile no pattern. */
  private static final class Entry {
    static final Pattern PATTERN =
        Pattern.compile("[{,] ?['\"]([^'\"]*)['\"] ?: ?(?:np\\.\\w+\\()?['\"]?([^,})'\"]*)");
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

  /** Returns the value of the attribute that the options make the weight. */
  static @Nullable String weight(String attributes, ReadOptions options) {
    String name = options.findsWeight() ? "weight" : options.weight();
    return name == null || attributes.isEmpty() ? null : values(attributes).get(name);
  }

  static Map<String, String> values(String attributes) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Matcher entry = Entry.PATTERN.matcher(attributes); entry.find(); ) {
      values.putIfAbsent(entry.group(1), entry.group(2));
    }
    return values;
  }
}
