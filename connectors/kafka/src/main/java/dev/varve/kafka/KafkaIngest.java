package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.VarveException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Applies a topic's committed records to a store: each exactly once, in its partition's order. */
public final class KafkaIngest implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** What one run has applied and skipped. */
  public record Totals(long records, long updates, long skipped) {
    Totals plus(long moreRecords, long moreUpdates, long moreSkipped) {
      return new Totals(records + moreRecords, updates + moreUpdates, skipped + moreSkipped);
    }
  }

  private final KafkaOptions options;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final TopicWatch watch;

  /** How far the consumer has come, while the records before that are held back. */
  private final Map<TopicPartition, OffsetAndMetadata> polledTo = new HashMap<>();

  private volatile boolean stopped;

  /** Creates the clients, or refuses their properties. It waits for no broker. */
  public KafkaIngest(KafkaOptions options) {
    this.options = options;
    Map<String, Object> properties = ClientProperties.of(options);
    try {
      watch = new TopicWatch(properties, options);
    } catch (KafkaException e) {
      throw explain(e);
    }
    try {
      consumer =
          new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    } catch (KafkaException e) {
      watch.close();
      throw explain(e);
    }
  }

  /**
   * Reads until {@link #stop}, or to the end if the options say so. A broker that goes away after
   * the start is waited for.
   *
   * @throws BadInputException at a bad record, once all before it are durable
   */
  public Totals run(Varve store) {
    if (options.compacted == KafkaOptions.Compacted.KEYS && store.combine() != Combine.LAST) {
      throw new BadInputException(
          "with --compacted keys a record replaces its edge's earlier ones, which a store that takes their %s cannot follow; use one with --combine last"
              .formatted(store.combine()));
    }
    polledTo.clear();
    BatchPair commits = new BatchPair(store);
    RecordParser parser = new RecordParser(store, options);
    RecordApplier records = new RecordApplier(store, options, parser, commits);
    Lanes lanes = new Lanes(parser, store.window().flatMap(TimeWindow::length).isPresent());
    try (Assignment assignment = new Assignment(store, options, consumer, commits)) {
      TopicWatch.Topic topic = watch.first(() -> stopped);
      OptionalLong retention = watch.compaction();
      if (options.compacted == null && retention.isPresent()) {
        throw new BadInputException(
            "topic "
                + options.topic
                + " is compacted, so records that share a key replace each other; say --compacted"
                + " keys if a key names its edge, or --compacted values to read what is left of the"
                + " values");
      } else if (options.compacted != null && store.combine() != Combine.LAST) {
        options.notices.accept(
            "the weights combine only the records that the broker has not compacted away");
      }
      assignment.start(topic, retention);
      options.notices.accept("consuming topic " + options.topic);
      while (!stopped && !assignment.reachedGoal()) {
        watch.poll().ifPresent(assignment::follow);
        step(assignment, lanes, records, commits);
      }
      assignment.noteProgress(topic);
    } catch (WakeupException | CancellationException e) {
      // Stopped between two records, where the positions match the updates.
    } catch (KafkaException e) {
      throw explain(e);
    }
    commits.flush();
    return records.totals();
  }

  private void step(Assignment assignment, Lanes lanes, RecordApplier records, BatchPair commits) {
    ConsumerRecords<byte[], byte[]> polled;
    consumer.resume(consumer.paused());
    consumer.pause(lanes.waiting());
    try {
      polled = consumer.poll(POLL);
    } catch (LogTruncationException e) {
      e.offsetOutOfRangePartitions().forEach(assignment::truncated);
      polledTo.keySet().removeAll(e.offsetOutOfRangePartitions().keySet());
      return;
    } catch (OffsetOutOfRangeException e) {
      var lost = e.offsetOutOfRangePartitions().entrySet().iterator().next();
      throw assignment.outOfRange(lost.getKey(), lost.getValue());
    }
    assignment.polled(polled);
    polled
        .partitions()
        .forEach(
            partition ->
                lanes.add(partition, assignment.place(partition), polled.records(partition)));
    polledTo.putAll(polled.nextOffsets());
    lanes.drain(assignment.behind(), records::apply);
    if (records.catchUp()) {
      Map<TopicPartition, OffsetAndMetadata> applied = new HashMap<>(polledTo);
      applied.keySet().removeAll(lanes.waiting());
      assignment.advance(applied);
      polledTo.keySet().removeAll(applied.keySet());
    }
    commits.send();
    if (polled.isEmpty()) {
      commits.await();
    }
  }

  /** Makes {@link #run} commit what it has read and return. Any thread may call this. */
  public void stop() {
    stopped = true;
    consumer.wakeup();
  }

  private VarveException explain(KafkaException failure) {
    Throwable cause = failure;
    while (cause.getCause() instanceof KafkaException deeper) {
      cause = deeper;
    }
    return switch (cause) {
      case ConfigException wrong ->
          new BadInputException("a Kafka setting is wrong: " + wrong.getMessage(), failure);
      case TimeoutException _ ->
          new VarveException(
              "no answer from Kafka at "
                  + options.properties.get("bootstrap.servers")
                  + "; check the address, and the security settings in --consumer-config",
              failure);
      default ->
          new VarveException(
              "reading topic "
                  + options.topic
                  + " failed: "
                  + cause.getMessage()
                  + (cause.getCause() == null ? "" : ": " + cause.getCause().getMessage()),
              failure);
    };
  }

  @Override
  public void close() {
    try (watch) {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }
  }
}
