package dev.varve.platform;

import dev.varve.platform.file.FileHeader;
import java.nio.file.Path;

/** Where the log and the arenas live. All media but {@code memory} keep the same files. */
public interface Medium {
  /** The bytes that persistent memory writes at once. */
  int XPLINE = 256;

  String name();

  /** Returns the size of what a crash can tear. A unit with durable data is not written again. */
  int writeUnit();

  /** Tells whether anything here outlives the process. */
  default boolean persistent() {
    return true;
  }

  /** Tells whether ordinary memory is passing for persistent memory. */
  default boolean emulated() {
    return false;
  }

  /** Creates an extent of {@code header.length()} zeros. The file is durable on return. */
  Extent create(Path file, FileHeader header);

  /** Opens an extent for writing, and checks that it has the given header. */
  Extent open(Path file, FileHeader header);

  /** Removes an extent that is closed. */
  void delete(Path file);
}
