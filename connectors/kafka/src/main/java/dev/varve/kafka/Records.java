package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.ReadOptions;
import io.micrometer.core.instrument.Counter;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Turns records into updates. A record is applied whole or not at all. */
final class Records {
  private static final int STEPS_AT_ONCE = 1 << 16;
  private static final int SKIPS_TO_TELL = 10;

  private final Varve store;
  private final KafkaOptions options;
  private final ReadOptions reading;
  private final Positions positions;
  private final Commits commits;
  private final long maxUpdates;
  private final Batch parsed = new Batch();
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
            .skipBadRows(false);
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
      updates = parse(record.value());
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

  private Updates parse(byte[] value) {
    parsed.clear();
    if (value != null) {
      try (EdgeReader reader = EdgeReader.of(value, "its value", reading)) {
        while (reader.read(parsed, STEPS_AT_ONCE)) {
          if (parsed.size() > maxUpdates) {
            throw new TooLargeException("it has more updates than fit one commit");
          }
        }
      }
    }
    return Updates.of(parsed);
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
