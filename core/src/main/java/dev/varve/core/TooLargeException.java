package dev.varve.core;

/** A request goes past a limit or a budget. Nothing of it was stored. */
public final class TooLargeException extends BadInputException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal whose message names the limit. */
  public TooLargeException(String message) {
    super(message);
  }
}
