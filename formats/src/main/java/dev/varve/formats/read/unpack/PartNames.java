package dev.varve.formats.read.unpack;

import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which files of a directory or an archive hold rows, and in which order they come. */
public final class PartNames {
  /** Hidden files, and the markers that Spark, Hadoop and macOS leave. */
  private static final Pattern HIDDEN =
      Pattern.compile("(^|[/\\\\])(_(?![^/=]*=[^/]*/)|\\.(?![/\\\\.]))|\\.crc$");

  /** Descriptions, KONECT's metadata and Graphalytics' reference output. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "(?i)(^|[/\\\\])(readme|licen[cs]e|copying|(meta|ent)\\.)[^/\\\\]*$"
              + "|(^|[/\\\\])citation(\\.(txt|cff|rst|ris|json))?$"
              + "|(^|[/\\\\])rel\\.(?!csv|tsv|txt|json|parquet)[^/\\\\]*$"
              + "|\\.(md|html?|pdf|png|jpe?g|properties|bib|types|node_labels|graph_idx)$"
              + "|(?-i:-(BFS|CDLP|LCC|PR|SSSP|WCC))$");

  private static final Pattern TABLE_LOG =
      Pattern.compile("(?:^|/)(?:(_delta_log)/|(\\.hoodie)/|metadata/.*\\.metadata\\.json$)");

  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int WIDEST_NUMBER = 20;

  private PartNames() {}

  static boolean holdsRows(String relativeName, Notes notes) {
    Matcher log = TABLE_LOG.matcher(relativeName);
    if (log.find()) {
      throw Fault.ofFile(
          "it is a table of %s, whose directory also keeps rows that were deleted; write its rows or its change feed to Parquet"
              .formatted(
                  log.group(1) != null ? "Delta Lake" : log.group(2) != null ? "Hudi" : "Iceberg"));
    } else if (HIDDEN.matcher(relativeName).find()) {
      return false;
    }
    if (COMPANION.matcher(relativeName).find()) {
      notes.once("left out " + Printable.quote(relativeName));
      return false;
    }
    return true;
  }

  public static boolean suggestsVertices(String name) {
    String file = name.substring(name.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
    return file.endsWith(".v") || file.contains("nodes") || file.contains("vertices");
  }

  /** Tells whether a file is called nothing but nodes or vertices. */
  public static boolean namesVertices(String name) {
    return name.matches("(?is)(.*/)?(nodes|vertices)(\\.\\w+)*");
  }

  /** Puts part-2 before part-10, and lists of vertices after the edges that decide the store. */
  static int compare(String a, String b) {
    int byKind = Boolean.compare(suggestsVertices(a), suggestsVertices(b));
    return byKind != 0 ? byKind : padded(a).compareTo(padded(b));
  }

  private static String padded(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            number -> "0".repeat(Math.max(0, WIDEST_NUMBER - number.group().length())) + "$0");
  }
}
