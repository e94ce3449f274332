package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.VarveException;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;

/**
 * Notices when a compacted topic may have dropped a record that removes an edge. The broker keeps
 * one for {@code delete.retention.ms}, so that takes a store that has been behind for longer, and a
 * gap in the offsets.
 */
final class Tombstones {
  /** The store notes anew that it is up to date after this share of the retention. */
  private static final int NOTES_PER_RETENTION = 8;

  private final KafkaOptions options;
  private final BatchPair commits;
  private final String position;
  private final long retentionMillis;

  /**
   * All that was written before this time is applied, or was gone before the store first read the
   * topic.
   */
  private long upToDateAt;

  private TopicWatch.Topic awaited;
  private boolean accepted;

  /** {@code fresh} says that the store has read nothing of this topic. */
  Tombstones(
      Varve store,
      KafkaOptions options,
      BatchPair commits,
      TopicWatch.Topic topic,
      long retentionMillis,
      boolean fresh) {
    this.options = options;
    this.commits = commits;
    this.retentionMillis = retentionMillis;
    position = new Positions(options.topic).upToDate();
    awaited = topic;
    upToDateAt = store.position(position).orElse(0);
    if (fresh) {
      note(topic.millis());
    }
  }

  /** Takes the topic's present ends, and a test of whether the store has come up to some ends. */
  void follow(TopicWatch.Topic topic, Predicate<TopicWatch.Topic> isReached) {
    if (isReached.test(awaited)) {
      if (awaited.millis() - upToDateAt > retentionMillis / NOTES_PER_RETENTION) {
        note(awaited.millis());
      }
      awaited = topic;
    }
  }

  private void note(long millis) {
    upToDateAt = millis;
    commits.position(position, millis);
  }

  /** Refuses to pass over some offsets, if they may have had a removal. */
  void checkGap(TopicPartition partition, long from, long to) {
    if (from < to && !accepted && System.currentTimeMillis() - upToDateAt > retentionMillis) {
      String what =
          "%s: offsets %d to %d are gone, and the store has been behind for longer than delete.retention.ms, so it may keep edges that were deleted"
              .formatted(Assignment.name(partition), from, to - 1);
      if (!options.acceptLoss) {
        commits.flush();
        throw new VarveException(what + "; read the topic into a new store, or say --accept-loss");
      }
      options.notices.accept(what);
      accepted = true;
    }
  }
}
