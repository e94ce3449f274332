package dev.varve.formats.read;

import java.util.List;

/**
 * How the rows of an edge list or CSV file are read. Columns count from after a leading sign.
 *
 * @param shape what the summary says
 * @param preamble what the comments declare
 * @param delimiter what separates the fields
 * @param firstLine the first line that may be data
 * @param names the names of the columns, or none
 * @param headerLine the header as it was written, or nothing; joined files repeat it
 * @param columns the source, target and weight
 * @param marks the columns that say what kind of row it is
 * @param width how many fields a usual row has
 * @param mostFields how many fields a row may have before it is in doubt
 * @param weights how the weights are spelled
 * @param keys what the first keys look like
 */
record TableLayout(
    Shape shape,
    Preamble preamble,
    char delimiter,
    long firstLine,
    List<String> names,
    String headerLine,
    Columns columns,
    Marks marks,
    int width,
    int mostFields,
    Weights weights,
    Keys keys) {
  /**
   * The parts of a row that are neither key nor weight.
   *
   * @param leadingSign whether the header has a first column for the sign
   * @param sign another column with + or -, or {@link Columns#NONE}
   * @param type Gephi's column of Directed and Undirected, or {@link Columns#NONE}
   * @param attributes whether rows end with NetworkX's attributes
   */
  record Marks(boolean leadingSign, int sign, int type, boolean attributes) {}

  /** What the keys of the first rows look like, which settles what a line with a # in front is. */
  enum Keys {
    NUMBERS,
    TEXT,
    HASHTAGS
  }
}
