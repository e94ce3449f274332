package dev.varve.chunkstore.history;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.List;

/** A stretch of the graph's past, as records by vertex id: what runs are built from. */
public interface History extends RecordSource, Delta {

  /** Returns the histories, oldest first, as one. */
  static History of(List<History> parts) {
    return new History() {
      @Override
      public void read(Direction direction, int id, Records into) {
        parts.forEach(part -> part.read(direction, id, into));
      }

      @Override
      public void evict() {
        parts.forEach(History::evict);
      }

      @Override
      public void addSizes(Direction direction, IdTable sizes) {
        parts.forEach(part -> part.addSizes(direction, sizes));
      }

      @Override
      public void pour(Direction direction, RecordSink sink) {
        parts.forEach(part -> part.pour(direction, sink));
      }
    };
  }
}
