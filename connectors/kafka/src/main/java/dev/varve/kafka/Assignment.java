package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.VarveException;
import io.micrometer.core.instrument.Gauge;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The partitions that this store reads, and how far it has come in each. */
final class Assignment implements AutoCloseable {
  private static final String GO_ON = "; --accept-loss goes on from the oldest record there is";

  private static final class Cursor {
    final Positions.Place place;
    long next;

    /** The offset after the last record that was polled. */
    long polled;

    long goal = Long.MAX_VALUE;
    volatile long end;

    Cursor(Positions.Place place) {
      this.place = place;
    }

    /**
     * The consumer knows the end only up to an open transaction, and the watch only now and then.
     */
    void reaches(long offset) {
      end = Math.max(end, offset);
    }
  }

  private final Varve store;
  private final KafkaOptions options;
  private final Consumer<?, ?> consumer;
  private final BatchPair commits;
  private final Positions positions;
  private final Map<TopicPartition, Cursor> cursors = new HashMap<>();
  private final List<Gauge> gauges = new ArrayList<>();
  private long identity;
  private @Nullable Tombstones tombstones;

  Assignment(Varve store, KafkaOptions options, Consumer<?, ?> consumer, BatchPair commits) {
    this.store = store;
    this.options = options;
    this.consumer = consumer;
    this.commits = commits;
    positions = new Positions(options.topic);
  }

  /** Seeks to where the store stopped, and commits that, so that a later loss is noticed. */
  void start(TopicWatch.Topic topic, OptionalLong retention) {
    for (int partition : options.partitions) {
      if (partition >= topic.partitions()) {
        throw new BadInputException(
            "topic %s has the partitions 0 to %d, and no partition %d"
                .formatted(options.topic, topic.partitions() - 1, partition));
      }
    }
    // These two may be cut short by a stop, which would commit whatever was noted before them.
    List<TopicPartition> partitions = missing(topic);
    Map<TopicPartition, Long> oldest = consumer.beginningOffsets(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    identity = topic.identity();
    OptionalLong known = store.position(positions.identity());
    boolean fresh = known.isEmpty() || known.getAsLong() != identity;
    if (known.isPresent() && fresh) {
      lose(replaced());
      store.positions().keySet().stream()
          .filter(name -> name.startsWith(positions.prefix()) && !name.equals(positions.skipped()))
          .forEach(commits::forget);
    }
    if (fresh) {
      commits.position(positions.identity(), identity);
    }
    if (options.compacted == KafkaOptions.Compacted.KEYS && retention.isPresent()) {
      tombstones = new Tombstones(store, options, commits, topic, retention.getAsLong(), fresh);
    }
    assign(partitions);
    for (TopicPartition partition : partitions) {
      Cursor cursor = cursor(partition);
      long stable = Objects.requireNonNull(ends.get(partition));
      cursor.end = Math.max(stable, topic.ends().getOrDefault(partition, 0L));
      if (cursor.end > stable) {
        options.notices.accept(
            name(partition)
                + " has an open transaction at offset "
                + stable
                + "; what follows waits for it");
      }
      cursor.goal = options.untilEnd ? cursor.end : Long.MAX_VALUE;
      seek(partition, Objects.requireNonNull(oldest.get(partition)), cursor.end, fresh);
    }
    commits.flush();
  }

  private void seek(TopicPartition partition, long oldest, long end, boolean fresh) {
    Cursor cursor = cursor(partition);
    OptionalLong stored = fresh ? OptionalLong.empty() : store.position(cursor.place.offset());
    cursor.next = Math.max(oldest, stored.orElse(0));
    if (fresh && oldest > 0) {
      options.notices.accept(name(partition) + " starts at offset " + oldest);
    } else if (stored.orElse(0) < oldest) {
      lose(
          "%s: offsets %d to %d were deleted before they were read"
              .formatted(name(partition), stored.orElse(0), oldest - 1));
    }
    if (cursor.next > end) {
      startOver(
          "%s: the store needs offset %d, but the partition ends at %d"
              .formatted(name(partition), cursor.next, end));
      cursor.next = oldest;
    }
    cursor.polled = cursor.next;
    if (stored.equals(OptionalLong.of(cursor.next))) {
      // With the epoch, the consumer has the broker confirm the place before it fetches.
      consumer.seek(partition, new OffsetAndMetadata(cursor.next, cursor.place.epochIn(store), ""));
    } else {
      jump(partition, cursor.next);
    }
  }

  private void jump(TopicPartition partition, long offset) {
    Cursor cursor = cursor(partition);
    cursor.next = offset;
    cursor.polled = offset;
    commits.mark(cursor.place, offset, Optional.empty());
    consumer.seek(partition, offset);
  }

  /**
   * Stops, or starts over, since the records before {@code offset} are not those that were read.
   */
  void truncated(TopicPartition partition, long offset) {
    cursor(partition).end = 0;
    startOver(
        "%s: the broker has lost records before offset %d that the store has applied"
            .formatted(name(partition), offset));
    jump(
        partition,
        Objects.requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition)));
  }

  /** Takes on the partitions that the topic has gained. */
  void follow(TopicWatch.Topic topic) {
    if (topic.identity() != identity) {
      throw new VarveException(replaced() + GO_ON);
    }
    cursors.forEach(
        (partition, cursor) -> cursor.reaches(topic.ends().getOrDefault(partition, 0L)));
    noteProgress(topic);
    List<TopicPartition> added = missing(topic);
    if (!added.isEmpty() && !options.untilEnd) {
      assign(added);
      added.forEach(partition -> seek(partition, 0, Long.MAX_VALUE, false));
    }
  }

  /** Notes whether the store has all that the topic had a moment ago. */
  void noteProgress(TopicWatch.Topic topic) {
    if (tombstones != null) {
      tombstones.follow(
          topic,
          earlier ->
              cursors.entrySet().stream()
                  .allMatch(
                      own -> own.getValue().next >= earlier.ends().getOrDefault(own.getKey(), 0L)));
    }
  }

  /** Takes note of a poll, and refuses it if it may lack removals. */
  void polled(ConsumerRecords<?, ?> records) {
    records
        .nextOffsets()
        .forEach(
            (partition, next) -> {
              Cursor cursor = cursor(partition);
              if (tombstones != null) {
                for (ConsumerRecord<?, ?> record : records.records(partition)) {
                  tombstones.checkGap(partition, cursor.polled, record.offset());
                  cursor.polled = record.offset() + 1;
                }
                tombstones.checkGap(partition, cursor.polled, next.offset());
              }
              cursor.polled = next.offset();
            });
  }

  /** Returns the partitions of which the broker has more records than were polled. */
  Set<TopicPartition> behind() {
    return cursors.keySet().stream()
        .filter(
            partition ->
                consumer
                        .currentLag(partition)
                        .orElse(cursor(partition).end - cursor(partition).polled)
                    > 0)
        .collect(Collectors.toSet());
  }

  /** Returns the failure for an offset that the broker does not have. */
  VarveException outOfRange(TopicPartition partition, long offset) {
    return new VarveException(
        "%s: the store needs offset %d, which the broker no longer has; records were lost to retention or truncation"
            .formatted(name(partition), offset));
  }

  Positions.Place place(TopicPartition partition) {
    return cursor(partition).place;
  }

  /** Notes how far the consumer has come, which may be past markers and aborted records. */
  void advance(Map<TopicPartition, OffsetAndMetadata> nextOffsets) {
    nextOffsets.forEach(
        (partition, next) -> {
          Cursor cursor = cursor(partition);
          if (next.offset() > cursor.next) {
            cursor.next = next.offset();
            commits.mark(cursor.place, cursor.next, next.leaderEpoch());
          }
          consumer.currentLag(partition).ifPresent(lag -> cursor.reaches(cursor.polled + lag));
        });
  }

  boolean reachedGoal() {
    return cursors.values().stream().allMatch(cursor -> cursor.next >= cursor.goal);
  }

  private List<TopicPartition> missing(TopicWatch.Topic topic) {
    return IntStream.range(0, topic.partitions())
        .filter(i -> options.partitions.isEmpty() || options.partitions.contains(i))
        .mapToObj(i -> new TopicPartition(options.topic, i))
        .filter(partition -> !cursors.containsKey(partition))
        .toList();
  }

  private void assign(Collection<TopicPartition> added) {
    for (TopicPartition partition : added) {
      Cursor cursor = new Cursor(positions.place(partition.partition()));
      cursors.put(partition, cursor);
      gauges.add(
          Gauge.builder(
                  "varve.kafka.lag",
                  () -> Math.max(0, cursor.end - store.position(cursor.place.offset()).orElse(0)))
              .description("Offsets of a partition that are not yet durable in the store")
              .tags("topic", options.topic, "partition", Integer.toString(partition.partition()))
              .register(options.registry));
    }
    consumer.assign(cursors.keySet());
  }

  private void lose(String what) {
    if (!options.acceptLoss) {
      throw new VarveException(what + GO_ON);
    }
    options.notices.accept(what + "; going on from the oldest record");
  }

  /** Accepts a loss after which records are applied again, unless they would count twice. */
  private void startOver(String what) {
    if (store.combine().accumulates() || store.window().isPresent()) {
      throw new VarveException(
          what
              + "; those that are left would count twice here, so read the topic into a new store");
    }
    lose(what);
  }

  private String replaced() {
    return "topic " + options.topic + " is not the one of that name that the store has read";
  }

  private Cursor cursor(TopicPartition partition) {
    return Objects.requireNonNull(cursors.get(partition));
  }

  static String name(TopicPartition partition) {
    return "topic " + partition.topic() + ", partition " + partition.partition();
  }

  @Override
  public void close() {
    gauges.forEach(options.registry::remove);
  }
}
