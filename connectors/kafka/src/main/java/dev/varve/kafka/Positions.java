package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.Batch;
import java.util.Optional;

/** The names of a topic's source positions in the store. No topic's name has a slash. */
record Positions(String topic) {
  /**
   * The two positions of a partition, which always commit together.
   *
   * @param offset names the offset of the next record to apply
   * @param epoch names the leader epoch of the record before it. By that the broker can tell
   *     whether it still has this record, or another at the same offset
   */
  record Place(String offset, String epoch) {
    Batch mark(Batch batch, long next, Optional<Integer> leaderEpoch) {
      batch.position(offset, next);
      return leaderEpoch.isPresent()
          ? batch.position(epoch, leaderEpoch.get())
          : batch.forgetPosition(epoch);
    }

    Optional<Integer> epochIn(Varve store) {
      return store.position(epoch).stream().mapToObj(Math::toIntExact).findFirst();
    }
  }

  Place place(int partition) {
    return new Place(prefix() + partition, prefix() + partition + "/epoch");
  }

  /** Which topic of this name the offsets belong to. */
  String identity() {
    return prefix() + "identity";
  }

  /** Up to which time, in milliseconds, all records of a compacted topic are applied. */
  String upToDate() {
    return prefix() + "up-to-date";
  }

  /** How many bad records were ever skipped. */
  String skipped() {
    return prefix() + "skipped";
  }

  String prefix() {
    return "kafka/" + topic + "/";
  }
}
