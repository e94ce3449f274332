package dev.varve.query.lists;

/** Finds single edges, for any worker. */
@FunctionalInterface
public interface EdgeLookup {
  /** Returns how many edges join two different vertices, either way. */
  int edgesBetween(int first, int second);
}
