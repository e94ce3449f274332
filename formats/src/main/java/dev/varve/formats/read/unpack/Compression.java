package dev.varve.formats.read.unpack;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The kinds of compression, known by their first bytes. Each may be several streams in a row. */
public enum Compression {
  GZIP,
  ZSTD,
  BZIP2,
  XZ;

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MOST_XZ_KIBIBYTES = 256 << 10;

  static @Nullable Compression of(Part part) {
    if (part.has(0, "\u001f\u008b\b")) {
      return GZIP;
    }
    if (part.has(0, "(\u00b5/\u00fd") || part.has(0, "P*M\u0018")) {
      return ZSTD;
    }
    if (part.has(0, "BZh") && (part.has(4, "1AY&SY") || part.has(4, "\u0017rE8P"))) {
      return BZIP2;
    }
    return part.has(0, "\u00fd7zXZ\0") ? XZ : null;
  }

  public InputStream open(InputStream in) throws IOException {
    return Libraries.open(this, in);
  }

  String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  String[] extensions() {
    return new String[] {".gz", ".zst", ".bz2", "." + title()};
  }

  /** Apart, so that plain files load none of the libraries. */
  private static final class Libraries {
    static InputStream open(Compression kind, InputStream in) throws IOException {
      InputStream buffered = new BufferedInputStream(in, BUFFER_BYTES);
      return switch (kind) {
        case ZSTD -> zstd(buffered);
        case BZIP2 -> new BZip2CompressorInputStream(buffered, true);
        case GZIP ->
            GzipCompressorInputStream.builder()
                .setInputStream(buffered)
                .setDecompressConcatenated(true)
                .get();
        case XZ -> new XZInputStream(buffered, MOST_XZ_KIBIBYTES);
      };
    }

    private static InputStream zstd(InputStream in) throws IOException {
      try {
        return new ZstdInputStream(in);
      } catch (LinkageError e) {
        TemporaryFiles.requireRoomForLibrary();
        throw e;
      }
    }
  }
}
