package dev.varve.core;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file system has no room. Nothing is lost, and the same call works once there is some. The one
 * exception is closing a store whose commits are not durable, and then the message names the loss.
 */
public final class DiskFullException extends VarveException {
  private static final long serialVersionUID = 1;

  /** Creates a report that {@code file} could not grow. */
  public DiskFullException(Path file, @Nullable Throwable cause) {
    super("no space left on the device for " + file + "; free some and try again", cause);
  }

  /** Creates a report of what a full disk has cost. */
  public DiskFullException(String loss, DiskFullException cause) {
    super(loss + ": " + cause.getMessage(), cause);
  }
}
