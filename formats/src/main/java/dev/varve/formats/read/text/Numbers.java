package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Reads numbers in their plain form, in place. */
public final class Numbers {
  /** Any number of this many digits fits a long. */
  public static final int SAFE_DIGITS = 18;

  public static final long EXACT_IN_A_DOUBLE = 1L << 53;

  private static final double[] EXACT_POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18
  };

  private Numbers() {}

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** Returns the value of up to 18 digits, or -1 for anything else. */
  public static long natural(byte[] text, int from, int to) {
    if (from == to || to - from > SAFE_DIGITS) {
      return -1;
    }
    if (to - from <= Long.BYTES && from < to && from + Long.BYTES <= text.length) {
      return Words.natural(Words.at(text, from), to - from);
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      if (!isDigit(text[at])) {
        return -1;
      }
      value = 10 * value + (text[at] - '0');
    }
    return value;
  }

  /**
   * Does the same for digits without a zero in front, and returns {@link Long#MIN_VALUE} for
   * anything else.
   */
  public static long canonical(byte[] text, int from, int to) {
    long value = text[from] == '0' && to - from > 1 ? -1 : natural(text, from, to);
    return value < 0 ? Long.MIN_VALUE : value;
  }

  public static long natural(String text) {
    byte[] bytes = text.getBytes(ISO_8859_1);
    return natural(bytes, 0, bytes.length);
  }

  public static double decimal(String text) {
    byte[] bytes = text.getBytes(ISO_8859_1);
    return decimal(bytes, 0, bytes.length);
  }

  /** Returns the double nearest to a number such as -1.5 or 2e-3, or NaN for anything else. */
  public static double decimal(byte[] text, int from, int to) {
    return decimal(text, from, to, '.');
  }

  /** Does the same with any mark before the decimals. */
  static double decimal(byte[] text, int from, int to, char mark) {
    int at = afterSign(text, from, to);
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (; at < to; at++) {
      if (isDigit(text[at])) {
        mantissa = 10 * mantissa + (text[at] - '0');
        digits++;
      } else if (text[at] == mark && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || (at < to && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    if (at < to || digits > SAFE_DIGITS || mantissa > EXACT_IN_A_DOUBLE) {
      return Double.parseDouble(new String(text, from, to - from, ISO_8859_1).replace(mark, '.'));
    }
    // Both operands are exact, so the one rounding of the division is the right one.
    double value = point < 0 ? (double) mantissa : mantissa / EXACT_POWERS[digits - point];
    return text[from] == '-' ? -value : value;
  }

  private static boolean isExponent(byte[] text, int at, int to) {
    return (text[at] | 0x20) == 'e' && natural(text, afterSign(text, at + 1, to), to) >= 0;
  }

  private static int afterSign(byte[] text, int at, int to) {
    return at < to && (text[at] == '-' || text[at] == '+') ? at + 1 : at;
  }
}
