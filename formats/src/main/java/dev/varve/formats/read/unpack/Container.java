package dev.varve.formats.read.unpack;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Something that holds parts: files on disk, or an archive. */
interface Container extends Closeable {
  /** Moves to the next part and returns its name, or null at the end. */
  @Nullable String advance() throws IOException;

  /** Opens the part that {@link #advance} moved to. It can be read until the next advance. */
  Part open() throws IOException;
}
