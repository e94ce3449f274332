package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import io.micrometer.core.instrument.Counter;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Turns records into updates. A record is applied whole or not at all. */
final class Records {
  private static final int STEPS_AT_ONCE = 1 << 16;
  private static final int SKIPS_TO_TELL = 10;

  /** The source is null where direction does not matter. */
  private record Edge(Set<Key> ends, @Nullable Key source) {}

  private final Varve store;
  private final KafkaOptions options;
  private final ReadOptions reading;
  private final Positions positions;
  private final Commits commits;
  private final long maxUpdates;
  private final Batch parsed = new Batch();
  private final Batch parsedKey = new Batch();
  private final ReadOptions readingKeys;
  private boolean toldOfTombstones;
  private Instant recordTime = Instant.EPOCH;
  private final Counter applied;
  private final Counter skipped;
  private final long skippedBefore;
  private KafkaIngest.Totals totals = new KafkaIngest.Totals(0, 0, 0);

  Records(Varve store, KafkaOptions options, Commits commits) {
    this.store = store;
    this.options = options;
    this.commits = commits;
    reading =
        options
            .reading
            .directed(store.directed())
            .weighted(store.weighted())
            .textOnly(true)
            .skipBadRows(false)
            .store(store.combine(), store.window().isPresent())
            .usualTime(() -> recordTime);
    // Names pick the members of a key too, but positions are those of a value.
    List<String> names =
        reading.columns().stream().limit(2).filter(column -> !column.matches("\\d+")).toList();
    readingKeys =
        reading
            .copy()
            .format(null)
            .header(null)
            .op("none")
            .times(TimeOptions.NONE)
            .delete(true)
            .weight(null)
            .columns(names.size() == 2 ? names : List.of());
    positions = new Positions(options.topic);
    maxUpdates = Math.min(Limits.MAX_BATCH_UPDATES / 2, store.maxCommitBytes() / Long.BYTES);
    skippedBefore = store.position(positions.skipped()).orElse(0);
    applied = counter("records", "Records applied");
    skipped = counter("skipped", "Bad records skipped");
  }

  /** Adds a record to the commits, together with its partition's new {@code place}. */
  void apply(ConsumerRecord<byte[], byte[]> record, Positions.Place place) {
    Updates updates;
    try {
      recordTime =
          record.timestamp() < 0 ? Instant.now() : Instant.ofEpochMilli(record.timestamp());
      updates = parse(record);
    } catch (BadInputException e) {
      refuse(record, place, e);
      return;
    }
    if (commits.surelyFits(updates)) {
      commits.add(updates);
      commits.mark(place, record.offset() + 1, record.leaderEpoch());
    } else {
      // Alone in its commit, so that a refusal is known to be this record's.
      commits.flush();
      try {
        store.commit(place.mark(parsed, record.offset() + 1, record.leaderEpoch()));
      } catch (TooLargeException e) {
        refuse(record, place, e);
        return;
      }
    }
    applied.increment();
    totals = totals.plus(1, updates.size(), 0);
  }

  KafkaIngest.Totals totals() {
    return totals;
  }

  private Updates parse(ConsumerRecord<byte[], byte[]> record) {
    if (options.compacted == KafkaOptions.Compacted.KEYS) {
      return parseKeyed(record);
    } else if (record.value() == null && options.compacted == null && !toldOfTombstones) {
      toldOfTombstones = true;
      options.notices.accept(
          "records without a value change nothing; with --compacted keys they remove the edge that their key names");
    }
    return parse(record.value(), "its value", reading, parsed);
  }

  /**
   * A value may speak only of its key's edge, since compaction would drop what it says of another.
   */
  private Updates parseKeyed(ConsumerRecord<byte[], byte[]> record) {
    Updates key =
        parse(record.key(), "its key", readingKeys, record.value() == null ? parsed : parsedKey);
    if (edges(key, false).size() != 1) {
      throw new BadInputException(
          "its key does not name one edge; say --compacted values if keys are something else");
    }
    if (record.value() == null) {
      return key;
    }
    Updates value = parse(record.value(), "its value", reading, parsed);
    if (!edges(key, store.directed()).containsAll(edges(value, store.directed()))) {
      throw new BadInputException(
          "its value has another edge than its key names; say --compacted values if keys are something else");
    }
    return value;
  }

  private static Set<Edge> edges(Updates updates, boolean directed) {
    return IntStream.range(0, updates.size())
        .mapToObj(
            i ->
                new Edge(
                    Set.copyOf(List.of(updates.key(2 * i), updates.key(2 * i + 1))),
                    directed ? updates.key(2 * i) : null))
        .collect(Collectors.toSet());
  }

  private Updates parse(byte @Nullable [] text, String name, ReadOptions how, Batch into) {
    into.clear();
    if (text != null) {
      try (EdgeReader reader = EdgeReader.of(text, name, how)) {
        while (reader.read(into, STEPS_AT_ONCE)) {
          if (into.size() > maxUpdates) {
            throw new TooLargeException("it has more updates than fit one commit");
          }
        }
      }
    }
    return Updates.of(into);
  }

  private void refuse(ConsumerRecord<?, ?> record, Positions.Place place, BadInputException cause) {
    String what =
        "topic %s, partition %d, offset %d: %s"
            .formatted(record.topic(), record.partition(), record.offset(), cause.getMessage());
    if (!options.skipBadRecords) {
      commits.flush();
      throw new BadInputException(
          what + ". The records before it are applied; --on-error skip goes past it", cause);
    }
    skipped.increment();
    totals = totals.plus(0, 0, 1);
    commits.mark(place, record.offset() + 1, record.leaderEpoch());
    commits.position(positions.skipped(), skippedBefore + totals.skipped());
    if (totals.skipped() <= SKIPS_TO_TELL) {
      boolean last = totals.skipped() == SKIPS_TO_TELL;
      options.notices.accept("skipped " + what + (last ? " (further ones are only counted)" : ""));
    }
  }

  private Counter counter(String name, String description) {
    return Counter.builder("varve.kafka." + name)
        .description(description)
        .tag("topic", options.topic)
        .register(options.registry);
  }
}
