package dev.varve.query;

/**
 * What an algorithm returns: one of its columns, and what the entries mean.
 *
 * @param column becomes the result's, and outlives the run
 */
public record Values(Meaning meaning, Column column) {
  /** How entries are read. */
  public enum Meaning {
    /** See {@link Values#of}. */
    NUMBERS,
    /** See {@link Values#hops}. */
    HOPS,
    /** See {@link Values#reached}. */
    REACHED,
    /** See {@link Values#labels}. */
    LABELS,
    /** See {@link Values#groups}. */
    GROUPS
  }

  /** Refuses a column of the wrong type. */
  public Values {
    if (meaning != Meaning.NUMBERS && !(column instanceof IntColumn)) {
      throw new IllegalArgumentException(meaning + " must be in a column of ints");
    }
  }

  /** Each entry is the value of its vertex. */
  public static Values of(Column column) {
    return new Values(Meaning.NUMBERS, column);
  }

  /** Each entry is a distance, and a negative one is infinite. */
  public static Values hops(IntColumn column) {
    return new Values(Meaning.HOPS, column);
  }

  /** Like {@link #hops}, but the result lists only the vertices at a finite distance. */
  public static Values reached(IntColumn column) {
    return new Values(Meaning.REACHED, column);
  }

  /** Each entry is a vertex, whose key is the label. */
  public static Values labels(IntColumn column) {
    return new Values(Meaning.LABELS, column);
  }

  /**
   * Each entry is a vertex that stands for a group. The label is the key of the member that the
   * store has known longest, whichever stands for it.
   */
  public static Values groups(IntColumn column) {
    return new Values(Meaning.GROUPS, column);
  }
}
