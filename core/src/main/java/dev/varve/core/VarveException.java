package dev.varve.core;

import org.jspecify.annotations.Nullable;

/** A failure whose message is written for the user: the cause, the place and what to do. */
public class VarveException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates a failure with no underlying cause. */
  public VarveException(String message) {
    super(message);
  }

  /** Creates a failure that {@code cause} led to. */
  public VarveException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
