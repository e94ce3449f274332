package dev.varve.core;

import org.jspecify.annotations.Nullable;

/** The request or its data is wrong. Nothing of it was stored, and the store is unharmed. */
public class BadInputException extends VarveException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal with no underlying cause. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates a refusal that {@code cause} led to. */
  public BadInputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
