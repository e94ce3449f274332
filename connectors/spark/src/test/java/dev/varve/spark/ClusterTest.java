package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.broker.LocalBroker;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.spark.graphx.lib.ConnectedComponents;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import scala.Option;
import scala.reflect.ClassTag;

/** The sharded set-up of docs/spark.md, with a real broker, a master and two workers. */
@Tag("slow")
class ClusterTest {
  private static final String TOPIC = "edges";
  private static final String SNAPSHOT = "shared";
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

    Set<String> busy = ConcurrentHashMap.newKeySet();
    try (Cluster cluster = new Cluster(directory.resolve("spark-home"))) {
      cluster.start(2);
      SparkSession spark = connect(cluster, busy);
      try {
        Dataset<Row> edges = load(spark, false);
        assertThat(sorted(Edge.of(edges))).isEqualTo(sorted(expected));
        assertThat(componentsByGraphX(load(spark, true), edges))
            .hasSizeGreaterThanOrEqualTo(GROUPS)
            .isEqualTo(componentsByVarve());
      } finally {
        spark.stop();
      }
    }
    assertThat(busy).hasSize(2);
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

  private SparkSession connect(Cluster cluster, Set<String> busyExecutors) {
    SparkSession spark =
        Sessions.on(cluster.url(), directory)
            .config("spark.jars", JarTest.JAR.toString())
            .config("spark.cores.max", 2)
            .config("spark.executor.memory", "600m")
            .config("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1")
            .config("spark.scheduler.minRegisteredResourcesRatio", 1)
            .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "300s")
            .getOrCreate();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                busyExecutors.add(end.taskInfo().executorId());
              }
            });
    return spark;
  }

  private Dataset<Row> load(SparkSession spark, boolean vertices) {
    return spark
        .read()
        .format("varve")
        .option("snapshot", SNAPSHOT)
        .option("vertices", vertices)
        .load(directory.resolve("left").toString(), directory.resolve("right").toString());
  }

  /** Scala's longs are objects to Java. */
  @SuppressWarnings({"unchecked", "rawtypes"})
  private static Set<Set<String>> componentsByGraphX(Dataset<Row> vertices, Dataset<Row> edges) {
    // A loop on every vertex brings in those without edges.
    org.apache.spark.rdd.RDD pairs =
        edges
            .union(vertices.select("id", "id"))
            .coalesce(2)
            .as(Encoders.tuple(Encoders.LONG(), Encoders.LONG()))
            .rdd();
    ClassTag<Object> any = ClassTag.apply(Object.class);
    StorageLevel memory = StorageLevel.MEMORY_ONLY();
    org.apache.spark.graphx.Graph<Object, Object> graph =
        org.apache.spark.graphx.Graph.fromEdgeTuples(pairs, 0, Option.empty(), memory, memory, any);
    Map<String, Object> labels = new HashMap<>();
    ConnectedComponents.run(graph, any, ClassTag.apply(int.class))
        .vertices()
        .toJavaRDD()
        .collect()
        .forEach(vertex -> labels.put(vertex._1().toString(), vertex._2()));
    return groups(labels);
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
