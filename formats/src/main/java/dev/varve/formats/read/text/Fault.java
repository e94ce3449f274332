package dev.varve.formats.read.text;

/** Something wrong with the input. The reader, which knows the place, turns it into a refusal. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean skippable;
  private final long line;

  private Fault(String cause, boolean skippable, long line) {
    super(cause, null, false, false);
    this.skippable = skippable;
    this.line = line;
  }

  /** Returns the fault of the current row; the next one can still be read. */
  public static Fault ofRow(String cause) {
    return new Fault(cause, true, 0);
  }

  /** Returns a fault that ends the reading. */
  public static Fault ofFile(String cause) {
    return new Fault(cause, false, 0);
  }

  /** Returns a fault that ends the reading, and lies in another line than the current one. */
  public static Fault atLine(long line, String cause) {
    return new Fault(cause, false, line);
  }

  public boolean skippable() {
    return skippable;
  }

  /** Returns the line of the fault, or 0 if it is wherever the source stands. */
  public long line() {
    return line;
  }
}
