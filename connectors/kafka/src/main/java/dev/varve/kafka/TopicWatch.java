package dev.varve.kafka;

import dev.varve.core.NotFoundException;
import dev.varve.core.VarveException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Follows a topic's identity and partitions, which a consumer is not told of. */
final class TopicWatch implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(2);

  /** How long news of a topic that was just created may take to reach a broker. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private static final Duration PAUSE = Duration.ofMillis(20);

  /**
   * A topic at one moment.
   *
   * @param identity differs between topics that had the same name, and is never negative
   */
  record Topic(long identity, int partitions) {}

  private final Admin admin;
  private final KafkaOptions options;
  private @Nullable CompletableFuture<TopicDescription> asked;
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
      CompletableFuture<TopicDescription> answer = ask();
      do {
        if (stopped.getAsBoolean()) {
          throw new CancellationException();
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      } while (!answer.isDone());
      try {
        return topic(answer);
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
    CompletableFuture<TopicDescription> answer = asked;
    if (answer == null || !answer.isDone()) {
      return Optional.empty();
    }
    asked = null;
    try {
      Topic topic = topic(answer);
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

  private CompletableFuture<TopicDescription> ask() {
    askedAt = System.nanoTime();
    return admin
        .describeTopics(List.of(options.topic))
        .allTopicNames()
        .toCompletionStage()
        .toCompletableFuture()
        .thenApply(topics -> topics.values().iterator().next());
  }

  private static Topic topic(CompletableFuture<TopicDescription> answer) {
    try {
      TopicDescription topic = answer.join();
      return new Topic(
          topic.topicId().getLeastSignificantBits() & Long.MAX_VALUE, topic.partitions().size());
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
