package dev.varve.formats.read.unpack;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a part, to be read more than once or out of order. Those of a file stay where they
 * are; others are kept in memory if they are few, and else in a temporary file.
 */
public final class Spool implements Closeable {
  private static final int IN_MEMORY_BYTES = 1 << 20;

  private final byte[] bytes;
  private final @Nullable FileChannel file;

  private Spool(byte[] bytes, @Nullable FileChannel file) {
    this.bytes = bytes;
    this.file = file;
  }

  public static Spool of(Part part) throws IOException {
    Path path = part.file();
    return path != null ? new Spool(new byte[0], FileChannel.open(path)) : of(part.in());
  }

  public static Spool of(InputStream in) throws IOException {
    byte[] first = in.readNBytes(IN_MEMORY_BYTES);
    if (first.length < IN_MEMORY_BYTES) {
      return new Spool(first, null);
    }
    Path copy =
        TemporaryFiles.copyOf(
            new SequenceInputStream(new ByteArrayInputStream(first), new ByteCounter().borrow(in)));
    return new Spool(new byte[0], FileChannel.open(copy, StandardOpenOption.DELETE_ON_CLOSE));
  }

  /**
   * Returns the bytes for random access. They last until the next call, and the caller does not
   * close them.
   */
  SeekableByteChannel channel() throws IOException {
    return file != null ? file.position(0) : new SeekableInMemoryByteChannel(bytes);
  }

  /** Returns the bytes from their start, in the same way. */
  public InputStream open() throws IOException {
    return file != null
        ? new ByteCounter().borrow(Channels.newInputStream(file.position(0)))
        : new ByteArrayInputStream(bytes);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
