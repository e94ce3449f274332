package dev.varve.formats.read.columns;

import dev.varve.core.Combine;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words of the column that says whether a row adds or removes its edge. */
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
          "insert",
          "inserted",
          "u",
          "update",
          "updated",
          "upsert",
          "update_postimage",
          "follow");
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
          "remove",
          "removed",
          "update_preimage",
          "unfollow");

  /** What change feeds call an update or a deletion of a table's row. */
  private static final Pattern ROW_CHANGE = Pattern.compile("[-+]?[ud]|up[ds].*");

  private final String name;
  private final ReadOptions options;

  /** Whether the column says true for a removal. */
  private final boolean isFlag;

  /** Whether an r stands beside an a for "remove", and not beside a c for "read". */
  private @Nullable Boolean rRemoves;

  /** Reads the column of that name, of which {@code sample} has the first values. */
  public Operations(String name, List<String> sample, ReadOptions options) {
    this.name = name;
    this.options = options;
    isFlag = isFlag(name);
    // Debezium's r is a read.
    rRemoves = name.equals("__op") ? Boolean.FALSE : null;
    sample.forEach(word -> learn(lower(word)));
  }

  public static boolean isRemoval(String word) {
    return REMOVES.contains(lower(word));
  }

  /** Tells whether a word can hardly be anything but an op. */
  static boolean isSureWord(String word) {
    return Set.of("add", "insert", "create", "del", "delete", "remove").contains(lower(word));
  }

  /** Tells whether a column has such words, or has a removal among nothing but ops. */
  static boolean mayBeOps(String name, List<String> values) {
    List<String> words = values.stream().map(Operations::lower).distinct().toList();
    boolean onlyOps =
        words.stream().allMatch(word -> ADDS.contains(word) || REMOVES.contains(word));
    return isFlag(name)
        || words.stream()
            .anyMatch(
                word ->
                    REMOVES.contains(word)
                        && (word.length() > 2
                            || (onlyOps && words.size() > 1 && !word.equals("-1"))))
        || (onlyOps && words.stream().anyMatch(Operations::isSureWord));
  }

  /** Tells whether a value removes an edge, and refuses it if it does not add one either. */
  public boolean removes(String value) {
    String word = lower(value);
    boolean removes = meansRemoval(word);
    // Beside an a, a d deletes an edge and no row.
    boolean ofEdge = word.equals("d") && Boolean.TRUE.equals(rRemoves);
    if (options.combine() != Combine.LAST
        && (name.equals("__deleted")
            || (removes && (isFlag || name.startsWith("_")))
            || (!ofEdge && ROW_CHANGE.matcher(word).matches()))) {
      // A combined weight cannot give back one row's share, and a removal would erase the others'.
      throw Fault.ofRow(
          "%s updates or deletes a table's row, whose share cannot be taken out of a %s; mirror the table in a store with --combine last"
              .formatted(
                  name.equals("__deleted")
                      ? "without __op, any of Debezium's flattened events may be one that"
                      : "the op " + Printable.quote(value),
                  options.combine()));
    }
    return removes;
  }

  private boolean meansRemoval(String word) {
    learn(word);
    if (isFlag ? word.matches("true|t|yes|1") : REMOVES.contains(word)) {
      return true;
    } else if (isFlag ? word.matches("false|f|no|0|") : ADDS.contains(word)) {
      return false;
    } else if (word.equals("r") && rRemoves != null) {
      return rRemoves;
    }
    throw Fault.ofRow(
        "the op "
            + Printable.quote(word)
            + (word.equals("r") ? " may be read or remove" : " is no word for adding or removing")
            + ", such as + or delete; say --op none if the column is a label");
  }

  private void learn(String word) {
    if (rRemoves == null && word.length() == 1 && "acu".contains(word)) {
      rRemoves = word.equals("a");
    }
  }

  private static boolean isFlag(String name) {
    return lower(name).endsWith("deleted") || lower(name).endsWith("removed");
  }

  private static String lower(String word) {
    return word.toLowerCase(Locale.ROOT);
  }
}
