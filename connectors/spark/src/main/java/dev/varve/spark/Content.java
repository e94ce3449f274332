package dev.varve.spark;

/** What the rows of a table are. */
public enum Content {
  /** Each key once, also if several parts have it. */
  VERTICES,
  /** Each entry of each out-list: a directed edge once, and an undirected one from both ends. */
  ARCS,
  /** Each undirected edge once, from the smaller key to the greater. */
  PAIRS,
  /** Each event of a store that keeps time. */
  EVENTS;

  public static final String ID = "id";
  public static final String SOURCE = "src";
  public static final String TARGET = "dst";
  public static final String WEIGHT = "weight";
  public static final String OP = "op";
  public static final String TIME = "time";
  public static final String EVENT_SOURCE = "source";
  public static final String EVENT_TARGET = "target";
  public static final String KIND = "kind";

  /** Returns the column on which filters are taken over. Events do not have it. */
  String filterColumn() {
    return this == VERTICES ? ID : SOURCE;
  }
}
