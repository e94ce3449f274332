package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The columns that Hive and Spark keep in a file's path, as directories such as {@code src=7}. */
final class PathColumns {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  private PathColumns() {}

  /** Returns the values by name, in the order of the path. A null is empty. */
  static Map<String, String> of(String relativePath) {
    Map<String, String> columns = new LinkedHashMap<>();
    List<String> steps = List.of(relativePath.split("/", -1));
    for (String step : steps.subList(0, steps.size() - 1)) {
      int equals = step.indexOf('=');
      if (equals > 0) {
        columns.put(
            unescape(step.substring(0, equals)),
            step.endsWith("=" + NULL) ? "" : unescape(step.substring(equals + 1)));
      }
    }
    return columns;
  }

  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEscaped) {
      return text;
    }
  }
}
