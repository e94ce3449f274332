package dev.varve.chunkstore.history;

import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;

/** Takes records by vertex. Threads may append at once, but not for the same vertex. */
public interface RecordSink {
  /**
   * Tells whether a vertex's records are of use. Those of others may be appended, and are dropped.
   */
  boolean wants(int id);

  /** Appends words of records. */
  void append(int id, long source, int words);

  void append(int id, Records records);

  /** Appends one record. */
  void append(int id, int word, boolean weighted, double weight);

  /** Tells whether the pass outgrows its budget, so that what was read should not stay mapped. */
  boolean isTight();

  /** Returns the threads that a source may use. */
  Workers workers();
}
