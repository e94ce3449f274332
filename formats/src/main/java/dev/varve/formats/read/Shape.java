package dev.varve.formats.read;

/**
 * What a source understood of its part.
 *
 * @param format the format
 * @param details the separator, columns and so on, for the summary
 * @param undirected whether the part declares its edges undirected
 * @param weighted whether its edges have weights
 * @param line the line that shows this, or 0 if the format has no lines
 * @param telling false if the part says nothing about edges, as when it is empty
 */
record Shape(
    Format format,
    String details,
    boolean undirected,
    boolean weighted,
    long line,
    boolean telling) {
  Shape(Format format, String details, boolean undirected, boolean weighted, long line) {
    this(format, details, undirected, weighted, line, true);
  }

  static Shape silent(Format format, String details) {
    return new Shape(format, details, false, false, 0, false);
  }
}
