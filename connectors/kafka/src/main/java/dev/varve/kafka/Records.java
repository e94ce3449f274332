package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.time.Leaps;
import io.micrometer.core.instrument.Counter;
import java.time.Instant;
import java.util.HashSet;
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

  /** A record and its updates, or the refusal that came in their place. */
  private record Parsed(
      ConsumerRecord<?, ?> record,
      Positions.Place place,
      Batch batch,
      @Nullable BadInputException refusal) {}

  private final Varve store;
  private final KafkaOptions options;
  private final ReadOptions reading;
  private final Positions positions;
  private final Commits commits;
  private final long maxUpdates;
  private final Leaps<Parsed> leaps;
  private final Set<String> storedKinds = new HashSet<>();
  private Batch parsed = new Batch();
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
            .store(store.combine(), store.window().orElse(null))
            // No row is a leap to the reader, which sees too little of the topic to tell.
            .clock(Times.instant(Times.END - 1))
            .usualTime(() -> recordTime);
    leaps = new Leaps<>(reading.steps(), clock());
    // Names pick the members of a key too, but positions are those of a value.
    List<String> names =
        reading.columns().stream().limit(2).filter(column -> !column.matches("\\d+")).toList();
    readingKeys =
        reading
            .copy()
            .format(null)
            .header(null)
            .op("none")
            .store(store.combine(), null)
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

  /**
   * Adds a record to the commits, together with its partition's new {@code place}, unless it has to
   * wait for those that show whether a leap in time is real.
   */
  void apply(ConsumerRecord<byte[], byte[]> record, Positions.Place place) {
    BadInputException refusal = null;
    try {
      recordTime =
          record.timestamp() < 0 ? Instant.now() : Instant.ofEpochMilli(record.timestamp());
      parse(record);
    } catch (BadInputException e) {
      refusal = e;
      parsed.clear();
    }
    leaps.add(new Parsed(record, place, parsed, refusal), Updates.of(parsed));
    while (!leaps.isEmpty() && !leaps.waits()) {
      leaps.remove(settle(leaps.first()));
    }
    parsed = leaps.isEmpty() ? parsed : new Batch();
  }

  /** Goes on with the records that have waited long enough, and tells whether none is left. */
  boolean catchUp() {
    while (!leaps.isEmpty() && (!leaps.waits() || leaps.isOverdue())) {
      leaps.remove(settle(leaps.first()));
    }
    // Others may write to the store too.
    leaps.pass(clock());
    return leaps.isEmpty();
  }

  /** Applies or refuses the first record that waits, and tells whether it was applied. */
  private boolean settle(Parsed next) {
    ConsumerRecord<?, ?> record = next.record();
    Updates updates = Updates.of(next.batch());
    String objection = leaps.objection();
    BadInputException refusal =
        objection != null ? new BadInputException(objection) : next.refusal();
    if (refusal == null && isSureToCommit(updates)) {
      commits.add(updates);
      commits.mark(next.place(), record.offset() + 1, record.leaderEpoch());
    } else if (refusal == null) {
      // Alone in its commit, so that a refusal is known to be this record's.
      commits.flush();
      try {
        store.commit(next.place().mark(next.batch(), record.offset() + 1, record.leaderEpoch()));
        storedKinds.addAll(updates.events().kinds());
      } catch (BadInputException e) {
        refusal = e;
      }
    }
    if (refusal != null) {
      refuse(record, next.place(), refusal);
      return false;
    }
    applied.increment();
    totals = totals.plus(1, updates.size(), 0);
    return true;
  }

  /** A new kind may be one too many, and an arrival may expire events that had their own times. */
  private boolean isSureToCommit(Updates updates) {
    EventColumns events = updates.events();
    return commits.surelyFits(updates)
        && storedKinds.containsAll(events.kinds())
        && (events.latestArrived() < 0
            || !reading.steps().hasExpired(clock(), events.time(events.latestArrived())));
  }

  private long clock() {
    return store.clock().map(Times::of).orElse(Times.NONE);
  }

  KafkaIngest.Totals totals() {
    return totals;
  }

  /** Leaves the record's updates in {@link #parsed}. */
  private void parse(ConsumerRecord<byte[], byte[]> record) {
    if (options.compacted == KafkaOptions.Compacted.KEYS) {
      parseKeyed(record);
      return;
    } else if (record.value() == null && options.compacted == null && !toldOfTombstones) {
      toldOfTombstones = true;
      options.notices.accept(
          "records without a value change nothing; with --compacted keys they remove the edge that their key names");
    }
    parse(record.value(), "its value", reading, parsed);
  }

  /**
   * A value may speak only of its key's edge, since compaction would drop what it says of another.
   */
  private void parseKeyed(ConsumerRecord<byte[], byte[]> record) {
    Updates key =
        parse(record.key(), "its key", readingKeys, record.value() == null ? parsed : parsedKey);
    if (edges(key, false).size() != 1) {
      throw new BadInputException(
          "its key does not name one edge; say --compacted values if keys are something else");
    }
    if (record.value() == null) {
      return;
    }
    Updates value = parse(record.value(), "its value", reading, parsed);
    if (!edges(key, store.directed()).containsAll(edges(value, store.directed()))) {
      throw new BadInputException(
          "its value has another edge than its key names; say --compacted values if keys are something else");
    }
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
