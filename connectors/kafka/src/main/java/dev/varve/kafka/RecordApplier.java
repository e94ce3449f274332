package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.time.Leaps;
import io.micrometer.core.instrument.Counter;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Applies parsed records. A record is applied whole or not at all. */
final class RecordApplier {

  private static final int SKIPS_TO_TELL = 10;

  private final Varve store;
  private final KafkaOptions options;
  private final Steps steps;
  private final RecordParser parser;
  private final Positions positions;
  private final BatchPair commits;

  private final Leaps<Parsed> leaps;
  private final Set<String> storedKinds = new HashSet<>();
  private final Counter applied;
  private final Counter skipped;
  private final long skippedBefore;
  private KafkaIngest.Totals totals = new KafkaIngest.Totals(0, 0, 0);

  RecordApplier(Varve store, KafkaOptions options, RecordParser parser, BatchPair commits) {
    this.store = store;
    this.options = options;
    this.parser = parser;
    this.commits = commits;
    steps = store.window().map(Steps::of).orElse(new Steps(Times.PER_SECOND, 0));
    leaps = new Leaps<>(steps, clock());
    positions = new Positions(options.topic);

    skippedBefore = store.position(positions.skipped()).orElse(0);
    applied = counter("records", "Records applied");
    skipped = counter("skipped", "Bad records skipped");
  }

  /**
   * Adds a record to the commits, together with its partition's new place, unless it has to wait
   * for those that show whether a leap in time is real.
   */
  void apply(Parsed record) {
    leaps.add(record, Updates.of(record.batch()));
    while (!leaps.isEmpty() && !leaps.waits()) {
      leaps.remove(settle(leaps.first()));
    }
    if (leaps.isEmpty()) {
      parser.recycle(record);
    }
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
            || !steps.hasExpired(clock(), events.time(events.latestArrived())));
  }

  private long clock() {
    return store.clock().map(Times::of).orElse(Times.NONE);
  }

  KafkaIngest.Totals totals() {
    return totals;
  }

  private void refuse(ConsumerRecord<?, ?> record, Positions.Place place, BadInputException cause) {
    String what =
        "topic %s, partition %d, offset %d: %s"
            .formatted(record.topic(), record.partition(), record.offset(), cause.getMessage());
    if (!options.skipBadRecords) {
      commits.flush();
      // A question about columns shows them on further lines.
      throw new BadInputException(
          what.replaceFirst(
              "(?=\n)|$", ". The records before it are applied; --on-error skip goes past it"),
          cause);
    }
    skipped.increment();
    totals = totals.plus(0, 0, 1);
    commits.mark(place, record.offset() + 1, record.leaderEpoch());
    commits.position(positions.skipped(), skippedBefore + totals.skipped());
    if (totals.skipped() <= SKIPS_TO_TELL) {
      boolean last = totals.skipped() == SKIPS_TO_TELL;
      options.notices.accept(
          "skipped "
              + what.lines().findFirst().orElse("")
              + (last ? " (further ones are only counted)" : ""));
    }
  }

  private Counter counter(String name, String description) {
    return Counter.builder("varve.kafka." + name)
        .description(description)
        .tag("topic", options.topic)
        .register(options.registry);
  }
}
