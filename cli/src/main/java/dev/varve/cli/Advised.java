package dev.varve.cli;

/** A failure together with a second line for the user: what is safe, and how to go on. */
final class Advised extends RuntimeException {
  private static final long serialVersionUID = 1;

  Advised(Throwable failure, String advice) {
    super(advice, failure);
  }
}
