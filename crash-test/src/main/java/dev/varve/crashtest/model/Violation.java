package dev.varve.crashtest.model;

/** The store has broken a promise. */
public final class Violation extends AssertionError {
  private static final long serialVersionUID = 1;

  public Violation(String message) {
    super(message, null);
  }

  public Violation(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }

  public static void requireEqual(Object found, Object expected, String what) {
    if (!found.equals(expected)) {
      throw new Violation(what + ": found " + found + ", expected " + expected);
    }
  }
}
