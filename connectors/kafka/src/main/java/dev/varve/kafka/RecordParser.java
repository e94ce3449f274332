package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.MessageReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of records into updates. */
final class RecordParser {
  /** The source is null where direction does not matter. */
  private record Edge(Set<Key> ends, @Nullable Key source) {}

  private final KafkaOptions options;
  private final boolean directed;
  private final MessageReader values;
  private final MessageReader keys;
  private final Batch parsedKey = new Batch();
  private @Nullable Batch spare;
  private boolean toldOfTombstones;
  private long recordMillis;

  RecordParser(Varve store, KafkaOptions options) {
    this.options = options;
    directed = store.directed();
    ReadOptions reading =
        options
            .reading
            .copy()
            .directed(directed)
            .weighted(store.weighted())
            .isMessage(true)
            .storeIsBipartite(store.status().bipartite())
            .skipBadRows(false)
            .store(store.combine(), store.window().orElse(null))
            .clock(store.clock().orElse(null))
            .leavesLeaps()
            .usualTime(() -> recordMillis < 0 ? Instant.now() : Instant.ofEpochMilli(recordMillis));
    long mostUpdates = Math.min(Limits.MAX_BATCH_UPDATES / 2, store.maxCommitBytes() / Long.BYTES);
    values =
        new MessageReader(
            "its value",
            options.compacted == KafkaOptions.Compacted.KEYS ? reading.endsAreKey() : reading,
            mostUpdates);
    // Names pick the members of a key too, but positions are those of a value.
    List<String> names =
        reading.columns().stream().limit(2).filter(column -> !column.matches("\\d+")).toList();
    keys =
        new MessageReader(
            "its key",
            reading
                .copy()
                .format(null)
                .header(null)
                .op("none")
                .store(store.combine(), null)
                .times(TimeOptions.NONE)
                .delete(true)
                .weight(null)
                .columns(names.size() == 2 ? names : List.of()),
            mostUpdates);
  }

  Parsed parse(ConsumerRecord<byte[], byte[]> record, Positions.Place place) {
    Batch batch = spare != null ? spare : new Batch();
    spare = null;
    recordMillis = record.timestamp();
    try {
      if (options.compacted == KafkaOptions.Compacted.KEYS) {
        parseKeyed(record, batch);
      } else {
        parseValue(record, batch);
      }
      return new Parsed(record, place, batch, null);
    } catch (BadInputException e) {
      return new Parsed(record, place, batch.clear(), e);
    }
  }

  /** Takes back the batch of a record that is settled. */
  void recycle(Parsed record) {
    spare = record.batch();
  }

  private void parseValue(ConsumerRecord<byte[], byte[]> record, Batch batch) {
    if (record.value() == null && options.compacted == null && !toldOfTombstones) {
      toldOfTombstones = true;
      options.notices.accept(
          "records without a value change nothing; with --compacted keys they remove the edge that"
              + " their key names");
    }
    values.read(record.value(), batch);
  }

  /**
   * A value may speak only of its key's edge, since compaction would drop what it says of another.
   */
  private void parseKeyed(ConsumerRecord<byte[], byte[]> record, Batch batch) {
    Updates key = keys.read(record.key(), record.value() == null ? batch : parsedKey);
    if (edges(key, false).size() != 1) {
      throw new BadInputException(
          "its key does not name one edge; say --compacted values if keys are something else");
    } else if (record.value() != null
        && !edges(key, directed).containsAll(edges(values.read(record.value(), batch), directed))) {
      throw new BadInputException(
          "its value has another edge than its key names; say --compacted values if keys are"
              + " something else");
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
}
