package dev.varve.log;

import dev.varve.core.internal.EventState;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Records;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a commit adds and removes, by id, in columns.
 *
 * @param ids source and target of each; {@link Records#REMOVED} marks the source of a removal
 * @param weights the bits of each one's weight, if any has one
 * @param events what a store that keeps time has beside those
 */
@SuppressWarnings("ArrayRecordComponent")
public record CommitEdges(
    int count, int[] ids, long @Nullable [] weights, @Nullable Events events) {
  /**
   * The columns that make edges events.
   *
   * @param kinds the number of each one's kind, if any has one
   * @param lone the vertices that the commit adds by themselves
   * @param state the store's after the commit, with only the kinds that are new
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Events(long[] times, int @Nullable [] kinds, List<Integer> lone, EventState state) {
    public int kind(int edge) {
      return kinds == null ? 0 : kinds[edge];
    }
  }

  public boolean removes(int edge) {
    return ids[2 * edge] < 0;
  }

  public int source(int edge) {
    return ids[2 * edge] & ~Records.REMOVED;
  }

  public int target(int edge) {
    return ids[2 * edge + 1];
  }

  public double weight(int edge) {
    return weights == null ? 1 : Double.longBitsToDouble(weights[edge]);
  }

  /** Returns edges that outlast the commit. The columns of events are its own already. */
  public CommitEdges copy() {
    return events != null
        ? this
        : new CommitEdges(
            count,
            Arrays.copyOf(ids, 2 * count),
            weights == null ? null : Arrays.copyOf(weights, count),
            null);
  }

  EventFormat format() {
    return new EventFormat(weights != null, events != null && events.kinds != null);
  }
}
