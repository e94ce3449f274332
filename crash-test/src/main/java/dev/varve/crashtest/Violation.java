package dev.varve.crashtest;

/** The store has broken a promise. */
final class Violation extends AssertionError {
  private static final long serialVersionUID = 1;

  Violation(String message) {
    super(message, null);
  }

  Violation(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }

  static void requireEqual(Object found, Object expected, String what) {
    if (!found.equals(expected)) {
      throw new Violation(what + ": found " + found + ", expected " + expected);
    }
  }
}
