package dev.varve.formats.read.columns;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Numbers;
import java.util.List;

/** Finds the column of times by its name. */
public final class TimeColumn {
  /** Patterns for a name's letters, the most telling first. */
  private static final List<String> NAMES =
      List.of(
          "timestamp|datetime|eventtime",
          "time",
          "date|ts|t|when|day|epoch",
          "(timestamp|datetime|date|time|ts).{1,4}|.*(timestamp|time|date)|(created|updated|sent|occurred|started)(at|on|utc)?");

  private TimeColumn() {}

  /** Tells whether rows are to be looked at for their times. */
  public static boolean isWanted(ReadOptions options) {
    return options.keepsTime() && !options.times().isNow();
  }

  /** Tells whether the options pick the column by its name. */
  public static boolean isNamed(ReadOptions options) {
    String stated = options.times().column();
    return isWanted(options) && stated != null && Numbers.natural(stated) < 0;
  }

  /**
   * Returns the column that the options state, or the one that is named like it, or {@link
   * Columns#NONE}.
   */
  public static int find(List<String> names, ReadOptions options, long line) {
    String stated = options.times().column();
    if (!isWanted(options)) {
      return Columns.NONE;
    } else if (stated != null) {
      return Columns.find("--time", stated, names, line);
    }
    for (String pattern : NAMES) {
      for (int i = 0; i < names.size(); i++) {
        if (ColumnNames.plain(names.get(i)).matches(pattern)
            && !options.columns().contains(names.get(i))) {
          return i;
        }
      }
    }
    return Columns.NONE;
  }
}
