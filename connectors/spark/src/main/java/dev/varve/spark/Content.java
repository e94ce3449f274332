package dev.varve.spark;

/** What the rows of a table are. */
public enum Content {
  /** Each key once, also if several shards have it. */
  VERTICES,
  /** Each entry of each out-list: a directed edge once, and an undirected one from both ends. */
  ARCS,
  /** Each undirected edge once, from the smaller key to the greater. */
  PAIRS;

  public static final String ID = "id";
  public static final String SOURCE = "src";
  public static final String TARGET = "dst";
  public static final String WEIGHT = "weight";

  /** Returns the column on which filters are taken over. */
  String filterColumn() {
    return this == VERTICES ? ID : SOURCE;
  }
}
