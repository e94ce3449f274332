package dev.varve.query;

/**
 * What an algorithm asks of an engine.
 *
 * @param bytesPerVertex the width of all its columns together
 * @param bytesPerVertexAndThread the width of the columns that it allocates for each thread
 * @param weights whether it looks at weights; if not, none is read and each counts as 1
 * @param lists whether it cannot do without {@link Graph#listMap}
 */
public record Needs(
    int bytesPerVertex, int bytesPerVertexAndThread, boolean weights, boolean lists) {
  /** Refuses negative widths. */
  public Needs {
    if (bytesPerVertex < 0 || bytesPerVertexAndThread < 0) {
      throw new IllegalArgumentException("columns cannot have a negative width");
    }
  }

  /** Returns the needs of an algorithm with weights and columns of that width in all. */
  public static Needs columns(int bytesPerVertex) {
    return new Needs(bytesPerVertex, 0, true, false);
  }

  /** Returns these needs with further columns for each thread. */
  public Needs perThread(int bytesPerVertex) {
    return new Needs(this.bytesPerVertex, bytesPerVertex, weights, lists);
  }

  /** Returns these needs without weights. */
  public Needs ignoringWeights() {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, false, lists);
  }

  /** Returns these needs with whole sorted lists. */
  public Needs withLists() {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, weights, true);
  }
}
