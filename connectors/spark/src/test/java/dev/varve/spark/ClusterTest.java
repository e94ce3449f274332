package dev.varve.spark;

import static dev.varve.spark.Driver.SNAPSHOT;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.broker.LocalBroker;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The sharded set-up of docs/spark.md, with a real broker, a master and two workers. The driver and
 * the executors have only Spark's own jars and the packaged one.
 */
@Tag("slow")
class ClusterTest {
  private static final String TOPIC = "edges";
  private static final int GROUPS = 200;
  private static final int GROUP_SIZE = 25;

  @TempDir Path directory;

  @Test
  @Timeout(900)
  void twoStoresOfOneTopicAreTheGraphOfASingleStore() throws Exception {
    try (LocalBroker broker = LocalBroker.start(directory.resolve("broker"))) {
      produce(broker);
      consume(broker, "left", "0-1");
      consume(broker, "right", "2-3");
      consume(broker, "single", "0-3");
    }
    assertThat(snapshot("left")).isNotEmpty();
    assertThat(snapshot("right")).isNotEmpty();
    List<Edge> expected = snapshot("single");

    writeTimed();

    try (Cluster cluster = new Cluster(directory.resolve("spark-home"))) {
      cluster.start(2);
      Path program = JarTest.JAR.resolveSibling("test-classes");
      Jvm.succeed(
          Jvm.command(
              String.join(
                  File.pathSeparator, Jvm.sparksJars(), JarTest.JAR.toString(), program.toString()),
              "-Dspark.jars=" + JarTest.JAR,
              Driver.class.getName(),
              cluster.url(),
              directory.toString()));
    }

    assertThat(lines("edges"))
        .isEqualTo(
            expected.stream().map(edge -> edge.source() + " " + edge.target()).sorted().toList());
    Map<String, Object> labels = new HashMap<>();
    lines("components").forEach(line -> labels.put(line.split(" ", -1)[0], line.split(" ", -1)[1]));
    assertThat(groups(labels)).hasSizeGreaterThanOrEqualTo(GROUPS).isEqualTo(componentsByVarve());
    assertThat(lines("window")).containsExactly("ada alan 7.0", "ada grace 3.0");
    assertThat(lines("range")).containsExactly("ada alan 2.0", "ada grace 1.0");
    assertThat(lines("executors")).hasSize(2);
  }

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(directory.resolve(file));
  }

  /** Writes one event a day, of which the first two have expired. */
  private void writeTimed() {
    Batch days = new Batch();
    for (int day = 0; day < 12; day++) {
      days.at(Instant.EPOCH.plus(Duration.ofDays(day))).add("ada", day < 5 ? "grace" : "alan");
    }
    Options options = Stores.SMALL.combine(Combine.COUNT).window(Duration.ofDays(10));
    try (Varve store = Varve.open(directory.resolve("timed"), options)) {
      store.commit(days);
    }
    assertThat(snapshot("timed")).hasSize(2);
  }

  /** Adds and removes edges within groups, so often that the order of one edge's records counts. */
  private static void produce(LocalBroker broker) {
    broker.createTopic(TOPIC, 4);
    SplittableRandom random = new SplittableRandom(10);
    try (var producer = broker.producer(Map.of())) {
      for (int i = 0; i < 60_000; i++) {
        long first = random.nextInt(GROUPS) * 1_000_000_007L;
        long source = first + random.nextInt(GROUP_SIZE);
        long target = first + random.nextInt(GROUP_SIZE);
        String row = (random.nextInt(3) == 0 ? "- " : "+ ") + source + " " + target;
        var _ = producer.send(new ProducerRecord<>(TOPIC, Long.toString(source), row));
      }
    }
  }

  private void consume(LocalBroker broker, String store, String partitions) throws Exception {
    Jvm.varve(
        "consume",
        directory.resolve(store).toString(),
        "--bootstrap-server=" + broker.address(),
        "--topic=" + TOPIC,
        "--partitions=" + partitions,
        "--until-end");
  }

  private List<Edge> snapshot(String name) {
    try (Varve store = Varve.open(directory.resolve(name))) {
      return Stores.publish(store, SnapshotOptions.defaults().name(SNAPSHOT));
    }
  }

  private Set<Set<String>> componentsByVarve() {
    Map<String, Object> labels = new HashMap<>();
    try (Varve store = Varve.open(directory.resolve("single"));
        Snapshot snapshot = store.openSnapshot(SNAPSHOT);
        Result result = snapshot.run(new Components())) {
      result.forEach(entry -> labels.put(entry.vertex().toString(), entry.text()));
    }
    return groups(labels);
  }

  private static Set<Set<String>> groups(Map<String, Object> labels) {
    return Set.copyOf(
        labels.entrySet().stream()
            .collect(groupingBy(Map.Entry::getValue, mapping(Map.Entry::getKey, toSet())))
            .values());
  }
}
