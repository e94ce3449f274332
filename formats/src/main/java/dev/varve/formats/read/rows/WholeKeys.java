package dev.varve.formats.read.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.math.BigDecimal;
import java.util.function.BooleanSupplier;

/**
 * Decides whether keys such as {@code 2.0} and {@code 1e+05} are integers, as pandas, NumPy and R
 * write them. They are if every key of the input is a whole number. When the first comes, an input
 * that can be read again is read to its end to find that out; any other is trusted until a key
 * shows otherwise.
 */
public final class WholeKeys {
  /** Stands for no whole number. It is beyond those that a double holds exactly. */
  public static final long NONE = Long.MIN_VALUE;

  private static final int LONGEST_SPELLING = 40;

  private enum Verdict {
    OPEN,
    INTEGERS,
    TEXT
  }

  /** What the readers of inputs that go together know of their keys, so that all decide alike. */
  public static final class Shared {
    private final BooleanSupplier allAreWhole;
    private boolean hasText;
    private boolean madeIntegers;

    /** {@code allAreWhole} looks through those inputs that can be read again. */
    public Shared(BooleanSupplier allAreWhole) {
      this.allAreWhole = allAreWhole;
    }

    private Verdict decide() {
      madeIntegers = madeIntegers || (!hasText && allAreWhole.getAsBoolean());
      hasText = !madeIntegers;
      return madeIntegers ? Verdict.INTEGERS : Verdict.TEXT;
    }
  }

  private final Shared shared;
  private final Notes notes;

  private Verdict verdict;

  public WholeKeys(ReadOptions options, Shared shared, Notes notes) {
    this.shared = shared;
    this.notes = notes;
    verdict = options.textKeys() ? Verdict.TEXT : Verdict.OPEN;
  }

  /**
   * Returns the value of a whole number that has a point or an exponent with a plus, or {@link
   * #NONE}.
   */
  public static long value(byte[] text, int from, int to) {
    int first = text[from] == '-' && to - from > 1 ? from + 1 : from;
    if (!Numbers.isDigit(text[first])
        || to - first < 2
        || to - from > LONGEST_SPELLING
        || (text[first] == '0' && text[first + 1] != '.')) {
      return NONE;
    }
    int point = first;
    while (point < to && Numbers.isDigit(text[point])) {
      point++;
    }
    if (point + 2 == to
        && text[point] == '.'
        && text[point + 1] == '0'
        && point - first <= Numbers.SAFE_DIGITS) {
      return (first > from ? -1 : 1) * Numbers.natural(text, first, point);
    }
    boolean marked = point + 1 < to && (text[point] == '.' || text[point + 1] == '+');
    if (!marked || !(Math.abs(Numbers.decimal(text, from, to)) <= Numbers.EXACT_IN_A_DOUBLE)) {
      return NONE;
    }
    try {
      BigDecimal exact =
          new BigDecimal(new String(text, from, to - from, ISO_8859_1)).stripTrailingZeros();
      return exact.scale() <= 0 ? exact.longValue() : NONE;
    } catch (NumberFormatException vastExponent) {
      return NONE;
    }
  }

  public static boolean isWhole(String key) {
    byte[] text = key.getBytes(UTF_8);
    return KeyText.isInteger(text, 0, text.length)
        || (text.length > 0 && value(text, 0, text.length) != NONE);
  }

  /** Tells the same of an endpoint that is text. */
  public static boolean isWhole(Updates updates, int index) {
    int from = Updates.textOffset(updates.endpoints()[index]);
    return value(updates.textColumn(), from, from + Updates.textLength(updates.endpoints()[index]))
        != NONE;
  }

  /** Tells whether keys that are not numbers have come, so that more of them change nothing. */
  public boolean areText() {
    return verdict == Verdict.TEXT;
  }

  /** Tells whether keys such as 2.0 have been found to be integers. */
  public boolean areIntegers() {
    return verdict == Verdict.INTEGERS;
  }

  /** Notes that the first rows have a key that is no whole number. */
  void expectText() {
    if (!shared.madeIntegers) {
      shared.hasText = true;
      verdict = Verdict.TEXT;
    }
  }

  /**
   * Returns the integer that a key stands for, which is not in canonical form; or {@link #NONE}.
   */
  long read(byte[] text, int from, int to) {
    long value = value(text, from, to);
    if (value == NONE) {
      if (shared.madeIntegers) {
        throw Fault.ofRow(
            "the key "
                + Printable.quote(new String(text, from, to - from, UTF_8))
                + " is no whole number, but keys such as 2.0 before it were read as integers;"
                + " --keys text reads them all as they are written");
      }
      expectText();
    } else if (verdict == Verdict.OPEN) {
      verdict = shared.decide();
      notes.once(
          "keys such as "
              + Printable.quote(new String(text, from, to - from, UTF_8))
              + (verdict == Verdict.TEXT
                  ? " are strings, since not every key is a whole number"
                  : " are read as integers; --keys text keeps them strings"));
    }
    return verdict == Verdict.INTEGERS ? value : NONE;
  }
}
