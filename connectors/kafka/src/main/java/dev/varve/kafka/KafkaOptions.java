package dev.varve.kafka;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What to read, and how. Each setter returns this object. */
public final class KafkaOptions {
  /** What the keys of a compacted topic mean. */
  public enum Compacted {
    /** A key names an edge, which a record without a value removes. */
    KEYS,
    /** Keys are not read, and what compaction has dropped is accepted as lost. */
    VALUES
  }

  final String topic;
  final Map<String, String> properties = new HashMap<>();
  Set<Integer> partitions = Set.of();
  ReadOptions reading = new ReadOptions();
  boolean skipBadRecords;
  boolean acceptLoss;
  boolean untilEnd;
  @Nullable Compacted compacted;
  MeterRegistry registry = new SimpleMeterRegistry();
  Consumer<String> notices = _ -> {};

  /** Creates options for reading all of {@code topic} until told to stop. */
  public KafkaOptions(String topic) {
    if (!topic.matches("[\\w.-]{1,249}")) {
      throw new BadInputException(
          Printable.quote(topic) + " is not a topic's name, which has letters, digits, . _ and -");
    }
    this.topic = topic;
  }

  /** Sets a property of Kafka's clients. {@code bootstrap.servers} is needed. */
  public KafkaOptions property(String name, String value) {
    properties.put(name, value);
    return this;
  }

  /** Reads only these partitions. None means all, also those that are added later. */
  public KafkaOptions partitions(Set<Integer> partitions) {
    this.partitions = Set.copyOf(partitions);
    return this;
  }

  /** Says how a record's value is read. The ingest adds what the store decides. */
  public KafkaOptions reading(ReadOptions reading) {
    this.reading = reading;
    return this;
  }

  /** Skips and counts a record with a bad row, rather than stop at it. */
  public KafkaOptions skipBadRecords(boolean skip) {
    skipBadRecords = skip;
    return this;
  }

  /** Goes on from the oldest record if those that the store needs are gone when it starts. */
  public KafkaOptions acceptLoss(boolean accept) {
    acceptLoss = accept;
    return this;
  }

  /** Says how to read a compacted topic, which is otherwise refused. */
  public KafkaOptions compacted(@Nullable Compacted compacted) {
    this.compacted = compacted;
    return this;
  }

  /** Ends once the records that were there at the start are applied. */
  public KafkaOptions untilEnd(boolean untilEnd) {
    this.untilEnd = untilEnd;
    return this;
  }

  /** Reports lag and counts to {@code registry}. */
  public KafkaOptions meterRegistry(MeterRegistry registry) {
    this.registry = registry;
    return this;
  }

  /** Sets who is told, a line at a time, of what an operator should know. */
  public KafkaOptions onNotice(Consumer<String> notices) {
    this.notices = notices;
    return this;
  }
}
