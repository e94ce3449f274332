package dev.varve.formats.read.unpack;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes that are read from streams which belong to somebody else. */
final class ByteCounter {
  private long bytes;

  long bytes() {
    return bytes;
  }

  /** Notes that so many bytes are behind, also those that were read in another way. */
  void reach(long total) {
    bytes = Math.max(bytes, total);
  }

  /** Returns a stream that reads and counts {@code in}, and never closes it. */
  InputStream borrow(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read() throws IOException {
        int b = super.read();
        bytes += b < 0 ? 0 : 1;
        return b;
      }

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        bytes += Math.max(count, 0);
        return count;
      }

      @Override
      public void close() {}
    };
  }
}
