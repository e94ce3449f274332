package dev.varve.cli.output;

import dev.varve.formats.read.time.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Sizes, durations and counts, as they are typed and as they are shown. */
public final class Units {
  private static final String PREFIXES = "kmgt";
  private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([kmgt]?)(?:i?b)?");

  private Units() {}

  /** Reads 512m or 2g as bytes. */
  public static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      Matcher parts = SIZE.matcher(text.toLowerCase(Locale.ROOT));
      if (parts.matches()) {
        int power = parts.group(2).isEmpty() ? 0 : PREFIXES.indexOf(parts.group(2)) + 1;
        double bytes = Math.scalb(Double.parseDouble(parts.group(1)), 10 * power);
        if (bytes >= 1 && bytes < 0x1p62) {
          return (long) bytes;
        }
      }
      throw refusal(text, "a size such as 512m or 2g");
    }
  }

  /** Reads 500ms, 10s or 5m. */
  public static final class Period implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Durations.fixed(text)
          .orElseThrow(() -> refusal(text, "a duration such as 500ms, 10s or 5m"));
    }
  }

  /** Reads a number as results have them, which may be inf or -inf. */
  public static final class Value implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return text.matches("-?inf")
            ? Double.valueOf(text.replace("inf", "Infinity"))
            : new BigDecimal(text).doubleValue();
      } catch (NumberFormatException e) {
        throw refusal(text, "a number");
      }
    }
  }

  /** Reads a whole number from 1 up. */
  public static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,10}") || Long.parseLong(text) == 0) {
        throw refusal(text, "a whole number from 1 up");
      }
      return (int) Math.min(Integer.MAX_VALUE, Long.parseLong(text));
    }
  }

  private static TypeConversionException refusal(String text, String expected) {
    return new TypeConversionException("'" + text + "' is not " + expected);
  }

  public static String bytes(long bytes) {
    int power = Math.min(PREFIXES.length(), (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
    return power == 0
        ? bytes + " B"
        : tenths(bytes / Math.scalb(1.0, 10 * power)) + " " + "KMGT".charAt(power - 1) + "iB";
  }

  public static String seconds(double seconds) {
    return seconds < 1 ? Math.round(1000 * seconds) + " ms" : tenths(seconds) + " s";
  }

  public static String tenths(double value) {
    long tenths = Math.round(10 * value);
    return tenths / 10 + "." + tenths % 10;
  }

  public static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }

  public static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
