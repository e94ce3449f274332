package dev.varve.formats.read.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.unpack.Part;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.stream.IntStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Tells binary formats from text by a part's first bytes and its name, and makes text UTF-8. */
final class BinaryFormats {
  private BinaryFormats() {}

  /** Returns the binary format of a part, or null if it is text. */
  static @Nullable Format binaryFormat(Part part, ReadOptions options) throws IOException {
    Format stated = options.format();
    if (part.wasSheet()) {
      return null;
    } else if (stated == Format.XLSX) {
      throw Fault.ofFile("it is not an xlsx workbook");
    } else if (stated == Format.BIN32 || stated == Format.PARQUET) {
      return stated;
    } else if (stated == null && part.has(0, "PAR1\u0015")) {
      return Format.PARQUET;
    } else if (stated == null
        && options.encoding() == null
        && part.hasExtension(".bin")
        && !new String(part.head(), ISO_8859_1).matches("[\\p{Print}\\s]*")) {
      return Format.BIN32;
    }
    String marked =
        BOMInputStream.builder()
            .setByteArray(part.head())
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()
            .getBOMCharsetName();
    Charset encoding = marked != null ? Charset.forName(marked) : options.encoding();
    if (encoding != null && !encoding.equals(UTF_8)) {
      part.transcode(encoding);
    }
    byte[] head = part.head();
    if (stated == null
        && IntStream.range(0, Lines.lineEnd(head, 0, head.length)).anyMatch(at -> head[at] == 0)) {
      throw Fault.ofFile(
          "it is not UTF-8, nor a binary format that is known; name its encoding with --encoding,"
              + " such as UTF-16LE, or its format with --format");
    }
    return null;
  }
}
