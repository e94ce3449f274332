package dev.varve.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicCollection;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.StringSerializer;

/** A cluster of one broker, in a process of its own. */
public final class LocalBroker implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final String HOST = "127.0.0.1";
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      listeners=PLAINTEXT://127.0.0.1:%1$s,CONTROLLER://127.0.0.1:%2$s
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@127.0.0.1:%2$s
      log.dirs=%3$s
      auto.create.topics.enable=false
      broker.heartbeat.interval.ms=500
      broker.session.timeout.ms=5000
      offsets.topic.num.partitions=1
      offsets.topic.replication.factor=1
      transaction.state.log.num.partitions=1
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      log.cleaner.dedupe.buffer.size=2097152
      """;

  private final Path directory;
  private final int port;
  private Process process;

  private LocalBroker(Path directory, int port) throws IOException {
    this.directory = directory;
    this.port = port;
    process = launch(directory);
  }

  /** Starts a broker whose files are in {@code directory}, and waits until it answers. */
  public static LocalBroker start(Path directory) throws IOException {
    Files.createDirectories(directory);
    int port;
    try (ServerSocket clients = freePort();
        ServerSocket controller = freePort()) {
      port = clients.getLocalPort();
      Files.writeString(
          directory.resolve("broker.properties"),
          SETTINGS.formatted(port, controller.getLocalPort(), directory.resolve("logs")));
    }
    LocalBroker broker = new LocalBroker(directory, port);
    broker.awaitAnswer();
    return broker;
  }

  /** Returns the address to bootstrap from. */
  public String address() {
    return HOST + ":" + port;
  }

  /** Returns a new admin client, which the caller closes. */
  public Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", address()));
  }

  /** Returns a new producer of text, which the caller closes. */
  public KafkaProducer<String, String> producer(Map<String, Object> properties) {
    Map<String, Object> all = new HashMap<>(properties);
    all.put("bootstrap.servers", address());
    return new KafkaProducer<>(all, new StringSerializer(), new StringSerializer());
  }

  /** Creates a topic, and waits until all its partitions take records. */
  public void createTopic(String name, int partitions) {
    Map<TopicPartition, OffsetSpec> ends =
        IntStream.range(0, partitions)
            .boxed()
            .collect(Collectors.toMap(i -> new TopicPartition(name, i), _ -> OffsetSpec.latest()));
    try (Admin admin = admin()) {
      Uuid id =
          retry(
              () ->
                  admin
                      .createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
                      .topicId(name)
                      .get());
      // Until the broker knows this id, it may answer for an earlier topic of the name.
      retry(
          () -> admin.describeTopics(TopicCollection.ofTopicIds(List.of(id))).allTopicIds().get());
      retry(() -> admin.listOffsets(ends).all().get());
    }
  }

  /** Kills the broker, starts it again on the same port and files, and waits until it answers. */
  public void restart() throws IOException {
    close();
    process = launch(directory);
    awaitAnswer();
  }

  /** Kills the broker. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.ofLiteral(HOST));
  }

  private static Process launch(Path directory) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx768m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            BrokerProcess.class.getName(),
            directory.resolve("broker.properties").toString())
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("broker.out").toFile())
        .start();
  }

  private void awaitAnswer() {
    retry(
        () -> {
          new Socket(InetAddress.ofLiteral(HOST), port).close();
          return port;
        });
    try (Admin admin = admin()) {
      retry(() -> admin.describeCluster().nodes().get());
    }
  }

  private <T> T retry(Callable<T> call) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      try {
        return call.call();
      } catch (IOException | ExecutionException e) {
        if (!process.isAlive() || Instant.now().isAfter(deadline)) {
          close();
          throw new IllegalStateException("the broker does not answer:\n" + output(), e);
        }
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private String output() {
    try {
      return Files.readString(directory.resolve("broker.out"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
