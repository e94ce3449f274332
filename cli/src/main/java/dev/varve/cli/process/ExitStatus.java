package dev.varve.cli.process;

/** What the command exits with. */
public final class ExitStatus {

  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int DAMAGED = 3;

  private ExitStatus() {}
}
