package dev.varve.cli.output;

/** A failure together with a second line for the user: what is safe, and how to go on. */
public final class AdvisedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public AdvisedException(Throwable failure, String advice) {
    super(advice, failure);
  }
}
