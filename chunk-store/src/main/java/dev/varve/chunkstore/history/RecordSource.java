package dev.varve.chunkstore.history;

import dev.varve.core.Direction;

/** Records by vertex id, as a pass over all vertices takes them. */
public interface RecordSource {
  /** Adds to each id's entry at least the number of its records. */
  void addSizes(Direction direction, IdTable sizes);

  /**
   * Gives a buffer the records of its vertices, each one's oldest first. That is one pass in the
   * order of storage, where a read for each vertex would go all over the files.
   */
  void pour(Direction direction, RecordSink sink);
}
