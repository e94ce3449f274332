package dev.varve.chunkstore;

import dev.varve.core.Direction;
import dev.varve.platform.IntArray;
import dev.varve.platform.Records;
import java.util.List;

/** A stretch of the graph's past, as records by vertex id: what runs are built from. */
public interface History {
  /** Adds to each id's entry at least the number of its records. It precedes a pass of reads. */
  void addSizes(Direction direction, IntArray sizes);

  /** Appends the records of a vertex, oldest first. Threads may do so at once. */
  void read(Direction direction, int id, Records into);

  /** Takes mapped files out of the resident set, during a pass that outgrows the budget. */
  default void evict() {}

  /** Returns the histories, oldest first, as one. */
  static History of(List<History> parts) {
    History[] all = parts.toArray(History[]::new);
    return new History() {
      @Override
      public void addSizes(Direction direction, IntArray sizes) {
        for (History part : all) {
          part.addSizes(direction, sizes);
        }
      }

      @Override
      public void read(Direction direction, int id, Records into) {
        for (History part : all) {
          part.read(direction, id, into);
        }
      }

      @Override
      public void evict() {
        for (History part : all) {
          part.evict();
        }
      }
    };
  }
}
