package dev.varve.store.commit;

import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import dev.varve.log.CommitEdges;
import org.jspecify.annotations.Nullable;

/**
 * A copy of what a commit has written to the log.
 *
 * @param epoch that of its ids
 * @param edges its records, if they are events or anybody has use for so many
 */
public record DurableCommit(
    long version, int epoch, KeyMark keys, EventState state, @Nullable CommitEdges edges) {
  /** Is told of each commit, on the thread that has made it durable. It must not wait. */
  public interface Listener {
    /** Tells whether it would keep that many more records. */
    boolean hasRoom(int records);

    void accept(DurableCommit commit);
  }
}
