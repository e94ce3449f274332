package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Utf8;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tells text, wide text and binary pairs apart by their first bytes. */
public final class Content {
  /** Ids below 2^27 leave the top byte of every integer under this. Text and noise do not. */
  private static final int SMALL_TOP_BYTE = 8;

  private Content() {}

  /** Tells whether the part is said to be bin32 and is, even if its first id is a magic number. */
  public static boolean isNamedPairs(Part part, ReadOptions options) {
    return (options.format() == Format.BIN32
            || (options.format() == null && part.hasExtension(".bin")))
        && hasSmallIds(part.head())
        && unmarkedUtf16(part.head()) == null;
  }

  /** Tells whether bytes that nothing calls bin32 are so. All zeros are a failed download. */
  public static boolean arePairs(byte[] head) {
    return head.length >= Long.BYTES
        && hasSmallIds(head)
        && !Arrays.equals(head, new byte[head.length]);
  }

  private static boolean hasSmallIds(byte[] head) {
    for (int at = 3; at < head.length; at += Integer.BYTES) {
      if ((head[at] & 0xff) >= SMALL_TOP_BYTE) {
        return false;
      }
    }
    return head.length >= Integer.BYTES;
  }

  /** Returns the encoding of text with two or four bytes to a character, or null. */
  public static @Nullable Charset wideEncoding(Part part) {
    if (part.hasExtension(".bin") && unmarkedUtf16(part.head()) == null) {
      // What looks like a byte-order mark is half of the first id.
      return null;
    } else if (part.has(0, "\u00ff\u00fe\0\0") && part.has(5, "\0\0\0") && part.has(9, "\0\0\0")) {
      return UTF_32LE;
    } else if (part.has(0, "\0\0\u00fe\u00ff")) {
      return UTF_32BE;
    } else if (part.has(0, "\u00ff\u00fe") && !part.has(2, "\0\0")) {
      return UTF_16LE;
    } else if (part.has(0, "\u00fe\u00ff")) {
      return UTF_16BE;
    }
    return unmarkedUtf16(part.head());
  }

  private static @Nullable Charset unmarkedUtf16(byte[] head) {
    return isMostlyAscii(head, 0) ? UTF_16LE : isMostlyAscii(head, 1) ? UTF_16BE : null;
  }

  private static boolean isMostlyAscii(byte[] head, int lowByte) {
    int ascii = 0;
    for (int at = 0; at + 1 < head.length; at += 2) {
      byte low = head[at + lowByte];
      if (head[at + 1 - lowByte] == 0) {
        if (isControl(low)) {
          return false;
        }
        ascii++;
      }
    }
    return ascii >= 3 && 3 * ascii > head.length;
  }

  /** Tells whether the bytes are text. Keys may hold control characters, but a header does not. */
  public static boolean isText(byte[] head) {
    int firstLine = 0;
    boolean separated = false;
    for (;
        firstLine < head.length && (head[firstLine] >= ' ' || head[firstLine] == '\t');
        firstLine++) {
      separated |= head[firstLine] == '\t' || head[firstLine] == ',';
    }
    boolean endsLine = firstLine < head.length && !isControl(head[firstLine]);
    return (separated && endsLine && firstLine >= Long.BYTES)
        || 20 * controls(head) <= head.length
        || isUtf8WithoutNul(head);
  }

  private static boolean isUtf8WithoutNul(byte[] head) {
    int end = 0;
    for (int at = 0; at < head.length; at++) {
      if (head[at] == 0) {
        return false;
      }
      end = head[at] > 0 ? at : end;
    }
    return Utf8.isValid(head, 0, end);
  }

  public static int controls(byte[] head) {
    int controls = 0;
    for (byte b : head) {
      controls += isControl(b) ? 1 : 0;
    }
    return controls;
  }

  private static boolean isControl(byte b) {
    return b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r' && b != 0x1b;
  }
}
