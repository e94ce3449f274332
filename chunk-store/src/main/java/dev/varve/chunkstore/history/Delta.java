package dev.varve.chunkstore.history;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;

/**
 * What has happened since a stack, as the records of single vertices by id. Threads may read at
 * once.
 */
@FunctionalInterface
public interface Delta {
  /** Appends the records of a vertex, oldest first. */
  void read(Direction direction, int id, Records into);

  /** Appends those of one edge, as its source has them, to an empty list. */
  default void readEdge(int source, int target, Records into) {
    // Hubs get low ids, so the end with the higher one is likely to have the shorter history.
    read(source >= target ? Direction.OUT : Direction.IN, Math.max(source, target), into);
    into.dropIf(neighbor -> neighbor != Math.min(source, target));
    into.translate(0, _ -> target);
  }

  /**
   * Returns a vertex's degree in the whole graph, if there is a quicker way than by its records.
   */
  default OptionalInt degree(Direction direction, int id) {
    return OptionalInt.empty();
  }

  /** Takes what has been read of its files out of the resident set. */
  default void evict() {}

  /** Gives a sink the records of some vertices, one by one and on all its threads. */
  default void pourEach(
      Direction direction, int count, IntUnaryOperator ids, boolean weighted, RecordSink sink) {
    int each = 256;
    sink.workers()
        .forEach(
            Math.ceilDiv(count, each),
            (_, task) -> {
              Records list = new Records(weighted);
              for (int i = task * each; i < Math.min(count, (task + 1L) * each); i++) {
                if (sink.wants(ids.applyAsInt(i))) {
                  list.clear();
                  read(direction, ids.applyAsInt(i), list);
                  sink.append(ids.applyAsInt(i), list);
                }
              }
              if (sink.isTight() && task % 16 == 0) {
                evict();
              }
            });
  }
}
