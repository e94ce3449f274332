package dev.varve.query;

/** Which way edges are followed. In an undirected graph all three mean each edge once. */
public enum Along {
  /** From source to target. */
  OUT,
  /** From target to source. */
  IN,
  /** Both ways. */
  BOTH
}
