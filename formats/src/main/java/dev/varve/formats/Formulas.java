package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * Keeps a spreadsheet from running a key as a formula, by an apostrophe in front. A key that looks
 * neutralised already gets one more, so taking one away always restores the key.
 */
public final class Formulas {
  private Formulas() {}

  /** Returns {@code key} as it goes into a CSV file. */
  public static String neutralise(String key) {
    byte[] utf8 = key.getBytes(UTF_8);
    return isFormula(utf8, 0, utf8.length) ? "'" + key : key;
  }

  /**
   * Tells whether the field starts with an apostrophe that {@link #neutralise} would have added.
   */
  public static boolean isNeutralised(byte[] utf8, int from, int to) {
    return from < to && utf8[from] == '\'' && isFormula(utf8, from + 1, to);
  }

  private static boolean isFormula(byte[] utf8, int from, int to) {
    int at = from;
    while (at < to && (utf8[at] == '\'' || utf8[at] == ' ')) {
      at++;
    }
    return at < to && "=+-@\t\r\n".indexOf(utf8[at]) >= 0;
  }
}
