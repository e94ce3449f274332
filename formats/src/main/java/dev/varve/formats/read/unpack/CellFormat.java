package dev.varve.formats.read.unpack;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a number in a workbook stands for, which only the format of its cell says. */
enum CellFormat {
  NUMBER,
  DATE,
  TIME_OF_DAY;

  /** What a format has beside its codes: text in quotes, colours, padding and escaped marks. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].");

  /** Hours, minutes or seconds that have passed, and do not start again at midnight. */
  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");

  static CellFormat of(String format) {
    String lower = format.toLowerCase(Locale.ROOT);
    String codes = LITERALS.matcher(lower).replaceAll("").replaceFirst(";.*", "");
    boolean calendar =
        codes.matches(".*(yy|dd?/|/d|h:|:s|mmm).*")
            || (codes.matches("[dmyhs\\W]*")
                && codes.matches("[^#?]*[dmyhs][^#?]*")
                && !ELAPSED.matcher(lower).find());
    if (!calendar) {
      return NUMBER;
    }
    return codes.matches("[^dy]*[hs][^dy]*") ? TIME_OF_DAY : DATE;
  }
}
