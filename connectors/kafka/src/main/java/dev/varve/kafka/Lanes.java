package dev.varve.kafka;

import dev.varve.core.internal.Times;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The records that were polled and are not yet applied. Where events expire, it hands them on in
 * the order of their times, so that no partition runs ahead and makes the others' events late.
 */
final class Lanes {
  /**
   * A partition has the earliest time of so many records, so that one stray time does not hold it
   * up.
   */
  private static final int LOOKAHEAD = 4;

  private final class Lane {
    final TopicPartition partition;
    final Positions.Place place;
    final Queue<ConsumerRecord<byte[], byte[]>> polled = new ArrayDeque<>();
    final Queue<Parsed> parsed = new ArrayDeque<>();
    long time;

    Lane(TopicPartition partition, Positions.Place place) {
      this.partition = partition;
      this.place = place;
    }

    /** Finds the lane's time, and tells whether it has any record. */
    boolean look() {
      while (parsed.size() < (inStep ? LOOKAHEAD : 1) && !polled.isEmpty()) {
        parsed.add(parser.parse(polled.remove(), place));
      }
      time = parsed.isEmpty() ? Times.NONE : parsed.element().time();
      for (Parsed record : parsed) {
        time = record.time() == Times.NONE ? time : Math.min(time, record.time());
      }
      return !parsed.isEmpty();
    }
  }

  private final RecordParser parser;
  private final boolean inStep;
  private final Map<TopicPartition, Lane> lanes = new HashMap<>();

  Lanes(RecordParser parser, boolean inStep) {
    this.parser = parser;
    this.inStep = inStep;
  }

  void add(
      TopicPartition partition,
      Positions.Place place,
      List<ConsumerRecord<byte[], byte[]>> records) {
    lanes.computeIfAbsent(partition, _ -> new Lane(partition, place)).polled.addAll(records);
  }

  /** Returns the partitions that have records here. */
  Set<TopicPartition> waiting() {
    return lanes.keySet();
  }

  /**
   * Hands records on until a partition has none here but some at the broker.
   *
   * @param behind the partitions that have more than was polled. An idle one holds nothing up
   */
  void drain(Set<TopicPartition> behind, Consumer<Parsed> next) {
    Queue<Lane> earliest = new PriorityQueue<>(Comparator.comparingLong(lane -> lane.time));
    lanes.values().stream().filter(Lane::look).forEach(earliest::add);
    for (boolean known = !inStep || waiting().containsAll(behind); known && !earliest.isEmpty(); ) {
      Lane lane = earliest.remove();
      next.accept(lane.parsed.remove());
      if (lane.look()) {
        earliest.add(lane);
      } else {
        lanes.remove(lane.partition);
        known = !inStep || !behind.contains(lane.partition);
      }
    }
  }
}
