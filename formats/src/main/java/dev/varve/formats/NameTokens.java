package dev.varve.formats;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Keys as ids of GraphML, which its schema allows only letters, digits and a few marks. Any other
 * character becomes a colon and four hexadecimal digits.
 */
public final class NameTokens {
  /**
   * The id of the data that has each key as it is. It tells a reader that the ids are spelled so.
   */
  public static final String KEY = "varve.key";

  /** Letters that every edition of XML allows. */
  private static final Pattern OTHER =
      Pattern.compile(
          "[^-\\w.\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u0131\\u0410-\\u044f\\u3041-\\u3094\\u30a1-\\u30fa\\u4e00-\\u9fa5\\uac00-\\ud7a3]");

  private static final Pattern ESCAPE = Pattern.compile(":(\\p{XDigit}{4})");

  private NameTokens() {}

  public static String encode(String key) {
    return key.isEmpty()
        ? ":"
        : OTHER
            .matcher(key)
            .replaceAll(
                found ->
                    found
                        .group()
                        .chars()
                        .mapToObj(c -> ":" + HexFormat.of().toHexDigits((char) c))
                        .collect(Collectors.joining()));
  }

  public static String decode(String id) {
    return id.equals(":")
        ? ""
        : ESCAPE
            .matcher(id)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) HexFormat.fromHexDigits(found.group(1)))));
  }
}
