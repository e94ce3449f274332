package dev.varve.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.graphx.lib.ConnectedComponents;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.Option;
import scala.reflect.ClassTag;

/** A user's program, which knows only Spark. It reads {@link ClusterTest}'s stores into files. */
final class Driver {
  static final String SNAPSHOT = "shared";

  private Driver() {}

  /** Takes the master's URL, and the directory of the stores. */
  public static void main(String[] arguments) throws IOException {
    Path directory = Path.of(arguments[1]);
    String[] shards = {directory + "/left", directory + "/right"};
    String timed = directory + "/timed";
    Set<String> busy = ConcurrentHashMap.newKeySet();
    try (SparkSession spark = connect(arguments[0], directory, busy)) {
      Dataset<Row> edges = varve(spark).load(shards);
      Dataset<Row> vertices = varve(spark).option("vertices", true).load(shards);
      Files.write(directory.resolve("edges"), rows(edges));
      Files.write(directory.resolve("components"), components(vertices, edges));
      Files.write(directory.resolve("window"), rows(varve(spark).load(timed)));
      DataFrameReader range = varve(spark).option("from", "1970-01-05").option("to", "1970-01-08");
      Files.write(directory.resolve("range"), rows(range.load(timed)));
    }
    Files.write(directory.resolve("executors"), busy);
  }

  private static DataFrameReader varve(SparkSession spark) {
    return spark.read().format("varve").option("snapshot", SNAPSHOT);
  }

  private static List<String> rows(Dataset<Row> frame) {
    return frame.collectAsList().stream().map(row -> row.mkString(" ")).sorted().toList();
  }

  private static SparkSession connect(String master, Path directory, Set<String> busyExecutors) {
    SparkSession spark =
        Sessions.on(master, directory)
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

  /** Scala's longs are objects to Java. */
  @SuppressWarnings({"unchecked", "rawtypes"})
  private static List<String> components(Dataset<Row> vertices, Dataset<Row> edges) {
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
    return ConnectedComponents.run(graph, any, ClassTag.apply(int.class))
        .vertices()
        .toJavaRDD()
        .collect()
        .stream()
        .map(vertex -> vertex._1() + " " + vertex._2())
        .toList();
  }
}
