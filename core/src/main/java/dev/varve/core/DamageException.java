package dev.varve.core;

import java.nio.file.Path;

/** Stored bytes are not what was written, or a file of the store is cut short or missing. */
public final class DamageException extends VarveException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final long offset;

  /** Creates a report of {@code what} is wrong at {@code offset} in {@code file}. */
  public DamageException(Path file, long offset, String what) {
    super(file + " is damaged at offset " + offset + ": " + what);
    this.file = file.toString();
    this.offset = offset;
  }

  /** Returns the damaged file. */
  public Path file() {
    return Path.of(file);
  }

  /** Returns where in the file the damaged unit starts. */
  public long offset() {
    return offset;
  }
}
