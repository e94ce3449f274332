package dev.varve.formats.read.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the names of columns mean, in whatever case and spelling. */
public final class ColumnNames {
  /** The columns of the source and the target. */
  public record Ends(int source, int target) {}

  private static final List<String> SOURCES = List.of("source", "src", "from");
  private static final List<String> TARGETS =
      List.of("target", "dst", "to", "destination", "dest", "tgt", "trg");
  private static final List<String> NOUNS =
      List.of("", "id", "node", "nodeid", "vertex", "vertexid", "key", "name");
  private static final Set<String> ROW_NUMBERS =
      Set.of(
          "id",
          "edgeid",
          "index",
          "row",
          "unnamed0",
          "unnamed01",
          "rowid",
          "rownames",
          "idx",
          "indexlevel0");
  private static final Set<String> WEIGHTS = Set.of("weight", "weights", "edgeweight");

  /** Pairs that are names of columns in a header, but could be keys too. */
  private static final List<String> LIKELY_PAIRS =
      List.of(
          "start end",
          "startid endid",
          "startnode endnode",
          "origin destination",
          "origin dest",
          "sender receiver",
          "sender recipient",
          "follower followee",
          "parent child",
          "citing cited",
          "head tail",
          "node1 node2",
          "nodea nodeb",
          "vertex1 vertex2",
          "id1 id2",
          "name1 name2",
          "user1 user2",
          "protein1 protein2",
          "gene1 gene2",
          "person1 person2",
          "subject object",
          "follower followed",
          "follower following",
          "caller callee",
          "payer payee",
          "user friend",
          "ego alter");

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

  /** Returns the ends if the names are ones that make a row a header. */
  public static @Nullable Ends usual(List<String> names) {
    List<String> plain = plainAll(names);
    int source = find(plain, SOURCES);
    int target = source < 0 ? -1 : find(plain, TARGETS);
    if (target >= 0) {
      return new Ends(source, target);
    }
    source = containing(names, ":start_id");
    target = containing(names, ":end_id");
    if (source >= 0 && target >= 0) {
      return new Ends(source, target);
    }
    return ldbcEnds(names);
  }

  /** Returns the first two neighbouring ids; newer files have a date before them. */
  private static @Nullable Ends ldbcEnds(List<String> names) {
    for (int i = 1; i < names.size(); i++) {
      if (isLdbcId(names.get(i - 1)) && isLdbcId(names.get(i))) {
        return new Ends(i - 1, i);
      }
    }
    return null;
  }

  /** A type and ".id". The capital tells it from a host name in Indonesia. */
  private static boolean isLdbcId(String name) {
    return name.endsWith(".id") && Character.isUpperCase(name.charAt(0));
  }

  /** Returns the ends if the names are such as from_address and to_address, or node1 and node2. */
  public static @Nullable Ends likely(List<String> names) {
    List<String> plain = plainAll(names);
    for (int source = 0; source < plain.size(); source++) {
      for (String prefix : SOURCES) {
        String name = plain.get(source);
        String rest = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
        for (int i = 0; i < TARGETS.size() && rest.length() > 1; i++) {
          int target = plain.indexOf(TARGETS.get(i) + rest);
          if (target >= 0 && rest.chars().allMatch(Character::isLetter)) {
            return new Ends(source, target);
          }
        }
      }
    }
    for (String pair : LIKELY_PAIRS) {
      for (String suffix : List.of("", "id")) {
        int source = plain.indexOf(pair.substring(0, pair.indexOf(' ')) + suffix);
        int target = plain.indexOf(pair.substring(pair.indexOf(' ') + 1) + suffix);
        if (source >= 0 && target >= 0) {
          return new Ends(source, target);
        }
      }
    }
    return null;
  }

  /** Returns the ends among names that are known to be a header, or null if there are too few. */
  static @Nullable Ends best(List<String> names) {
    Ends ends = usual(names);
    ends = ends != null ? ends : likely(names);
    if (ends != null) {
      return ends;
    }
    List<Integer> ids = new ArrayList<>();
    List<Integer> others = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = plain(names.get(i));
      if (name.length() > 2 && name.endsWith("id") && !name.equals("edgeid")) {
        ids.add(i);
      }
      if (!name.isEmpty() && i != weight(names) && !name.equals("op")) {
        others.add(i);
      }
    }
    while (others.size() > 2 && ROW_NUMBERS.contains(plain(names.get(others.getFirst())))) {
      others.removeFirst();
    }
    List<Integer> chosen = ids.size() == 2 ? ids : others;
    return chosen.size() < 2 ? null : new Ends(chosen.get(0), chosen.get(1));
  }

  /** Returns the column that is named as a weight, perhaps with a type as Neo4j has it, or -1. */
  public static int weight(List<String> names) {
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (WEIGHTS.contains(plain(name.substring(0, (name + ":").indexOf(':'))))) {
        return i;
      }
    }
    return -1;
  }

  public static boolean isRowNumber(String name) {
    return ROW_NUMBERS.contains(plain(name));
  }

  /** Tells whether a column of numbers is not named as an id, a time or a row's number. */
  public static boolean mayBeWeight(String name) {
    String words = name.strip().replaceAll("(\\p{Ll})(\\p{Lu})", "$1 $2").toLowerCase(Locale.ROOT);
    return !plain(name).isEmpty()
        && !isRowNumber(name)
        && !words.matches("(.*\\P{L})?(id|key|label|timestamp|date|year)|time|ts|t");
  }

  /** Tells whether the two are named like users and the things that they rate or buy. */
  public static boolean areUsersAndItems(String source, String target) {
    return plain(source).matches("(user|customer|member|reviewer|visitor)(id)?|uid")
        && plain(target)
            .matches(
                "(item|movie|product|book|song|track|artist|anime|game|video|business|article)(id)?|iid");
  }

  /** Returns the column of that name, spelled exactly so if there is one, or -1. */
  public static int indexOf(List<String> names, String name) {
    int exact = names.indexOf(name);
    return exact >= 0 || plain(name).isEmpty() ? exact : plainAll(names).indexOf(plain(name));
  }

  private static List<String> plainAll(List<String> names) {
    List<String> plain = new ArrayList<>(names.size());
    for (String name : names) {
      plain.add(plain(name));
    }
    return plain;
  }

  private static int find(List<String> plain, List<String> roles) {
    for (String noun : NOUNS) {
      for (String role : roles) {
        for (int i = 0; i < plain.size(); i++) {
          String name = plain.get(i);
          if (name.length() == role.length() + noun.length()
              && (name.equals(role + noun) || name.equals(noun + role))) {
            return i;
          }
        }
      }
    }
    return -1;
  }

  private static int containing(List<String> names, String mark) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).toLowerCase(Locale.ROOT).replace(' ', '_').contains(mark)) {
        return i;
      }
    }
    return -1;
  }
}
