package dev.varve.core.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;

/** The rules for a key that is given as text. */
public final class KeyText {
  private static final int LONGEST_INTEGER = 20;

  private KeyText() {}

  /**
   * Tells whether {@code text} is exactly what {@link Long#toString(long)} prints for some long.
   */
  public static boolean isInteger(String text) {
    int length = text.length();
    if (length == 0 || length > LONGEST_INTEGER) {
      return false;
    }
    int first = text.charAt(0) == '-' ? 1 : 0;
    if (first == length || (text.charAt(first) == '0' && length > 1)) {
      return false;
    }
    for (int i = first; i < length; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    String extreme = first == 0 ? "9223372036854775807" : "-9223372036854775808";
    return length < extreme.length()
        || (length == extreme.length() && text.compareTo(extreme) <= 0);
  }

  /** The same for UTF-8 bytes. */
  public static boolean isInteger(byte[] text, int offset, int length) {
    if (length == 0 || length > LONGEST_INTEGER) {
      return false;
    }
    for (int i = text[offset] == '-' ? 1 : 0; i < length; i++) {
      if (text[offset + i] < '0' || text[offset + i] > '9') {
        return false;
      }
    }
    return isInteger(new String(text, offset, length, ISO_8859_1));
  }

  /** Refuses half a surrogate pair, which UTF-8 would silently turn into a question mark. */
  public static void requireWellFormed(String text) {
    for (int i = 0; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        throw new BadInputException("text has half a surrogate pair at character " + (i + 1));
      }
      i += Character.charCount(codePoint);
    }
  }

  /** Refuses text that cannot be a key. */
  public static void requireKey(String text) {
    requireWellFormed(text);
    if (text.length() > Limits.MAX_KEY_BYTES / 3) {
      requireLength(text.getBytes(UTF_8).length);
    }
  }

  static void requireLength(int bytes) {
    if (bytes > Limits.MAX_KEY_BYTES) {
      throw new TooLargeException(
          "a key of " + bytes + " bytes is longer than the limit of " + Limits.MAX_KEY_BYTES);
    }
  }
}
