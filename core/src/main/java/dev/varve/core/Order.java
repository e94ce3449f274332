package dev.varve.core;

/** How a snapshot arranges its vertices. The order changes speed, and never a result. */
public enum Order {
  /** Varve chooses {@link #DEGREE} or {@link #LOCALITY}, from a sample of the graph. */
  AUTO,
  /** Vertices stay in the order in which they were first named. */
  NONE,
  /** Vertices are numbered and placed by falling degree. */
  DEGREE,
  /** Numbered by degree; lists are placed by two-level searches from the hubs (ChunkGraph). */
  BFS,
  /** Numbered by degree; lists are placed breadth-first and binned by length (IOE-Order). */
  IOE,
  /** Vertices that are near each other in the graph are numbered and placed together. */
  LOCALITY
}
