package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.broker.LocalBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(400)
class ConsumeTest {
  private static final int PARTITIONS = 3;
  private static LocalBroker broker;

  @TempDir Path directory;
  private final Set<String> model = new HashSet<>();

  @BeforeAll
  static void startBroker(@TempDir Path files) throws IOException {
    broker = LocalBroker.start(files);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void everyRecordIsAppliedOnceAndInOrderWhateverIsKilled() throws Exception {
    broker.createTopic("stream", PARTITIONS);
    Launcher launcher = Launcher.install(directory);
    Path store = directory.resolve("store");
    List<String> topic = List.of("--bootstrap-server", broker.address(), "--topic", "stream");
    AtomicBoolean enough = new AtomicBoolean();
    var produced =
        CompletableFuture.supplyAsync(() -> produce("stream", enough), Thread::startVirtualThread);
    try {
      for (int life = 0; life < 3; life++) {
        try (Serving serving = Serving.start(launcher, store, topic)) {
          awaitMoreEdges(serving);
          if (life == 1) {
            broker.restart();
            awaitMoreEdges(serving);
          }
          assertThat(serving.get("/metrics")).contains("varve_kafka_lag{partition=\"2\"");
        }
      }
    } finally {
      enough.set(true);
    }
    long records = produced.get();

    // Replaying a stream of edges leaves no trace in the graph, so the records are counted too.
    long before = applied(store, "stream");
    assertThat(Cli.run("consume", store, topic, "--until-end").ok().err().replace(",", ""))
        .contains("applied " + (records - before) + " record");
    assertThat(applied(store, "stream")).isEqualTo(records);
    assertThat(new HashSet<>(Cli.run("export", store).rows())).isEqualTo(model);
  }

  @Test
  void twoStoresOnOneTopicAreReplicasAlsoIfOneIsKilled() throws Exception {
    broker.createTopic("twice", PARTITIONS);
    Launcher launcher = Launcher.install(directory);
    List<Path> stores = List.of(directory.resolve("first"), directory.resolve("second"));
    List<String> topic = List.of("--bootstrap-server", broker.address(), "--topic", "twice");
    AtomicBoolean enough = new AtomicBoolean();
    var produced =
        CompletableFuture.supplyAsync(() -> produce("twice", enough), Thread::startVirtualThread);
    try (Serving survivor = Serving.start(launcher, stores.getFirst(), topic)) {
      try (Serving victim = Serving.start(launcher, stores.getLast(), topic)) {
        awaitMoreEdges(victim);
      }
      awaitMoreEdges(survivor);
      Cli.run("backup", stores.getFirst(), directory.resolve("replacement")).ok();
    } finally {
      enough.set(true);
    }
    long records = produced.get();
    for (Path store :
        List.of(stores.getFirst(), stores.getLast(), directory.resolve("replacement"))) {
      Cli.run("consume", store, topic, "--until-end").ok();
      assertThat(applied(store, "twice")).isEqualTo(records);
      assertThat(new HashSet<>(Cli.run("export", store).rows())).isEqualTo(model);
    }
  }

  @Test
  void aBadRecordEndsTheServiceAndSigtermEndsAConsumer() throws Exception {
    broker.createTopic("faulty", 1);
    try (Producer<String, String> producer = broker.producer(Map.of())) {
      for (String value : List.of("a b", "lonely", "c d")) {
        producer.send(new ProducerRecord<>("faulty", value)).get();
      }
    }
    Path store = directory.resolve("store");
    Path config =
        Files.writeString(directory.resolve("kafka"), "bootstrap.servers=" + broker.address());
    List<Object> topic = List.of("--consumer-config", config, "--topic", "faulty");
    Cli.Outcome stopped = Cli.run("serve", store, "--port", 0, topic);
    assertThat(stopped.status()).isEqualTo(2);
    assertThat(stopped.err()).contains("topic faulty, partition 0, offset 1");

    Path errors = directory.resolve("errors");
    Process consumer =
        Launcher.install(directory)
            .command("consume", store, topic, "--on-error", "skip")
            .redirectError(errors.toFile())
            .start();
    while (consumer.isAlive() && !Files.readString(errors).contains("skipped")) {
      Thread.sleep(20);
    }
    consumer.destroy();
    assertThat(consumer.waitFor()).isZero();
    assertThat(errors).content().contains("skipped 1 bad record").hasLineCount(3);
    assertThat(Cli.run("export", store).rows()).containsExactlyInAnyOrder("a b", "c d");
  }

  @Test
  void recordsAreReadWithTheOptionsOfIngest() throws Exception {
    broker.createTopic("spelled", 1);
    try (Producer<String, String> producer = broker.producer(Map.of())) {
      producer.send(new ProducerRecord<>("spelled", "who:whom:cost\na:b:1,234")).get();
    }
    Path store = directory.resolve("store");
    Cli.run(
            "consume",
            store,
            List.of("--bootstrap-server", broker.address(), "--topic", "spelled", "--until-end"),
            List.of(
                "--weighted",
                "--delimiter",
                ":",
                "--decimal",
                "comma",
                "--columns",
                "whom,who,cost"))
        .ok();
    assertThat(Cli.run("export", store).rows()).containsExactly("b a 1.234");
  }

  @Test
  void aConsumerPrintsWhatItsRoundsChange() throws Exception {
    broker.createTopic("watched", 1);
    try (Producer<String, String> producer = broker.producer(Map.of())) {
      producer.send(new ProducerRecord<>("watched", "a b\nb c")).get();
    }
    assertThat(
            Cli.run(
                    "consume",
                    directory.resolve("store"),
                    List.of(
                        "--bootstrap-server",
                        broker.address(),
                        "--topic",
                        "watched",
                        "--until-end"),
                    List.of("--every", "commit", "--changes", "--run", "bfs", "--source", "a"))
                .rows())
        .map(row -> row.substring(row.indexOf(' ') + 1))
        .containsExactly("a 0", "b 1", "c 2");
  }

  @Test
  void aBrokerThatNeverAnswersIsNamed() throws IOException {
    Path config = Files.writeString(directory.resolve("kafka"), "default.api.timeout.ms=300");
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + mute.getLocalPort();
      Cli.run(
              "consume",
              directory.resolve("store"),
              "--bootstrap-server",
              address,
              "--topic",
              "t",
              "--consumer-config",
              config)
          .fails(1, "no answer from Kafka at " + address);
    }
  }

  /** Each record toggles one of a few edges, and leaves a trail that shows if it is lost. */
  private long produce(String topic, AtomicBoolean enough) {
    Random random = new Random(1);
    long records = 0;
    try (Producer<String, String> producer =
        broker.producer(Map.of("delivery.timeout.ms", 400_000))) {
      while (!enough.get()) {
        int source = random.nextInt(30);
        String toggled = source + " " + random.nextInt(30);
        String sign = model.remove(toggled) || !model.add(toggled) ? "- " : "+ ";
        String trail = "record " + records++;
        model.add(trail);
        var sent =
            producer.send(
                new ProducerRecord<>(
                    topic, source % PARTITIONS, null, sign + toggled + "\n+ " + trail));
        if (records % 20 == 0) {
          sent.get();
        }
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return records;
  }

  private static void awaitMoreEdges(Serving serving) throws Exception {
    for (long goal = updates(serving) + 2000; updates(serving) < goal; ) {
      Thread.sleep(20);
    }
  }

  private static long updates(Serving serving) throws Exception {
    Matcher count = Pattern.compile("\"updates\":(\\d+)").matcher(serving.get("/v1/status"));
    assertThat(count.find()).isTrue();
    return Long.parseLong(count.group(1));
  }

  /** Returns the sum of the store's offsets, which must be the length of its trail. */
  private static long applied(Path store, String topic) {
    try (Varve open = Varve.open(store);
        var view = open.view()) {
      long sum = 0;
      for (int partition = 0; partition < PARTITIONS; partition++) {
        sum += open.position("kafka/" + topic + "/" + partition).orElseThrow();
      }
      assertThat(view.outNeighbors("record")).hasSize((int) sum);
      return sum;
    }
  }
}
