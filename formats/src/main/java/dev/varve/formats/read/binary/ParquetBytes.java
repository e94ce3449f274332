package dev.varve.formats.read.binary;

import dev.hardwood.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A Parquet file that refuses an empty read. When a damaged page claims to reach past its column,
 * Hardwood asks for zero bytes again and again, and would never return.
 */
record ParquetBytes(InputFile file) implements InputFile {
  @Override
  public ByteBuffer readRange(long offset, int length) throws IOException {
    if (length <= 0) {
      throw new IOException("a page reaches past its column, at offset " + offset);
    }
    return file.readRange(offset, length);
  }

  @Override
  public void open() throws IOException {
    file.open();
  }

  @Override
  public long length() throws IOException {
    return file.length();
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
