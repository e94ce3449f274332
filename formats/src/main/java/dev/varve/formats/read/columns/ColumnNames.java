package dev.varve.formats.read.columns;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The few names of columns that state what they are. The manual prints each of these lists. */
public final class ColumnNames {
  /** The columns of the source and the target. */
  public record Ends(int source, int target) {}

  private static final List<String> SOURCES = List.of("source", "src", "from", "origin", "sender");
  private static final List<String> TARGETS =
      List.of("target", "dst", "to", "destination", "dest", "tgt", "receiver", "recipient");

  /** What both ends may have before or after those words. Of several pairs the first counts. */
  private static final List<String> NOUNS =
      List.of(
          "",
          "id",
          "node",
          "nodeid",
          "vertex",
          "vertexid",
          "key",
          "name",
          "address",
          "account",
          "user",
          "ip");

  private static final List<String> NUMBERED = List.of("node", "vertex", "id");
  private static final Set<String> TIMES = Set.of("time", "timestamp", "datetime", "ts", "t");
  private static final Pattern OF_TIME =
      Pattern.compile(".*time.*|.*\\b(date|day|year|epoch|ts|t|at|when)\\b.*");
  private static final Set<String> AMOUNTS =
      Set.of("weight", "w", "value", "amount", "count", "cost", "score", "rating");
  private static final Set<String> ROW_NUMBERS = Set.of("index", "idx", "row", "nr", "no");

  private ColumnNames() {}

  /** Returns the letters and digits of a name, in lower case. */
  public static String plain(String name) {
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        plain.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    return plain.toString();
  }

  /** Returns the columns that are named as the ends, or null. */
  public static @Nullable Ends ends(List<String> names) {
    List<String> plain = names.stream().map(name -> plain(withoutNeo4jType(name))).toList();
    for (String noun : NOUNS) {
      int source = indexOf(plain, SOURCES, noun);
      int target = source < 0 ? -1 : indexOf(plain, TARGETS, noun);
      if (target >= 0) {
        return new Ends(source, target);
      }
    }
    return null;
  }

  /** Does the same, and also takes names such as node1 and node2, which could be keys. */
  public static @Nullable Ends anyEnds(List<String> names) {
    Ends ends = ends(names);
    for (int i = 0; ends == null && i < NUMBERED.size(); i++) {
      int source = indexOf(names, NUMBERED.get(i) + 1);
      int target = indexOf(names, NUMBERED.get(i) + 2);
      ends = source < 0 || target < 0 ? null : new Ends(source, target);
    }
    return ends;
  }

  /** Returns the column that is called weight, perhaps with a type as Neo4j has it, or -1. */
  static int weight(List<String> names) {
    return indexOf(names.stream().map(ColumnNames::withoutNeo4jType).toList(), "weight");
  }

  /** Tells whether a name is nothing but a word for a time. */
  static boolean isTime(String name) {
    return TIMES.contains(plain(name));
  }

  /** Tells whether a name has a word of time in it, as created_at has. */
  public static boolean speaksOfTime(String name) {
    return OF_TIME.matcher(words(name)).matches();
  }

  static boolean isAmount(String name) {
    return AMOUNTS.contains(plain(name));
  }

  static boolean isRowNumber(String name) {
    return ROW_NUMBERS.contains(plain(name));
  }

  /** Tells whether a column has no name, as the index of a data frame has none. */
  static boolean isUnnamed(String name) {
    return plain(name).matches("|unnamed0|indexlevel0");
  }

  static boolean isId(String name) {
    return words(name).matches("(.* )?id");
  }

  /** Returns the column of that name, spelled exactly so if there is one, or -1. */
  public static int indexOf(List<String> names, String name) {
    int exact = names.indexOf(name);
    return exact >= 0 || plain(name).isEmpty()
        ? exact
        : names.stream().map(ColumnNames::plain).toList().indexOf(plain(name));
  }

  private static int indexOf(List<String> plain, List<String> words, String noun) {
    for (String word : words) {
      int found = Math.max(plain.indexOf(word + noun), plain.indexOf(noun + word));
      if (found >= 0) {
        return found;
      }
    }
    return -1;
  }

  /** Neo4j writes {@code :START_ID(Person)} and {@code weight:float}. */
  private static String withoutNeo4jType(String name) {
    int colon = name.indexOf(':');
    String type = colon < 0 ? "" : plain(name.substring(colon));
    return type.startsWith("startid")
        ? "source"
        : type.startsWith("endid") ? "target" : colon > 0 ? name.substring(0, colon) : name;
  }

  private static String words(String name) {
    return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\d]+", " ")
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
