package dev.varve.core;

/** Which edges of a vertex are meant. In an undirected graph both mean all of them. */
public enum Direction {
  /** The edges that start at the vertex. */
  OUT,
  /** The edges that end at the vertex. */
  IN;

  /** Returns the direction in which a neighbour sees the same edge. */
  public Direction reverse() {
    return this == OUT ? IN : OUT;
  }
}
