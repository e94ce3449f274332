package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The source as users meet it, in a local Spark. */
@Tag("slow")
class SessionTest {
  @TempDir static Path directory;
  private static SparkSession spark;
  private static String numbers;
  private static String names;
  private static List<Edge> numberEdges;
  private static List<Edge> allEdges;

  @BeforeAll
  static void start() {
    Batch integers = new Batch();
    for (int i = 0; i < 10_000; i++) {
      integers.add(i % 100 - 3, i / 100, i / 8.0);
    }
    Batch mixed =
        new Batch()
            .add("ada", "grace", 0.5)
            .add("007", "7", -1)
            .add("7", "a\t\"b\"", 2)
            .add("😀", "ada", 3)
            .add("\uFFFD", "ada", 4)
            .addVertex("alone");
    numbers = directory.resolve("numbers").toString();
    names = directory.resolve("names").toString();
    numberEdges = Stores.write(Path.of(numbers), Stores.SMALL.weighted(true), integers);
    allEdges = new ArrayList<>(numberEdges);
    allEdges.addAll(Stores.write(Path.of(names), Stores.SMALL.weighted(true), mixed));
    spark = Sessions.on("local[2]", directory).getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void integerKeysAreLongsAndEachCoreGetsAPartition() {
    Dataset<Row> edges = varve().load(numbers);

    assertThat(edges.schema().catalogString())
        .isEqualTo("struct<src:bigint,dst:bigint,weight:double>");
    assertThat(sorted(Edge.of(edges))).isEqualTo(sorted(numberEdges));
    assertThat(edges.queryExecution().toRdd().getNumPartitions()).isEqualTo(2);
    assertThat(plan(edges)).contains("ColumnarToRow");
  }

  @Test
  void oneStringKeyMakesAllKeysStrings() {
    Dataset<Row> edges = varve().load(numbers, names);

    assertThat(edges.schema().catalogString())
        .isEqualTo("struct<src:string,dst:string,weight:double>");
    assertThat(sorted(Edge.of(edges))).isEqualTo(sorted(allEdges));
  }

  @Test
  void aVertexOfSeveralStoresIsOneRow() {
    Dataset<Row> vertices = varve().option("vertices", true).load(names, numbers);

    assertThat(vertices.columns()).containsExactly("id");
    assertThat(vertices.as(Encoders.STRING()).collectAsList())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    allEdges.stream().flatMap(edge -> Stream.of(edge.source(), edge.target())),
                    Stream.of("alone"))
                .distinct()
                .toList());
    assertThat(vertices.where("id in ('7', 'alone', 'nobody')").collectAsList()).hasSize(2);
  }

  @Test
  void onlyTheColumnsThatAreUsedAreRead() {
    Dataset<Row> edges = varve().option("numPartitions", 7).load(numbers);
    Dataset<Row> sources = edges.select("src");
    Dataset<Row> weights = edges.where("src = 4").select("weight");

    assertThat(edges.count()).isEqualTo(10_000);
    assertThat(plan(sources)).contains("ReadSchema: struct<src:bigint>");
    assertThat(sources.collectAsList().stream().map(row -> "" + row.getLong(0)).sorted().toList())
        .isEqualTo(numberEdges.stream().map(Edge::source).sorted().toList());
    assertThat(plan(weights)).contains("ReadSchema: struct<weight:double>");
    assertThat(weights.as(Encoders.DOUBLE()).collectAsList())
        .containsExactlyInAnyOrderElementsOf(
            from(numberEdges, "4"::equals).stream().map(Edge::weight).toList());
  }

  @Test
  void filtersOnIntegerSourcesArePushedDown() {
    Dataset<Row> edges = varve().load(numbers);

    assertPushed(edges, "src = -2", numberEdges, "-2"::equals);
    assertPushed(edges, "src in (1, 5, 1000) or src <=> 9", numberEdges, among("1", "5", "9"));
    assertPushed(edges, "src > 2 and src <= 5 and src != 4", numberEdges, among("3", "5"));
    assertPushed(edges, "src < -2 or src >= 96", numberEdges, among("-3", "96"));
  }

  @Test
  void filtersOnStringSourcesCompareAsSparkDoes() {
    Dataset<Row> edges = varve().load(numbers, names);

    assertPushed(edges, "src in ('7', '+8', '09')", allEdges, "7"::equals);
    assertPushed(edges, "src >= '10' and src < '12'", allEdges, among("10", "11"));
    assertPushed(edges, "src > '\uFFFD'", allEdges, "😀"::equals);
    assertPushed(
        edges,
        "src like '00%' or src like '%da' or src like '%-3%'",
        allEdges,
        among("007", "ada", "-3"));
  }

  @Test
  void otherFiltersAreLeftToSpark() {
    Dataset<Row> edges = varve().load(numbers);

    assertThat(Edge.of(edges.where("src = 4 or dst = 4"))).hasSize(199);
    assertThat(Edge.of(edges.where("src = 4 and weight < 20"))).hasSize(2);
    assertThat(Edge.of(edges.where("src not in (4, null)"))).isEmpty();
  }

  @Test
  void sqlReadsAStoreToo() {
    spark.sql("create temporary view named using varve options (path '" + names + "')");

    assertThat(Edge.of(spark.table("named").where(col("dst").equalTo("grace"))))
        .containsExactly(new Edge("ada", "grace", 0.5));
  }

  @Test
  void loadRefusesWhatIsNoStore() {
    assertThatThrownBy(() -> varve().load(numbers, directory.toString()))
        .hasMessage(directory + " is not a Varve store");
  }

  @Test
  void ingestLoadsTheParquetPartsOfADataFrame() throws Exception {
    String parts = directory.resolve("parts").toString();
    Path copy = directory.resolve("copy");
    varve().load(numbers, names).write().parquet(parts);

    Jvm.varve("ingest", copy.toString(), parts);

    try (VarveReader reader = VarveReader.open(copy);
        View view = reader.view()) {
      assertThat(sorted(Edge.of(view))).isEqualTo(sorted(allEdges));
    }
  }

  private static void assertPushed(
      Dataset<Row> edges, String condition, List<Edge> all, Predicate<String> sources) {
    Dataset<Row> chosen = edges.where(condition);
    assertThat(plan(chosen)).doesNotContain("Filter (").doesNotContain("PushedFilters: []");
    assertThat(sorted(Edge.of(chosen))).isNotEmpty().isEqualTo(sorted(from(all, sources)));
  }

  private static List<Edge> from(List<Edge> edges, Predicate<String> sources) {
    return edges.stream().filter(edge -> sources.test(edge.source())).toList();
  }

  private static Predicate<String> among(String... keys) {
    return List.of(keys)::contains;
  }

  private static String plan(Dataset<Row> frame) {
    return frame.queryExecution().executedPlan().toString();
  }

  private static DataFrameReader varve() {
    return spark.read().format("varve");
  }

  @Test
  void optionsOfAQueryAreUsedOrRefused() {
    Path path = directory.resolve("days");
    try (Varve store = Varve.open(path, Stores.SMALL)) {
      store.commit(new Batch().add(1, 2));
      Stores.publish(store, SnapshotOptions.defaults().name("monday"));
      store.commit(new Batch().add(2, 3));
      Stores.publish(store, SnapshotOptions.defaults());
    }
    spark.sql("create table days using varve options (paths '[\"" + path + "\"]')");
    assertThat(spark.table("days").count()).isEqualTo(2);
    assertThat(spark.read().option("snapshot", "monday").table("days").count()).isOne();
    assertThat(spark.sql("select * from days with (snapshot = 'monday')").count()).isOne();
    assertThat(varve().option("versionAsOf", "monday").load(path.toString()).count()).isOne();
    assertThatThrownBy(() -> spark.read().option("vertices", true).table("days").count())
        .hasMessageContaining("struct<id:bigint>");
  }

  @Test
  void longKeysAreNotUnderestimated() {
    Batch batch = new Batch();
    IntStream.range(0, 100).forEach(i -> batch.add("k".repeat(2000) + i, "j".repeat(2000) + i));
    Path path = directory.resolve("long");
    Stores.write(path, Stores.SMALL, batch);
    assertThat(
            varve()
                .load(path.toString())
                .queryExecution()
                .optimizedPlan()
                .stats()
                .sizeInBytes()
                .toLong())
        .isBetween(400_000L, 420_000L);
  }

  @Test
  void anUndirectedEdgeStartsAtTheKeyThatSparkFindsSmaller() {
    Path path = directory.resolve("mixed");
    Stores.write(
        path,
        Stores.SMALL.directed(false),
        new Batch().add("9", "10").add("a", "b").add("5", "#x"));
    assertThat(varve().load(path.toString()).where("src <= dst").count()).isEqualTo(3);
    assertThat(varve().load(path.toString()).where("src = '10'").count()).isOne();
  }

  @Test
  void rowsKeepTheirOrderThroughAMerge() {
    Path path = directory.resolve("merged");
    Random random = new Random(1);
    try (Varve store = Varve.open(path, Stores.SMALL.weighted(true))) {
      for (int edges : new int[] {20_000, 2000}) {
        Batch batch = new Batch();
        IntStream.range(0, edges)
            .forEach(
                i -> batch.add(random.nextInt(1 + random.nextInt(300)), random.nextInt(30_000), i));
        store.commit(batch);
        Stores.publish(
            store,
            edges == 2000 ? SnapshotOptions.defaults().name("monday") : SnapshotOptions.defaults());
      }
      Dataset<Row> edges =
          varve().option("snapshot", "monday").option("numPartitions", 7).load(path.toString());
      List<Row> before = edges.collectAsList();
      Stores.publish(store, SnapshotOptions.defaults().full(true));
      assertThat(edges.select("*").collectAsList()).hasSizeGreaterThan(20_000).isEqualTo(before);
    }
  }

  @Test
  void ingestReadsTheTimestampsThatSparkWrites() throws Exception {
    String parts = directory.resolve("int96").toString();
    spark
        .sql("select 1 as src, 2 as dst, timestamp'2024-03-04 05:06:07Z' as seen")
        .write()
        .parquet(parts);
    Jvm.varve("ingest", directory.resolve("seen").toString(), parts, "--window", "all");
    try (VarveReader reader = VarveReader.open(directory.resolve("seen"))) {
      assertThat(reader.view().clock()).contains(Instant.parse("2024-03-04T05:06:07Z"));
    }
  }

  @Test
  void aWindowAndItsRangesAreRead() {
    Path path = directory.resolve("timed");
    Batch batch = new Batch().addVertex(9);
    for (int day = 0; day < 12; day++) {
      batch.at(Instant.EPOCH.plus(Duration.ofDays(day))).add(100, day < 2 ? 1 : day < 5 ? 2 : 3);
    }
    Stores.write(path, Stores.SMALL.combine(Combine.COUNT).window(Duration.ofDays(10)), batch);
    assertThat(Edge.of(varve().load(path.toString())))
        .containsExactlyInAnyOrder(new Edge("100", "2", 3), new Edge("100", "3", 7));
    assertThat(
            varve()
                .option("vertices", true)
                .load(path.toString())
                .as(Encoders.LONG())
                .collectAsList())
        .containsExactlyInAnyOrder(9L, 100L, 2L, 3L);
    assertThat(Edge.of(varve().option("from", "1970-01-08").load(path.toString())))
        .containsExactly(new Edge("100", "3", 5));
    assertThat(varve().option("to", "1970-01-04").load(path.toString()).count()).isOne();
    assertThat(
            varve()
                .option("to", "1970-01-04")
                .option("vertices", true)
                .load(path.toString())
                .count())
        .isEqualTo(3);
  }

  @Test
  void eventsAreATableWithTimestampsAndNulls() {
    Path path = directory.resolve("events");
    Batch batch = new Batch().at(Instant.EPOCH).add("a", "b", 1).kind("pay").add("a", "b", 2);
    Stores.write(
        path,
        Stores.SMALL.weighted(true).window(Duration.ofDays(10)),
        batch.at(Instant.ofEpochSecond(5)).remove("a", "b"));
    Dataset<Row> events = varve().option("events", true).load(path.toString());

    assertThat(
            events
                .selectExpr("op", "unix_seconds(time)", "target", "kind", "weight")
                .collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactly("+ 0 b null 1.0", "+ 0 b pay 2.0", "- 5 b pay null");
    assertThat(events.where("source = 'a' and kind = 'pay'").count()).isEqualTo(2);
  }

  @Test
  void aQuerysRangeIsOfItsTablesVersion() {
    Path path = directory.resolve("ranges");
    try (Varve store = Varve.open(path, Stores.SMALL.window(Duration.ofDays(10)))) {
      store.commit(new Batch().at(Instant.EPOCH).add(1, 2));
      Stores.publish(store, SnapshotOptions.defaults().name("kept"));
      GraphTable table =
          GraphTable.of(
              Request.parse(new CaseInsensitiveStringMap(Map.of("path", path.toString()))));
      store.commit(new Batch().at(Instant.EPOCH).add(2, 3));
      Stores.publish(store, SnapshotOptions.defaults());
      assertThat(
              table.with(new CaseInsensitiveStringMap(Map.of("to", "1970-01-02"))).graph().parts())
          .singleElement()
          .matches(part -> part.version() == 1 && !part.reading().equals(ReadingProperties.NONE));
    }
  }
}
