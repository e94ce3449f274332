package dev.varve.formats.read.unpack;

import dev.varve.core.VarveException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Copies in the temporary directory, whose failures are not blamed on the input. */
public final class TemporaryFiles {
  private static final int BUFFER_BYTES = 1 << 16;

  /** No native library of a decompressor is larger. */
  private static final int LIBRARY_BYTES = 4 << 20;

  private TemporaryFiles() {}

  /** Throws if there is no room for the native library that a decompressor unpacks there. */
  public static void requireRoomForLibrary() {
    try {
      Files.delete(copyOf(new ByteArrayInputStream(new byte[LIBRARY_BYTES])));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns a copy of {@code in}, which the caller deletes.
   *
   * @throws IOException only if {@code in} cannot be read
   */
  public static Path copyOf(InputStream in) throws IOException {
    Path copy = create();
    boolean reading = false;
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        for (boolean more = true; more; ) {
          reading = true;
          byte[] bytes = in.readNBytes(BUFFER_BYTES);
          reading = false;
          out.write(bytes);
          more = bytes.length > 0;
        }
      }
      return copy;
    } catch (IOException | RuntimeException e) {
      Files.delete(copy);
      if (reading) {
        throw e;
      }
      throw noRoom(e);
    }
  }

  /** Returns an empty file, which the caller deletes. */
  public static Path create() {
    try {
      return Files.createTempFile("varve-", ".tmp");
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  public static VarveException noRoom(Exception e) {
    return new VarveException(
        "the temporary directory %s has no room or cannot be written (%s); free some, or name another with JAVA_OPTS=-Djava.io.tmpdir=DIR"
            .formatted(System.getProperty("java.io.tmpdir"), e.getMessage()),
        e);
  }
}
