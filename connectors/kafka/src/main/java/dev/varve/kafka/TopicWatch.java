package dev.varve.kafka;

import dev.varve.core.NotFoundException;
import dev.varve.core.VarveException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Follows a topic's identity, partitions and true ends, which a consumer is not told of. */
final class TopicWatch implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(2);

  /** How long news of a topic that was just created may take to reach a broker. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private static final Duration USUAL_RETENTION = Duration.ofDays(1);
  private static final Duration PAUSE = Duration.ofMillis(20);

  /**
   * A topic at one moment.
   *
   * @param identity differs between topics that had the same name, and is never negative
   * @param ends the offset after the last record of each partition that is read, also if a
   *     transaction is open there
   * @param millis a time just before that moment
   */
  record Topic(long identity, int partitions, Map<TopicPartition, Long> ends, long millis) {}

  private final Admin admin;
  private final KafkaOptions options;
  private @Nullable CompletableFuture<Topic> asked;
  private long askedAt = System.nanoTime();
  private boolean unreachable;

  TopicWatch(Map<String, Object> properties, KafkaOptions options) {
    admin = Admin.create(properties);
    this.options = options;
  }

  /** Waits for the first answer. */
  Topic first(BooleanSupplier stopped) {
    long start = System.nanoTime();
    while (true) {
      CompletableFuture<Topic> answer = ask();
      do {
        if (stopped.getAsBoolean()) {
          throw new CancellationException();
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      } while (!answer.isDone());
      try {
        return await(answer);
      } catch (UnknownTopicOrPartitionException e) {
        if (System.nanoTime() - start > GRACE.toNanos()) {
          throw new NotFoundException("there is no topic '" + options.topic + "'; create it first");
        }
      }
    }
  }

  /** Returns the topic if there is a fresh answer. It never waits. */
  Optional<Topic> poll() {
    if (asked == null && System.nanoTime() - askedAt > PERIOD.toNanos()) {
      asked = ask();
    }
    CompletableFuture<Topic> answer = asked;
    if (answer == null || !answer.isDone()) {
      return Optional.empty();
    }
    asked = null;
    try {
      Topic topic = await(answer);
      reachable(true, "topic '" + options.topic + "' can be reached again");
      return Optional.of(topic);
    } catch (RetriableException e) {
      reachable(false, "topic '" + options.topic + "' cannot be reached; waiting for it");
      return Optional.empty();
    }
  }

  private void reachable(boolean now, String news) {
    if (unreachable == now) {
      unreachable = !now;
      options.notices.accept(news);
    }
  }

  /**
   * Returns for how many milliseconds the broker keeps a tombstone, if it drops each record that a
   * later one shares its key with.
   */
  OptionalLong compaction() {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, options.topic);
    try {
      Config settings =
          await(future(admin.describeConfigs(List.of(topic)).all())).values().iterator().next();
      ConfigEntry policy = settings.get(TopicConfig.CLEANUP_POLICY_CONFIG);
      ConfigEntry retention = settings.get(TopicConfig.DELETE_RETENTION_MS_CONFIG);
      return policy == null
              || !String.valueOf(policy.value()).contains(TopicConfig.CLEANUP_POLICY_COMPACT)
          ? OptionalLong.empty()
          : OptionalLong.of(
              retention == null ? USUAL_RETENTION.toMillis() : Long.parseLong(retention.value()));
    } catch (AuthorizationException e) {
      options.notices.accept(
          "topic "
              + options.topic
              + " may be compacted, and then loses edges: this login may not read its settings");
      return options.compacted == null
          ? OptionalLong.empty()
          : OptionalLong.of(USUAL_RETENTION.toMillis());
    }
  }

  private CompletableFuture<Topic> ask() {
    askedAt = System.nanoTime();
    return future(admin.describeTopics(List.of(options.topic)).allTopicNames())
        .thenCompose(topics -> withEnds(topics.values().iterator().next()));
  }

  private CompletableFuture<Topic> withEnds(TopicDescription topic) {
    int count = topic.partitions().size();
    long millis = System.currentTimeMillis();
    Map<TopicPartition, OffsetSpec> wanted =
        IntStream.range(0, count)
            .filter(i -> options.partitions.isEmpty() || options.partitions.contains(i))
            .boxed()
            .collect(
                Collectors.toMap(
                    i -> new TopicPartition(options.topic, i), _ -> OffsetSpec.latest()));
    return future(admin.listOffsets(wanted).all())
        .thenApply(
            ends ->
                new Topic(
                    topic.topicId().getLeastSignificantBits() & Long.MAX_VALUE,
                    count,
                    ends.entrySet().stream()
                        .collect(
                            Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset())),
                    millis));
  }

  private static <T> CompletableFuture<T> future(KafkaFuture<T> answer) {
    return answer.toCompletionStage().toCompletableFuture();
  }

  private static <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof KafkaException known
          ? known
          : new VarveException("the topic cannot be described: " + e.getCause(), e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
