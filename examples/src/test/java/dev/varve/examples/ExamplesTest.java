package dev.varve.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.broker.LocalBroker;
import dev.varve.kafka.KafkaIngest;
import dev.varve.kafka.KafkaOptions;
import dev.varve.server.Service;
import dev.varve.server.ServiceOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ExamplesTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("varve.root", ".."), "examples");

  @TempDir Path directory;

  @Test
  void theEmbeddingProgramSeesBothVersions() throws Exception {
    assertThat(run(java(Embedding.class, directory.toString())).lines())
        .containsExactly("ada knew [grace, alan]", "ada knows [grace]", "the most central is alan");
  }

  @Test
  void theAlertComesAndGoesWithTheWindow() throws Exception {
    assertThat(run(java(PaymentAlerts.class, directory.toString())).lines())
        .containsExactly(
            "ALERT: acct-17 has paid 1350 in an hour",
            "ALERT: a ring through [acct-17, acct-03, acct-08]",
            "acct-17 is within the limit again");
  }

  @Test
  void theCurlClientWritesRetriesReadsAndRanks() throws Exception {
    try (Varve store = Varve.open(directory);
        Service service = Service.start(store, new ServiceOptions().token("secret"))) {
      var client =
          new ProcessBuilder(EXAMPLES.resolve("client.sh").toString(), service.url().toString());
      client.environment().put("VARVE_TOKEN", "secret");
      client.environment().put("no_proxy", "127.0.0.1");
      assertThat(run(client))
          .containsSubsequence(
              "\"duplicate\":true",
              "\"neighbors\":[{\"vertex\":\"grace\"}]",
              "\"out\":1,\"in\":0",
              "{\"vertex\":\"alan\",\"hops\":2}",
              "\"values\":[{\"vertex\":\"alan\"");
      assertThat(store.version()).isEqualTo(3);
    }
  }

  @Test
  @Tag("slow")
  void theProducersRowsArriveInOrder() throws Exception {
    List<String> rows =
        new ArrayList<>(Files.readAllLines(EXAMPLES.resolve("data/jdk-packages.tsv")));
    List<String> edges = rows.stream().filter(row -> !row.matches("#.*|source\ttarget")).toList();
    edges.subList(0, 1000).forEach(edge -> rows.add("-\t" + edge));
    Path input = Files.write(directory.resolve("rows"), rows);
    try (LocalBroker broker = LocalBroker.start(directory.resolve("broker"));
        Varve store = Varve.open(directory.resolve("store"))) {
      broker.createTopic("edges", 3);
      run(java(EdgeProducer.class, broker.address(), "edges").redirectInput(input.toFile()));
      var options = new KafkaOptions("edges").property("bootstrap.servers", broker.address());
      try (KafkaIngest ingest = new KafkaIngest(options.untilEnd(true))) {
        ingest.run(store);
      }
      List<String> stored = new ArrayList<>();
      try (View view = store.view()) {
        view.forEachEdge((source, target, _) -> stored.add(source + "\t" + target));
      }
      assertThat(stored.stream().sorted()).isEqualTo(edges.stream().skip(1000).sorted().toList());
    }
  }

  private static ProcessBuilder java(Class<?> program, String... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            program.getName());
    builder.command().addAll(List.of(arguments));
    return builder;
  }

  private static String run(ProcessBuilder builder) throws Exception {
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
