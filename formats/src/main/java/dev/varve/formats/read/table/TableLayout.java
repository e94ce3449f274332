package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Weights;
import java.util.List;
import java.util.Set;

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
 * @param time where rows have their time
 * @param width how many fields a usual row has
 * @param mostFields how many fields a row may have before it is in doubt
 * @param weights how the weights are spelled
 * @param sample what the first rows show
 */
public record TableLayout(
    PartShape shape,
    Preamble preamble,
    char delimiter,
    long firstLine,
    List<String> names,
    String headerLine,
    Columns columns,
    Marks marks,
    TimeCells time,
    int width,
    int mostFields,
    Weights weights,
    Sample sample) {
  /** Returns what stands for a table that is an adjacency matrix, and is read by other means. */
  static TableLayout matrix(Preamble preamble) {
    return new TableLayout(
        PartShape.silent(Format.MATRIX, ""),
        preamble,
        ',',
        1,
        List.of(),
        "",
        new Columns(0, 1, Columns.NONE),
        Marks.NONE,
        TimeCells.NONE,
        2,
        2,
        Weights.of(new ReadOptions()),
        new Sample(Keys.NUMBERS, Set.of(), false, false, 0));
  }

  /**
   * The parts of a row that are neither key nor weight.
   *
   * @param leadingSign whether the header has a first column for the sign
   * @param ops what says whether a row adds or removes
   * @param type Gephi's column of Directed and Undirected, or {@link Columns#NONE}
   * @param attributes whether rows end with NetworkX's attributes
   * @param events whether the header is that of a table of events
   */
  record Marks(boolean leadingSign, OpColumn ops, int type, boolean attributes, boolean events) {
    static final Marks NONE = new Marks(false, OpColumn.NONE, Columns.NONE, false, false);
  }

  /**
   * What the first rows show.
   *
   * @param seen their keys, if some are text
   * @param hasText whether some key is no whole number
   * @param quotesNumbers whether an integer key is in quotes
   * @param unitsLine the line under the header that has units or types, or 0
   */
  record Sample(
      Keys keys, Set<String> seen, boolean hasText, boolean quotesNumbers, long unitsLine) {}

  /** What the keys of the first rows look like, which settles what a line with a # in front is. */
  enum Keys {
    NUMBERS,
    TEXT,
    HASHTAGS
  }
}
