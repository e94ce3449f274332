package dev.varve.formats.write;

/**
 * A column of a table.
 *
 * @param name its name in the header
 * @param type what it holds
 * @param optional whether a cell may be empty
 */
public record Heading(String name, Type type, boolean optional) {
  public Heading(String name, Type type) {
    this(name, type, false);
  }

  /** What a column holds. Only Parquet needs to know before the first row. */
  public enum Type {
    /** Integers, or keys that are all integers. */
    INTEGER,
    /** Floating-point numbers. */
    NUMBER,
    /** Words, or keys of which some are strings. */
    TEXT
  }
}
