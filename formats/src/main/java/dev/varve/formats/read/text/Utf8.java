package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;

/** Checks text for UTF-8. Any other encoding has to be named. */
public final class Utf8 {
  private Utf8() {}

  public static boolean startsWithMark(byte[] text, int from, int to) {
    return to - from >= 3
        && text[from] == (byte) 0xef
        && text[from + 1] == (byte) 0xbb
        && text[from + 2] == (byte) 0xbf;
  }

  public static boolean isValid(byte[] text, int from, int to) {
    int at = from;
    while (at + Long.BYTES <= to && Words.notAscii(Words.at(text, at)) == 0) {
      at += Long.BYTES;
    }
    while (at < to && text[at] >= 0) {
      at++;
    }
    if (at == to) {
      return true;
    }
    ByteBuffer bytes = ByteBuffer.wrap(text, at, to - at);
    CharBuffer room = CharBuffer.allocate(Math.min(to - from, 1 << 12));
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (bytes.hasRemaining()) {
      if (decoder.decode(bytes, room.clear(), true).isError()) {
        return false;
      }
    }
    return true;
  }

  public static void require(byte[] text, int from, int to) {
    if (!isValid(text, from, to)) {
      throw otherEncoding(
          Printable.quote(new String(text, from, to - from, UTF_8)) + " is not UTF-8");
    }
  }

  public static Fault otherEncoding(String cause) {
    return Fault.ofFile(
        cause + "; name the encoding with --encoding, such as windows-1252, Shift_JIS or UTF-16LE");
  }
}
