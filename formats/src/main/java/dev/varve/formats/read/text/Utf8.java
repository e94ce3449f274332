package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;

/** Checks UTF-8 in place, and mends text that was saved as Windows-1252. */
public final class Utf8 {
  /** Western words do not have this many accented letters in a row; other scripts do. */
  private static final int FOREIGN_RUN = 4;

  private Utf8() {}

  public static boolean startsWithMark(byte[] text, int from, int to) {
    return to - from >= 3
        && text[from] == (byte) 0xef
        && text[from + 1] == (byte) 0xbb
        && text[from + 2] == (byte) 0xbf;
  }

  public static boolean isValid(byte[] text, int from, int to) {
    for (int at = from; at < to; ) {
      int length = text[at] >= 0 ? 1 : sequenceLength(text, at, to);
      if (length == 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** Returns the text for a message or a guess, whatever its bytes are. */
  public static String show(byte[] text, int from, int to) {
    if (isValid(text, from, to)) {
      return new String(text, from, to - from, UTF_8);
    }
    return new String(text, from, to - from, Charset.forName("windows-1252"));
  }

  /** Reads each byte that is not UTF-8 as Windows-1252, unless the result is implausible. */
  public static byte[] mend(byte[] text, int from, int to, ReadOptions options, Notes notes) {
    boolean mayGuess = options.encoding() == null;
    ByteArrayOutputStream mended = new ByteArrayOutputStream();
    int run = 0;
    int strays = 0;
    for (int at = from; at < to; ) {
      int length = text[at] >= 0 ? 1 : sequenceLength(text, at, to);
      run = text[at] >= 0 ? 0 : run + Math.max(1, length);
      strays = text[at] >= 0 ? 0 : strays + (length == 0 ? 1 : 0);
      String letter = length == 0 ? show(text, at, at + 1) : "";
      if (!mayGuess || letter.equals("\ufffd") || (run >= FOREIGN_RUN && strays > 1)) {
        throw Fault.ofRow(
            Printable.quote(show(text, from, to))
                + (mayGuess ? " is neither UTF-8 nor Western text" : " is not UTF-8")
                + "; name the file's encoding with --encoding, such as windows-1251 or Shift_JIS");
      }
      mended.writeBytes(letter.getBytes(UTF_8));
      mended.write(text, at, length);
      at += Math.max(1, length);
    }
    notes.once("text that is not UTF-8 was read as Windows-1252; --encoding names another");
    return mended.toByteArray();
  }

  /** Returns the length of the sequence of several bytes at {@code at}, or 0 if it is malformed. */
  private static int sequenceLength(byte[] text, int at, int to) {
    int lead = text[at] & 0xff;
    int length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length == 0 || at + length > to) {
      return 0;
    }
    int codePoint = lead & (0x7f >> length);
    for (int i = 1; i < length; i++) {
      if ((text[at + i] & 0xc0) != 0x80) {
        return 0;
      }
      codePoint = (codePoint << 6) | (text[at + i] & 0x3f);
    }
    boolean overlong = codePoint < (length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80);
    boolean surrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
    return overlong || surrogate || codePoint > Character.MAX_CODE_POINT ? 0 : length;
  }
}
