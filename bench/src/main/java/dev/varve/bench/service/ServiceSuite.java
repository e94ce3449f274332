package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.bench.ingest.LoadSuite;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.broker.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The payments over HTTP and from Kafka into a fresh service, beside their file. The clients and
 * the broker are on the same machine. The time runs until the service has counted the last row.
 */
public final class ServiceSuite {
  private static final int CLIENTS = 4;
  private static final int ROWS_A_REQUEST = 50_000;
  private static final int ROWS_A_RECORD = 1000;

  /** With a record for each row, so many are sent. */
  private static final int SINGLE_ROWS = 5_000_000;

  private static final int PARTITIONS = 2;

  private final Lab lab;
  private final Path payments;
  private final long rows;
  private final Figures figures = new Figures();

  private ServiceSuite(Lab lab, Path payments) throws IOException {
    this.lab = lab;
    this.payments = payments;
    try (Stream<String> lines = rows()) {
      rows = lines.count();
    }
  }

  public static void run(Lab lab, Scoreboard table) throws IOException {
    if (lab.payments().isEmpty()) {
      table.skipped("HTTP and Kafka", "--payments");
      return;
    }
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    new ServiceSuite(lab, lab.payments().get()).measure(table);
  }

  /** Measures what a page that is open in a browser on this machine costs the load over HTTP. */
  public static void page(Lab lab, Scoreboard table) throws IOException {
    Path browser = lab.browser().orElse(null);
    if (lab.payments().isEmpty() || browser == null) {
      table.skipped("an open page", "--payments and --browser");
      return;
    }
    ServiceSuite suite = new ServiceSuite(lab, lab.payments().get());
    for (int trial = 0; trial < lab.trials(); trial++) {
      suite.figures.add("closed", suite.http(null));
      suite.figures.add("open", suite.http(browser));
      lab.clean();
    }
    table.atMost(
        "the load over HTTP with the page open on an account",
        suite.figures.spread("open"),
        "without it, " + suite.figures.spread("closed"),
        suite.figures.ratio("open", "closed"),
        1.05);
  }

  private void measure(Scoreboard table) throws IOException {
    long singles = Math.min(rows, SINGLE_ROWS);
    try (LocalBroker broker = LocalBroker.start(lab.input("broker"))) {
      fill(broker, "tables", ROWS_A_RECORD, rows);
      fill(broker, "rows", 1, singles);
      for (int trial = 0; trial < lab.trials(); trial++) {
        figures.add(
            "file",
            Child.run(LoadSuite.ingest(lab, lab.onDisk(), payments, "all", LoadSuite.PAYMENTS))
                .seconds());
        figures.add("http", http(null));
        figures.add("tables", kafka(broker, "tables", rows));
        figures.add("rows", kafka(broker, "rows", singles) * rows / singles);
        lab.clean();
      }
    }
    BiConsumer<String, String> report =
        (name, measure) ->
            table.atLeast(
                measure,
                figures.rate((double) rows, name),
                "the file, " + figures.rate((double) rows, "file"),
                figures.ratio("file", name),
                0.5);
    report.accept(
        "http", Scoreboard.format("HTTP, %d clients, %,d rows a request", CLIENTS, ROWS_A_REQUEST));
    report.accept("tables", Scoreboard.format("Kafka, %,d rows a record", ROWS_A_RECORD));
    report.accept("rows", "Kafka, one row a record");
  }

  /** The first request is not timed. After it, a browser may open the page on the first payee. */
  private double http(@Nullable Path browser) throws IOException {
    Queue<byte[]> left = new ConcurrentLinkedQueue<>();
    try (Stream<String> lines = rows()) {
      texts(lines, ROWS_A_REQUEST)
          .forEach(text -> left.add(("time,source,target,kind,weight\n" + text).getBytes(UTF_8)));
    }
    try (ServiceProcess service =
        new ServiceProcess(lab, lab.onDisk(), "--window", "all", "--combine", "sum")) {
      service.post("/v1/edges?kind=kind", left.remove());
      if (browser != null) {
        try (Stream<String> lines = rows()) {
          service.openPage(
              browser, lab.onDisk(), lines.findFirst().orElseThrow().split(",", -1)[2]);
        }
      }
      Callable<Boolean> client =
          () -> {
            for (byte[] body = left.poll(); body != null; body = left.poll()) {
              service.post("/v1/edges?kind=kind", body);
            }
            return true;
          };
      long start = System.nanoTime();
      ServiceProcess.together(Collections.nCopies(CLIENTS, client));
      double seconds = (System.nanoTime() - start) / 1e9;
      service.await("/v1/status", "\"updates\":" + rows + ",");
      return seconds;
    }
  }

  private void fill(LocalBroker broker, String topic, int rowsEach, long rows) throws IOException {
    broker.createTopic(topic, PARTITIONS);
    try (Stream<String> lines = rows();
        Producer<String, String> producer =
            broker.producer(Map.of("batch.size", 1 << 19, "linger.ms", 50))) {
      int[] sent = {0};
      texts(lines.limit(rows), rowsEach)
          .forEach(
              text -> {
                var _ =
                    producer.send(new ProducerRecord<>(topic, sent[0]++ % PARTITIONS, null, text));
              });
    }
  }

  /** The time includes the start of the service. */
  private double kafka(LocalBroker broker, String topic, long rows) throws IOException {
    long start = System.nanoTime();
    try (ServiceProcess service =
        new ServiceProcess(
            lab,
            lab.onDisk(),
            "--bootstrap-server",
            broker.address(),
            "--topic",
            topic,
            "--window",
            "all",
            "--combine",
            "sum",
            "--format",
            "csv",
            "--no-header",
            "--time",
            1,
            "--columns",
            "2,3,5",
            "--kind",
            4)) {
      service.await("/v1/status", "\"updates\":" + rows + ",");
      return (System.nanoTime() - start) / 1e9;
    }
  }

  @SuppressWarnings("StreamResourceLeak") // The caller closes it.
  private Stream<String> rows() throws IOException {
    return Files.lines(payments).skip(1);
  }

  private static Stream<String> texts(Stream<String> rows, int each) {
    return rows.gather(Gatherers.windowFixed(each)).map(some -> String.join("\n", some));
  }
}
