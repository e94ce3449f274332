package dev.varve.formats;

import java.util.HexFormat;
import java.util.List;

/** Makes users' text safe to show on a terminal. */
public final class Printable {
  private static final int LONGEST_QUOTE = 80;

  private Printable() {}

  /** Returns {@code text} with an escape in place of each control character. */
  public static String of(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\t' -> shown.append("\\t");
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        default -> {
          if (Character.isISOControl(c) || reordersText(c)) {
            shown.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            shown.append(c);
          }
        }
      }
    }
    return shown.toString();
  }

  /** Returns the start of {@code text}, escaped and in quotes, for a message. */
  public static String quote(String text) {
    return "'" + of(start(text, LONGEST_QUOTE)) + "'";
  }

  /** Returns at most so many characters of {@code text}, and dots if there are more. */
  public static String start(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + "...";
  }

  private static boolean reordersText(char c) {
    return (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
  }

  /** Returns text as one word of a shell's command. */
  public static String asArgument(String text) {
    return of(text.matches("[\\p{L}\\w.,:+/=@-]+") ? text : "'" + text.replace("'", "'\\''") + "'");
  }

  /** Returns the first dozen of some names, each in quotes. */
  public static String list(List<String> names) {
    return String.join(", ", names.stream().limit(12).map(Printable::quote).toList());
  }
}
