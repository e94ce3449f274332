package dev.varve.formats.read.text;

import java.util.List;

/** Something wrong with the input. The reader, which knows the place, turns it into a refusal. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean skippable;
  private final long line;
  private final String options;
  private transient List<List<String>> rows = List.of();

  private Fault(String cause, boolean skippable, long line, String options) {
    super(cause, null, false, false);
    this.options = options;
    this.skippable = skippable;
    this.line = line;
  }

  /** Returns the fault of the current row; the next one can still be read. */
  public static Fault ofRow(String cause) {
    return new Fault(cause, true, 0, "");
  }

  /** Returns a fault that ends the reading. */
  public static Fault ofFile(String cause) {
    return new Fault(cause, false, 0, "");
  }

  /** Returns a fault that ends the reading, and lies in another line than the current one. */
  public static Fault atLine(long line, String cause) {
    return question(line, cause, "");
  }

  /**
   * Does the same for what the input leaves open, and some options settle once they are filled in.
   */
  public static Fault question(long line, String cause, String options) {
    return new Fault(cause, false, line, options);
  }

  /** Returns the options to fill in, or nothing. */
  public String options() {
    return options;
  }

  /**
   * Returns this with the first rows of its table, under the names of the columns, which may be
   * empty.
   */
  public Fault showing(List<List<String>> first) {
    rows = first;
    return this;
  }

  public List<List<String>> rows() {
    return rows;
  }

  public boolean skippable() {
    return skippable;
  }

  /** Returns the line of the fault, or 0 if it is wherever the source stands. */
  public long line() {
    return line;
  }
}
