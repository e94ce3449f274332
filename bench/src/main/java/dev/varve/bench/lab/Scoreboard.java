package dev.varve.bench.lab;

import java.math.BigDecimal;
import java.util.Locale;

/** The results of one suite, printed as Markdown while they come. */
public final class Scoreboard {
  public Scoreboard(String title) {
    System.out.println(
        "\n## " + title + "\n\n| measure | result | beside | bar |\n|---|---|---|---|");
  }

  /** Prints a row that has no bar. */
  public void row(String measure, String result, String beside) {
    System.out.println("| " + measure + " | " + result + " | " + beside + " | |");
  }

  /** Prints a row whose {@code value}, mostly a ratio, should be at least {@code bar}. */
  public void atLeast(String measure, String result, String beside, Spread value, double bar) {
    judged(measure, result, beside, value + ", at least " + plain(bar), value.median() >= bar);
  }

  /** Prints a row whose {@code value}, mostly a ratio, should be at most {@code bar}. */
  public void atMost(String measure, String result, String beside, Spread value, double bar) {
    judged(measure, result, beside, value + ", at most " + plain(bar), value.median() <= bar);
  }

  public void atMost(String measure, String result, String beside, double value, double bar) {
    atMost(measure, result, beside, Spread.of(value), bar);
  }

  /** Prints that a comparison was left out because {@code option} was not given. */
  public void skipped(String measure, String option) {
    row(measure, "skipped", "give " + option);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public static String seconds(double seconds) {
    if (seconds >= 0.1) {
      return format("%.2f s", seconds);
    }
    return seconds >= 1e-3 ? format("%.1f ms", seconds * 1e3) : format("%.1f µs", seconds * 1e6);
  }

  public static String megabytes(double bytes) {
    return format(bytes < 1e8 ? "%.1f MB" : "%.0f MB", bytes / 1e6);
  }

  private static void judged(
      String measure, String result, String beside, String bar, boolean met) {
    System.out.println(
        "| "
            + measure
            + " | "
            + result
            + " | "
            + beside
            + " | "
            + bar
            + (met ? ": met" : ": **missed**")
            + " |");
  }

  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
