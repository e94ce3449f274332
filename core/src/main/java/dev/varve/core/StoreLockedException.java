package dev.varve.core;

/** Another writer has the store open. */
public final class StoreLockedException extends VarveException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal whose message says who holds the store. */
  public StoreLockedException(String message) {
    super(message);
  }
}
