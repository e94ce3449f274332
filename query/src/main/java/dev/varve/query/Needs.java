package dev.varve.query;

/** What an algorithm asks of an engine. */
public final class Needs {
  private final int bytesPerVertex;
  private final int bytesPerVertexAndThread;
  private final int bytesPerEdge;
  private final boolean weights;
  private final boolean lists;
  private final boolean local;

  private Needs(
      int bytesPerVertex,
      int bytesPerVertexAndThread,
      int bytesPerEdge,
      boolean weights,
      boolean lists,
      boolean local) {
    if (bytesPerVertex < 0 || bytesPerVertexAndThread < 0 || bytesPerEdge < 0) {
      throw new IllegalArgumentException("columns cannot have a negative width");
    }
    this.bytesPerVertex = bytesPerVertex;
    this.bytesPerVertexAndThread = bytesPerVertexAndThread;
    this.bytesPerEdge = bytesPerEdge;
    this.weights = weights;
    this.lists = lists;
    this.local = local;
  }

  /** Returns the needs of an algorithm with weights and columns of that width in all. */
  public static Needs columns(int bytesPerVertex) {
    return new Needs(bytesPerVertex, 0, 0, true, false, false);
  }

  /** Returns these needs with further columns for each thread. */
  public Needs perThread(int bytesPerVertex) {
    return new Needs(this.bytesPerVertex, bytesPerVertex, bytesPerEdge, weights, lists, local);
  }

  /** Returns these needs with further columns for the edges, which implies {@link #withLists}. */
  public Needs perEdge(int bytes) {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, bytes, weights, true, local);
  }

  /** Returns these needs without weights: none is read, and each counts as 1. */
  public Needs ignoringWeights() {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, bytesPerEdge, false, lists, local);
  }

  /** Returns these needs with the whole sorted lists of {@link Graph#listMap}. */
  public Needs withLists() {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, bytesPerEdge, weights, true, local);
  }

  /**
   * Returns these needs for an algorithm that mostly reads few lists. On a view it then reads them
   * one by one, and no temporary run is written.
   */
  public Needs local() {
    return new Needs(bytesPerVertex, bytesPerVertexAndThread, bytesPerEdge, weights, lists, true);
  }

  /** Returns the width of all columns together. */
  public int bytesPerVertex() {
    return bytesPerVertex;
  }

  /** Returns the width of the columns that are allocated for each thread. */
  public int bytesPerVertexAndThread() {
    return bytesPerVertexAndThread;
  }

  /** Returns the width of the columns that have an entry for each edge. */
  public int bytesPerEdge() {
    return bytesPerEdge;
  }

  /** Tells whether the algorithm looks at weights. */
  public boolean weights() {
    return weights;
  }

  /** Tells whether the algorithm mostly reads few lists. */
  public boolean isLocal() {
    return local;
  }

  /** Tells whether the algorithm cannot do without whole lists. */
  public boolean lists() {
    return lists;
  }
}
