package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Combine;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads weights as people write them: with a decimal point or comma, and with grouped digits. */
public final class Weights {
  private static final int LONGEST_SPELLING = 64;
  private static final Set<String> NOT_FINITE =
      Set.of("nan", "inf", "+inf", "-inf", "infinity", "+infinity", "-infinity");

  /** Patterns that only unusual spellings need. */
  private static final class Spellings {
    static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    static final Pattern POINT =
        Pattern.compile("[-+]?[1-9]\\d{0,2}([,' \u00a0\u202f]\\d{3})+(\\.\\d*)?");
    static final Pattern COMMA =
        Pattern.compile("[-+]?[1-9]\\d{0,2}([.' \u00a0\u202f]\\d{3})+(,\\d*)?");
    static final Pattern MONEY = Pattern.compile("[\\p{Sc}\\h]");
    static final Pattern GROUPING = Pattern.compile("[.,' \u00a0\u202f]");
  }

  private final @Nullable Character mark;
  private final boolean stated;

  /** Whether the store counts edges, so that any weight will do. */
  private final boolean ignored;

  private Weights(@Nullable Character mark, boolean stated, boolean ignored) {
    this.ignored = ignored;
    this.mark = mark;
    this.stated = stated;
  }

  /** Returns the reading for a format that has no sample of weights to go by. */
  public static Weights of(ReadOptions options) {
    return of(options, List.of(), false);
  }

  /** Returns the reading that {@code sample} suggests. Semicolons come with decimal commas. */
  public static Weights of(ReadOptions options, List<String> sample, boolean semicolons) {
    if (options.combine() == Combine.COUNT) {
      return new Weights(null, true, true);
    } else if (options.decimalMark() != null) {
      return new Weights(options.decimalMark(), true, false);
    }
    boolean commas = false;
    for (String text : sample) {
      commas |= text.indexOf(',') >= 0;
      if (text.indexOf(',') >= 0 || text.indexOf('.') >= 0) {
        boolean byPoint = !Double.isNaN(read(text, '.'));
        boolean byComma = !Double.isNaN(read(text, ','));
        if (byPoint != byComma) {
          return new Weights(byPoint ? '.' : ',', false, false);
        }
      }
    }
    return new Weights(commas && semicolons ? Character.valueOf(',') : null, false, false);
  }

  /** Tells whether {@code text} is meant as a number, be it finite or not. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(Numbers.decimal(text))
        || NOT_FINITE.contains(text.toLowerCase(Locale.ROOT))
        || !Double.isNaN(read(text, '.'))
        || !Double.isNaN(read(text, ','));
  }

  /** Tells the same of a sum of money too, such as $5. */
  public static boolean isAmount(String text) {
    return isNumber(Spellings.MONEY.matcher(text).replaceAll(""));
  }

  public boolean hasDecimalComma() {
    return mark != null && mark == ',';
  }

  public double read(Fields fields, int field) {
    return fields.isNull(field)
        ? read("")
        : read(fields.bytes(), fields.from(field), fields.to(field));
  }

  public double read(byte[] text, int from, int to) {
    double plain = plain(text, from, to);
    return Double.isFinite(plain) ? plain : read(new String(text, from, to - from, UTF_8));
  }

  /** Returns a weight that has no grouped digits, or else NaN. */
  public double plain(byte[] text, int from, int to) {
    return Numbers.decimal(text, from, to, hasDecimalComma() ? ',' : '.');
  }

  public double read(String spelling) {
    String text = spelling.strip();
    if (ignored) {
      double plain = Numbers.decimal(text);
      return Double.isFinite(plain) ? plain : 1;
    } else if (text.isEmpty()) {
      throw Fault.ofRow("the weight is missing");
    }
    char usual = mark == null ? '.' : mark;
    boolean unsure = text.indexOf(hasDecimalComma() ? '.' : ',') >= 0 && !stated;
    if (unsure && (mark == null || mark == ',') && Spellings.EITHER.matcher(text).matches()) {
      throw Fault.ofRow(
          "the weight %s may have decimals or thousands; say --decimal comma or --decimal point"
              .formatted(Printable.quote(text)));
    }
    double weight = read(text, usual);
    if (Double.isNaN(weight) && !stated) {
      weight = read(text, usual == '.' ? ',' : '.');
    }
    if (!Double.isFinite(weight)) {
      throw Fault.ofRow("the weight " + Printable.quote(text) + " is not a finite number");
    }
    return weight;
  }

  /** Returns the value of {@code spelling} if {@code mark} marks decimals, or NaN. */
  private static double read(String spelling, char mark) {
    String text = spelling.replace('\u2212', '-');
    if (text.indexOf(mark == '.' ? ',' : '.') < 0) {
      double plain = Numbers.decimal(text.replace(mark, '.'));
      if (!Double.isNaN(plain)) {
        return plain;
      }
    }
    if (text.isEmpty() || text.length() > LONGEST_SPELLING || text.charAt(0) > '9') {
      return Double.NaN;
    }
    if (!(mark == '.' ? Spellings.POINT : Spellings.COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    int decimals = text.indexOf(mark) < 0 ? text.length() : text.indexOf(mark);
    String whole = Spellings.GROUPING.matcher(text.substring(0, decimals)).replaceAll("");
    return Numbers.decimal(whole + text.substring(decimals).replace(mark, '.'));
  }
}
