package dev.varve.formats.write;

/** Spells numbers so that they read back exactly. */
public final class NumberText {
  private static final double LARGEST_PLAIN = 1e15;

  private NumberText() {}

  /** Returns the shortest spelling of {@code value}: a whole number has no decimals. */
  public static String of(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    if (isWhole(value)) {
      return Long.toString((long) value);
    }
    return Double.isNaN(value) ? "nan" : Double.toString(value).replace('E', 'e');
  }

  /** Tells whether it is spelled as an integer. */
  static boolean isWhole(double value) {
    boolean negativeZero = Double.doubleToRawLongBits(value) == Long.MIN_VALUE;
    return value == Math.rint(value) && Math.abs(value) < LARGEST_PLAIN && !negativeZero;
  }
}
