package dev.varve.formats.read.columns;

import dev.varve.core.Combine;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The column that says whether a row adds or removes its edge, and the words that it may have. */
public final class Operations {
  private static final Set<String> ADDS =
      Set.of(
          "+",
          "+1",
          "1",
          "+i",
          "+u",
          "a",
          "add",
          "added",
          "c",
          "create",
          "created",
          "i",
          "ins",
          "insert",
          "inserted",
          "new",
          "u",
          "upd",
          "update",
          "updated",
          "update_postimage",
          "upsert",
          "put",
          "set",
          "merge",
          "read",
          "follow",
          "link",
          "up");
  private static final Set<String> REMOVES =
      Set.of(
          "-",
          "-1",
          "-d",
          "-u",
          "d",
          "del",
          "delete",
          "deleted",
          "deletion",
          "remove",
          "removed",
          "removal",
          "rm",
          "unfollow",
          "unlink",
          "down",
          "retract",
          "update_preimage");

  /** These mean a removal in nearly any column. */
  private static final Set<String> SURE_REMOVALS =
      Set.of("del", "delete", "deleted", "remove", "removed", "unfollow", "update_preimage");

  private static final Set<String> TELLING_NAMES =
      Set.of(
          "op",
          "operation",
          "optype",
          "action",
          "change",
          "changetype",
          "event",
          "eventtype",
          "type",
          "kind",
          "verb",
          "command",
          "cmd",
          "status");
  private static final Set<String> LETTER_NAMES =
      Set.of("op", "operation", "optype", "action", "change", "changetype");
  private static final Set<String> FLAG_NAMES =
      Set.of("deleted", "isdeleted", "removed", "isremoved", "fivetrandeleted");
  private static final Set<String> TRUE = Set.of("true", "t", "yes", "1");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "0", "");

  /** What change feeds call an update or a deletion of a table's row. */
  private static final Pattern ROW_CHANGE = Pattern.compile("[-+]?[ud]|up[ds].*|retract");

  private final boolean isFlag;

  /** Whether the column's name shows that its removals are of a table's rows. */
  private final boolean ofChangeFeed;

  private final String name;
  private final ReadOptions options;

  /** Whether an r stands beside an a for "remove", and not beside a c for "read". */
  private @Nullable Boolean rRemoves;

  /** Reads the column of that name, of which {@code sample} has the first values. */
  public Operations(String name, List<String> sample, ReadOptions options) {
    this.name = name;
    this.options = options;
    isFlag = FLAG_NAMES.contains(ColumnNames.plain(name));
    ofChangeFeed = isFlag || name.startsWith("_");
    // Debezium gives its op this name in a flattened event.
    rRemoves = name.equals("__op") ? Boolean.FALSE : null;
    learn(sample);
  }

  /** Lets other values of the column settle what an r means. */
  public void learn(List<String> sample) {
    sample.forEach(word -> learn(lower(word)));
  }

  /**
   * Returns the column that the options state, or else the one that has a name which leaves no
   * doubt, or -1.
   */
  public static int column(List<String> names, ReadOptions options, long line) {
    String stated = options.op();
    if (stated != null) {
      return stated.equals("none") ? Columns.NONE : Columns.find("--op", stated, names, line);
    }
    // Beside Debezium's flag, its op only says why a row is there. Rules that combine need that.
    return names.contains("__deleted")
            && (options.combine() == Combine.LAST || !names.contains("__op"))
        ? names.indexOf("__deleted")
        : ColumnNames.indexOf(names, "op");
  }

  public static boolean isNamed(ReadOptions options) {
    return options.op() != null
        && !options.op().equals("none")
        && Numbers.natural(options.op()) < 0;
  }

  /** Tells whether a word at the start of a row with no header can only be its op. */
  public static boolean isPlainOp(String word) {
    return Set.of("add", "insert", "create", "del", "delete", "remove").contains(lower(word));
  }

  public static boolean isRemoval(String word) {
    return REMOVES.contains(lower(word));
  }

  public static boolean isWord(String word) {
    return ADDS.contains(lower(word)) || REMOVES.contains(lower(word)) || lower(word).equals("r");
  }

  /**
   * Tells whether a column of that name is worth a look in each row, although it was not named as
   * the op.
   */
  public static boolean isTelling(String name) {
    return TELLING_NAMES.contains(ColumnNames.plain(name))
        || FLAG_NAMES.contains(ColumnNames.plain(name));
  }

  /**
   * Tells whether a word is one for adding or removing, and no letter or number that might be
   * anything.
   */
  public static boolean isSureWord(String word) {
    return isWord(word) && lower(word).length() > 2;
  }

  /**
   * Refuses a value that reads like a removal, in a column that is not the op.
   *
   * @param column its name, or its position if it has none
   */
  public static void requireNoRemoval(String column, String value) {
    String name = ColumnNames.plain(column);
    String word = lower(value);
    if (FLAG_NAMES.contains(name)
        ? TRUE.contains(word)
        : SURE_REMOVALS.contains(word) || (LETTER_NAMES.contains(name) && REMOVES.contains(word))) {
      throw Fault.ofFile(
          "the %s in the column %s looks like a removal; say --op %s, or --op none if it is a label"
              .formatted(
                  Printable.quote(value), Printable.of(column), Printable.asArgument(column)));
    }
  }

  /**
   * Refuses the update or deletion of a table's row, unless the store can mirror it. A combined
   * weight cannot give back one row's share, and a removal would erase the other rows' too.
   */
  public static void requireMirror(String change, ReadOptions options) {
    if (options.combine() != Combine.LAST) {
      throw Fault.ofRow(
          "%s updates or deletes a table's row, whose share cannot be taken out of a %s; mirror the table in a store with --combine last"
              .formatted(change, options.combine()));
    }
  }

  /** Tells whether a value removes an edge, and refuses it if it does not add one either. */
  public boolean removes(String value) {
    boolean removes = meansRemoval(value);
    if (options.combine() == Combine.LAST) {
      return removes;
    } else if (name.equals("__deleted")) {
      requireMirror("without __op, any of Debezium's flattened events may be one that", options);
    }
    // Beside an a, a d deletes an edge and no row.
    boolean ofEdge = value.equalsIgnoreCase("d") && Boolean.TRUE.equals(rRemoves);
    if ((removes && ofChangeFeed) || (!ofEdge && ROW_CHANGE.matcher(lower(value)).matches())) {
      requireMirror("the op " + Printable.quote(value), options);
    }
    return removes;
  }

  private boolean meansRemoval(String value) {
    String word = lower(value);
    learn(word);
    if (isFlag ? TRUE.contains(word) : REMOVES.contains(word)) {
      return true;
    } else if (isFlag ? FALSE.contains(word) : ADDS.contains(word)) {
      return false;
    } else if (word.equals("r") && rRemoves != null) {
      return rRemoves;
    }
    throw Fault.ofRow(
        "the op "
            + Printable.quote(value)
            + (word.equals("r") ? " may be read or remove" : " is no word for adding or removing")
            + ", such as + or delete; say --op none if the column is a label");
  }

  private void learn(String word) {
    if (rRemoves == null && word.length() == 1 && "acu".contains(word)) {
      rRemoves = word.equals("a");
    }
  }

  private static String lower(String word) {
    return word.toLowerCase(Locale.ROOT);
  }
}
