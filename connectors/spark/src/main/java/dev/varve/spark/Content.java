package dev.varve.spark;

/** What the rows of a table are. */
enum Content {
  /** Each key once, also if several shards have it. */
  VERTICES,
  /** Each entry of each out-list: a directed edge once, and an undirected one from both ends. */
  ARCS,
  /** Each undirected edge once, from the smaller key to the greater. */
  PAIRS;

  static final String ID = "id";
  static final String SOURCE = "src";
  static final String TARGET = "dst";
  static final String WEIGHT = "weight";

  /** Returns the column on which filters are taken over. */
  String filterColumn() {
    return this == VERTICES ? ID : SOURCE;
  }
}
