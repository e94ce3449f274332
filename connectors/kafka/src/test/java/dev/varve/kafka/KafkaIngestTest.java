package dev.varve.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.broker.LocalBroker;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(180)
class KafkaIngestTest {
  private static LocalBroker broker;
  private static Path logs;

  @TempDir Path directory;
  private final List<String> notices = new CopyOnWriteArrayList<>();
  private String topic;
  private Varve store;

  @BeforeAll
  static void startBroker(@TempDir Path files) throws Exception {
    logs = files.resolve("logs");
    broker = LocalBroker.start(files);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void open(TestInfo test) {
    topic = test.getTestMethod().orElseThrow().getName();
    broker.createTopic(topic, 2);
    store = Varve.open(directory.resolve("store"));
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void recordsApplyInOrderAndOnlyOnce() {
    send(0, "a b\nb c\n", "- a b", "{\"source\": \"x y\", \"target\": 7}", null, "");
    send(1, "1,2", "-,1,2", "1\t2");
    assertThat(drain(options())).isEqualTo(new KafkaIngest.Totals(8, 7, 0));
    assertThat(edges(store)).containsExactlyInAnyOrder("b>c", "x y>7", "1>2");

    long version = store.version();
    assertThat(drain(options()).records()).isZero();
    assertThat(store.version()).isEqualTo(version);
  }

  @Test
  void recordsRemoveVertices() {
    send(0, "a b\nb c\nc 7\n7 a\n", "{\"op\": \"-\", \"vertex\": \"b\"}");
    drain(options());
    assertThat(edges(store)).containsExactlyInAnyOrder("c>7", "7>a");
    send(0, "a");
    drain(options().reading(new ReadOptions().format(Format.VERTICES).delete(true)));
    assertThat(edges(store)).containsExactly("c>7");
  }

  @Test
  void onlyCommittedTransactionsAreReadAndAnOpenOneIsWaitedFor() throws Exception {
    try (var producer = broker.producer(Map.of("transactional.id", topic))) {
      producer.initTransactions();
      for (String row : List.of("kept 1", "aborted 1", "kept 2", "aborted 2", "open 1")) {
        producer.beginTransaction();
        var _ = producer.send(new ProducerRecord<>(topic, 0, null, row));
        producer.flush();
        if (row.startsWith("kept")) {
          producer.commitTransaction();
        } else if (row.startsWith("aborted")) {
          producer.abortTransaction();
        }
      }
      send(0, "behind 1");
      var registry = new SimpleMeterRegistry();
      var running =
          CompletableFuture.supplyAsync(
              () ->
                  drain(
                      options()
                          .meterRegistry(registry)
                          .property("isolation.level", "read_uncommitted")),
              Thread::startVirtualThread);
      await(() -> store.position("kafka/" + topic + "/0").orElse(0) == 8);
      assertThat(lag(registry)).isEqualTo(2);
      assertThat(notices).anyMatch(line -> line.contains("open transaction at offset 8"));
      assertThat(running).isNotDone();
      producer.abortTransaction();
      running.get();
    }
    assertThat(edges(store)).containsExactlyInAnyOrder("kept>1", "kept>2", "behind>1");
    assertThat(notices).anyMatch(line -> line.contains("read_uncommitted is ignored"));
  }

  @Test
  void aCompactedTopicIsRefusedUntilItsKeysHaveAMeaning() throws Exception {
    try (Admin admin = broker.admin();
        var producer = broker.producer(Map.of())) {
      var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      admin
          .incrementalAlterConfigs(
              Map.of(
                  resource,
                  List.of(
                      new AlterConfigOp(
                          new ConfigEntry("cleanup.policy", "compact"), AlterConfigOp.OpType.SET))))
          .all()
          .get();
      while (!admin
          .describeConfigs(List.of(resource))
          .all()
          .get()
          .get(resource)
          .get("cleanup.policy")
          .value()
          .equals("compact")) {
        Thread.sleep(20);
      }
      String[][] records = {
        {"a,b", "a,b"},
        {"{\"src\":1,\"dst\":2}", "1 2"},
        {"c d", "c d"},
        {"a,b", null},
        {"{\"src\":1,\"dst\":2}", null},
        {"c d", "c e"},
        {"c d", "d c"}
      };
      for (String[] record : records) {
        producer.send(new ProducerRecord<>(topic, 0, record[0], record[1])).get();
      }
    }
    assertThatThrownBy(() -> drain(options()))
        .hasMessageContainingAll("--compacted keys", "--compacted values");
    assertThatThrownBy(() -> drain(options().compacted(KafkaOptions.Compacted.KEYS)))
        .hasMessageContainingAll("offset 5", "another edge than its key");
    assertThat(edges(store)).containsExactly("c>d");
    store.commit(new Batch().position(new Positions(topic).place(0).offset(), 6));
    assertThatThrownBy(() -> drain(options().compacted(KafkaOptions.Compacted.KEYS)))
        .hasMessageContainingAll("offset 6", "another edge than its key");
    store.commit(new Batch().position(new Positions(topic).place(0).offset(), 5));
    drain(options().compacted(KafkaOptions.Compacted.VALUES));
    assertThat(edges(store)).containsExactlyInAnyOrder("c>d", "c>e", "d>c");
  }

  @Test
  void changeEventsMoveAndRemoveEdges() {
    send(
        0,
        "{'op':'c','before':null,'after':{'src':1,'dst':2}}".replace('\'', '"'),
        "{'op':'u','before':{'src':1,'dst':2},'after':{'src':1,'dst':3}}".replace('\'', '"'),
        "op,src,dst\nINSERT,4,5\nINSERT,5,6\nDELETE,4,5",
        null);
    drain(options());
    assertThat(edges(store)).containsExactlyInAnyOrder("1>3", "5>6");
    assertThat(notices).anyMatch(line -> line.contains("without a value change nothing"));
  }

  @Test
  void aBadRecordStopsWithItsPlaceOrIsSkippedWhole() {
    send(1, "1 2", "3 4\n5 6\nlonely\n", "7 8");
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThatThrownBy(() -> drain(options()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("topic " + topic + ", partition 1, offset 1: its value, line 3");
      assertThat(edges(store)).containsExactly("1>2");
    }
    var registry = new SimpleMeterRegistry();
    assertThat(drain(options().skipBadRecords(true).meterRegistry(registry)))
        .isEqualTo(new KafkaIngest.Totals(1, 1, 1));
    assertThat(edges(store)).containsExactlyInAnyOrder("1>2", "7>8");
    assertThat(registry.get("varve.kafka.skipped").counter().count()).isEqualTo(1);
    assertThat(store.position("kafka/" + topic + "/skipped")).hasValue(1);
  }

  @Test
  void aRecordWhoseColumnsAreOpenShowsThemAndKeepsItsQuestion() {
    send(1, "ada bob friend");
    assertThatThrownBy(() -> drain(options()))
        .hasMessageContaining("--on-error skip goes past it\n")
        .hasMessageEndingWith("friend")
        .satisfies(
            refusal -> assertThat(EdgeReader.optionsToFillIn(refusal)).startsWith("--columns"));
  }

  @Test
  void aRecordTooLargeForACommitIsABadRecord() {
    store.close();
    store = Varve.open(directory.resolve("small"), Options.defaults().logSize(1 << 20));
    String known = "1 2\n".repeat(store.maxBatchUpdates() + 1);
    String fresh =
        IntStream.range(0, 25_000)
            .mapToObj(i -> "source" + i + " target" + i)
            .collect(Collectors.joining("\n"));
    send(0, "3 4", known, fresh, "5 6");
    assertThatThrownBy(() -> drain(options())).hasMessageContaining("partition 0, offset 2");
    assertThat(drain(options().skipBadRecords(true)).skipped()).isEqualTo(1);
    assertThat(edges(store)).containsExactlyInAnyOrder("1>2", "3>4", "5>6");
  }

  @Test
  void offsetsLostToRetentionAreAnError() {
    drain(options());
    send(0, "1 2", "3 4", "5 6");
    deleteBefore(2);
    assertThatThrownBy(() -> drain(options().property("auto.offset.reset", "earliest")))
        .hasMessageContaining("partition 0: offsets 0 to 1 were deleted");
    assertThat(edges(store)).isEmpty();
    drain(options().acceptLoss(true));
    assertThat(edges(store)).containsExactly("5>6");
  }

  @Test
  void anOffsetPastTheEndIsAnError() {
    send(0, "1 2");
    drain(options());
    store.commit(new Batch().position("kafka/" + topic + "/0", 50));
    assertThatThrownBy(() -> drain(options())).hasMessageContaining("needs offset 50");
    drain(options().acceptLoss(true));
    assertThat(store.position("kafka/" + topic + "/0")).hasValue(1);
  }

  @Test
  void aPartitionThatWasCutAndHasGrownAgainIsAnError() throws Exception {
    send(0, "1 2");
    Path segment = logs.resolve(topic + "-0").resolve("0".repeat(20) + ".log");
    byte[] synced = Files.readAllBytes(segment);
    send(0, "lost 1");
    send(1, "7 8");
    drain(options());

    // What a power cut does to a broker, which syncs its log lazily.
    broker.close();
    Files.write(segment, synced);
    broker.restart();
    send(0, "3 4", "5 6");
    send(1, "8 9");

    assertThatThrownBy(() -> drain(options()))
        .hasMessageContaining("partition 0: the broker has lost records before offset 2");
    assertThat(edges(store)).doesNotContain("5>6");
    drain(options().acceptLoss(true));
    assertThat(notices).noneMatch(line -> line.contains("partition 1"));
    send(0, "6 7");
    assertThat(drain(options()).records()).isOne();
    assertThat(edges(store))
        .containsExactlyInAnyOrder("1>2", "lost>1", "3>4", "5>6", "6>7", "7>8", "8>9");
  }

  @Test
  void retentionThatOvertakesARunningIngestIsAnError() {
    send(0, "1 2", "3 4", "5 6");
    try (KafkaIngest ingest = new KafkaIngest(options().onNotice(_ -> deleteBefore(2)))) {
      assertThatThrownBy(() -> ingest.run(store))
          .hasMessageContaining("partition 0: the store needs offset 0");
    }
    assertThat(edges(store)).isEmpty();
  }

  @Test
  void everyCompressionIsRead() throws Exception {
    for (String codec : List.of("gzip", "snappy", "lz4", "zstd")) {
      try (var producer = broker.producer(Map.of("compression.type", codec))) {
        producer.send(new ProducerRecord<>(topic, codec + " 1")).get();
      }
    }
    drain(options());
    assertThat(edges(store)).containsExactlyInAnyOrder("gzip>1", "snappy>1", "lz4>1", "zstd>1");
  }

  @Test
  void anotherTopicOfTheSameNameIsNoticed() throws Exception {
    send(0, "1 2");
    drain(options());
    try (Admin admin = broker.admin()) {
      admin.deleteTopics(List.of(topic)).all().get();
    }
    broker.createTopic(topic, 1);
    send(0, "3 4", "5 6");
    assertThatThrownBy(() -> drain(options())).hasMessageContaining("is not the one");
    drain(options().acceptLoss(true));
    assertThat(edges(store)).containsExactlyInAnyOrder("1>2", "3>4", "5>6");
  }

  @Test
  void aStopDuringTheFirstStartLeavesTheTopicUnread() {
    send(0, "1 2", "3 4");
    deleteBefore(1);
    // The compaction notice comes after the topic was found, and before its offsets are asked for.
    store.close();
    store = Varve.open(directory.resolve("counts"), Options.defaults().combine(Combine.COUNT));
    AtomicReference<KafkaIngest> first = new AtomicReference<>();
    try (KafkaIngest ingest =
        new KafkaIngest(
            options().compacted(KafkaOptions.Compacted.VALUES).onNotice(_ -> first.get().stop()))) {
      first.set(ingest);
      assertThat(ingest.run(store).records()).isZero();
    }
    assertThat(store.positions()).isEmpty();

    drain(options());
    assertThat(edges(store)).containsExactly("3>4");
  }

  @Test
  void aStoreThatSumsTakesNoRecordTwiceAndNoneThatReplacesAnother() {
    store.close();
    store = Varve.open(directory.resolve("sums"), Options.defaults().combine(Combine.SUM));
    send(0, "{\"from\": 1, \"to\": 2, \"amount\": 5}");
    assertThatThrownBy(() -> drain(options())).hasMessageContaining("--weight COLUMN|none");
    assertThatThrownBy(() -> drain(options().compacted(KafkaOptions.Compacted.KEYS)))
        .hasMessageContaining("--combine last");
    drain(options().reading(new ReadOptions().weight("amount")));

    // As if the broker had lost the records after the first.
    store.commit(new Batch().position(new Positions(topic).place(0).offset(), 3));
    assertThatThrownBy(() -> drain(options().acceptLoss(true))).hasMessageContaining("count twice");
    try (View view = store.view()) {
      assertThat(view.weight(Key.of(1), Key.of(2))).hasValue(5);
    }
  }

  @Test
  void eachStoreTakesItsShare() {
    send(0, "1 2");
    send(1, "3 4");
    drain(options().partitions(Set.of(1)));
    assertThat(edges(store)).containsExactly("3>4");
    assertThatThrownBy(() -> drain(options().partitions(Set.of(2))))
        .hasMessageContaining("no partition 2");
  }

  @Test
  void aMissingTopicIsNamedAndNotCreated() {
    topic = "absent";
    assertThatThrownBy(() -> drain(options()))
        .isInstanceOf(NotFoundException.class)
        .hasMessageContaining("no topic 'absent'");
  }

  @Test
  void weightsArriveAndTheLastOneWins() {
    store.close();
    store = Varve.open(directory.resolve("weighted"), Options.defaults().weighted(true));
    send(0, "a b 2.5", "c d", "a b 4");
    drain(options());
    try (View view = store.view()) {
      assertThat(view.weight(Key.of("a"), Key.of("b"))).hasValue(4);
      assertThat(view.weight(Key.of("c"), Key.of("d"))).hasValue(1);
    }
  }

  @Test
  void lagIsAMetricAndNewPartitionsAreFollowed() throws Exception {
    send(0, "1 2", "3 4", "5 6");
    var registry = new SimpleMeterRegistry();
    List<Double> lagAtStart = new CopyOnWriteArrayList<>();
    KafkaOptions options =
        options()
            .meterRegistry(registry)
            .property("metadata.max.age.ms", "500")
            .onNotice(_ -> lagAtStart.add(lag(registry)));
    try (KafkaIngest ingest = new KafkaIngest(options);
        Admin admin = broker.admin()) {
      var running =
          CompletableFuture.supplyAsync(() -> ingest.run(store), Thread::startVirtualThread);
      await(() -> edges(store).size() == 3);
      assertThat(lagAtStart).startsWith(3.0);
      await(() -> lag(registry) == 0);
      admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(3))).all().get();
      send(2, "7 8");
      await(() -> edges(store).contains("7>8"));
      ingest.stop();
      assertThat(running.get().records()).isEqualTo(4);
    }
  }

  @Test
  void partitionsAreReadInStepAndAnIdleOneHoldsNothingUp(@TempDir Path directory) throws Exception {
    topic += "-three";
    try (Admin admin = broker.admin()) {
      admin.createTopics(List.of(new NewTopic(topic, 3, (short) 1))).all().get();
    }
    store.close();
    store =
        Varve.open(directory.resolve("window"), Options.defaults().window(Duration.ofMinutes(10)));
    for (int partition = 0; partition < 2; partition++) {
      String source = "p" + partition;
      send(
          partition,
          IntStream.range(0, 5000)
              .mapToObj(i -> source + " " + i + " " + (1_700_000_000 + i))
              .toArray(String[]::new));
    }

    assertThat(drain(options().property("max.poll.records", "1500")).records()).isEqualTo(10_000);
    assertThat(store.status().lateEvents()).isZero();
  }

  @Test
  void aStoreThatWasAwayWhileTombstonesWentIsRefused() throws Exception {
    topic += "-compacted";
    Map<String, String> settings =
        Map.of("cleanup.policy", "compact", "delete.retention.ms", "3600000");
    try (Admin admin = broker.admin()) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1).configs(settings))).all().get();
    }
    KafkaOptions keyed = options().compacted(KafkaOptions.Compacted.KEYS);
    String upToDate = new Positions(topic).upToDate();
    Batch longAgo = new Batch().position(upToDate, System.currentTimeMillis() - 7_200_000);
    try (var producer = broker.producer(Map.of("transactional.id", topic))) {
      producer.initTransactions();
      // The marker of a transaction leaves a gap in the offsets, as compaction does.
      for (String edge : List.of("a b", "c d", "e f")) {
        producer.beginTransaction();
        producer.send(new ProducerRecord<>(topic, 0, edge, edge)).get();
        producer.commitTransaction();
        if (!edge.equals("e f")) {
          drain(keyed);
        }
      }
    }
    store.commit(longAgo);

    try (KafkaIngest ingest = new KafkaIngest(keyed.untilEnd(false))) {
      assertThatThrownBy(() -> ingest.run(store))
          .hasMessageContainingAll("delete.retention.ms", "--accept-loss");
    }
    drain(keyed.acceptLoss(true));
    assertThat(edges(store)).containsExactlyInAnyOrder("a>b", "c>d", "e>f");
    assertThat(store.position(upToDate).orElseThrow())
        .isGreaterThan(System.currentTimeMillis() - 3_600_000);
  }

  private void deleteBefore(long offset) {
    try (Admin admin = broker.admin()) {
      var lost = Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(offset));
      admin.deleteRecords(lost).all().toCompletionStage().toCompletableFuture().join();
    }
  }

  private static double lag(SimpleMeterRegistry registry) {
    return registry.get("varve.kafka.lag").tag("partition", "0").gauge().value();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(20);
    }
  }

  private KafkaOptions options() {
    return new KafkaOptions(topic)
        .property("bootstrap.servers", broker.address())
        .property("fetch.max.wait.ms", "20")
        .property("default.api.timeout.ms", "120000")
        .onNotice(notices::add);
  }

  private KafkaIngest.Totals drain(KafkaOptions options) {
    try (KafkaIngest ingest = new KafkaIngest(options.untilEnd(true))) {
      return ingest.run(store);
    }
  }

  private void send(int partition, String... values) {
    try (var producer = broker.producer(Map.of("metadata.max.age.ms", 200))) {
      for (String value : values) {
        var _ = producer.send(new ProducerRecord<>(topic, partition, null, value));
      }
    }
  }

  private static List<String> edges(Varve store) {
    List<String> edges = new ArrayList<>();
    try (View view = store.view()) {
      view.forEachEdge((source, target, _) -> edges.add(source + ">" + target));
    }
    return edges;
  }

  @Test
  void recordsHaveTheirOwnTimesAndCountOnceOverRestarts() throws Exception {
    Options summing = Options.defaults().combine(Combine.SUM).windowOfAllTime();
    Instant yesterday = Instant.now().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.MILLIS);
    for (int restart = 1; restart <= 3; restart++) {
      store.close();
      store = Varve.open(directory.resolve("summing"), summing);
      try (var producer = broker.producer(Map.of())) {
        producer
            .send(new ProducerRecord<>(topic, 0, yesterday.toEpochMilli(), null, "a b 2"))
            .get();
      }
      drain(options());
      assertThat(store.view().weight(Key.of("a"), Key.of("b"))).hasValue(2 * restart);
    }
    assertThat(store.clock()).contains(yesterday);
  }
}
