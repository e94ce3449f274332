package dev.varve.formats.read.unpack;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Gzip that is read to its very end. The JDK takes any failure to read a further member for the end
 * of the data, be it damage, a cut or a broken connection. Here only zeros may follow, with which
 * some archivers pad.
 */
public final class Gzip extends GZIPInputStream {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int TRAILER_BYTES = 8;

  private final Packed packed;

  /** How many bytes had been read when the inflater last got some. */
  private long filled;

  /** Reads the header of {@code in}. */
  public Gzip(InputStream in) throws IOException {
    this(new Packed(in));
  }

  private Gzip(Packed packed) throws IOException {
    super(packed, BUFFER_BYTES);
    this.packed = packed;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    filled = packed.count;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    if (count < 0) {
      packed.transferTo(OutputStream.nullOutputStream());
      if (packed.countBeforeZeros > filled - inf.getRemaining() + TRAILER_BYTES) {
        throw new ZipException("what follows a whole gzip member is not another");
      }
    }
    return count;
  }

  private static final class Packed extends FilterInputStream {
    long count;
    long countBeforeZeros;

    Packed(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int got = in.read(into, offset, length);
      int beforeZeros = got;
      while (beforeZeros > 0 && into[offset + beforeZeros - 1] == 0) {
        beforeZeros--;
      }
      countBeforeZeros = beforeZeros > 0 ? count + beforeZeros : countBeforeZeros;
      count += Math.max(0, got);
      return got;
    }

    /** Makes gzip wait for a further member, which it might drop if that had not yet arrived. */
    @Override
    public int available() {
      return 1;
    }
  }
}
