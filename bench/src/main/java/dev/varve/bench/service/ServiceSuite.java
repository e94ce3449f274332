package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.broker.LocalBroker;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Text over HTTP and through Kafka into a fresh service, with the clients and the broker on the
 * same machine. The time runs from the first byte sent until a read sees the last edge.
 */
public final class ServiceSuite {
  private static final int EDGES = 1 << 24;
  private static final int CLIENTS = 4;
  private static final int ROWS_A_REQUEST = 50_000;
  private static final int ROWS_A_RECORD = 1000;
  private static final int PARTITIONS = 2;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private ServiceSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    long[] edges = EdgeFiles.read(lab.kron22(), EDGES);
    List<byte[]> requests =
        texts(edges, ROWS_A_REQUEST).stream().map(text -> text.getBytes(UTF_8)).toList();
    List<String> records = texts(edges, ROWS_A_RECORD);
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add("http", http(lab, requests, edges));
      figures.add("kafka", kafka(lab, records, edges));
      lab.clean();
    }
    table.atLeast(
        "HTTP, file medium",
        figures.rate(edges.length, "http"),
        Table.format("%d clients, %,d rows a request", CLIENTS, ROWS_A_REQUEST),
        edges.length / figures.median("http") / 1e6,
        2);
    table.atLeast(
        "Kafka, file medium",
        figures.rate(edges.length, "kafka"),
        Table.format("producer and broker running, %,d rows a record", ROWS_A_RECORD),
        edges.length / figures.median("kafka") / 1e6,
        1);
  }

  private static double http(Lab lab, List<byte[]> requests, long[] edges) throws IOException {
    Queue<byte[]> left = new ConcurrentLinkedQueue<>(requests);
    try (ServiceProcess service = new ServiceProcess(lab, lab.onDisk())) {
      Callable<Boolean> client =
          () -> {
            for (byte[] body = left.poll(); body != null; body = left.poll()) {
              service.post("/v1/edges", body);
            }
            return true;
          };
      long start = System.nanoTime();
      ServiceProcess.together(Collections.nCopies(CLIENTS, client));
      return secondsUntilVisible(service, edges, start);
    }
  }

  private static double kafka(Lab lab, List<String> records, long[] edges) throws IOException {
    try (LocalBroker broker = LocalBroker.start(lab.onDisk())) {
      broker.createTopic("edges", PARTITIONS);
      Object[] topic = {"--bootstrap-server", broker.address(), "--topic", "edges"};
      try (ServiceProcess service = new ServiceProcess(lab, lab.onDisk(), topic);
          Producer<String, String> producer = broker.producer(Map.of("batch.size", 1 << 19))) {
        long start = System.nanoTime();
        for (int i = 0; i < records.size(); i++) {
          var _ =
              producer.send(new ProducerRecord<>("edges", i % PARTITIONS, null, records.get(i)));
        }
        return secondsUntilVisible(service, edges, start);
      }
    }
  }

  private static double secondsUntilVisible(ServiceProcess service, long[] edges, long start)
      throws IOException {
    while (service.get("/v1/status").path("updates").asLong() != edges.length) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IOException("not exactly the edges sent arrived: " + service.get("/v1/status"));
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    long last = edges[edges.length - 1];
    String lookup =
        "/v1/edges?source=" + EdgeFiles.source(last) + "&target=" + EdgeFiles.target(last);
    if (!service.get(lookup).path("exists").asBoolean()) {
      throw new IOException("the last edge is missing");
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static List<String> texts(long[] edges, int rows) {
    List<String> texts = new ArrayList<>();
    for (int from = 0; from < edges.length; from += rows) {
      StringBuilder text = new StringBuilder();
      for (int i = from; i < Math.min(edges.length, from + rows); i++) {
        text.append(EdgeFiles.source(edges[i])).append(' ');
        text.append(EdgeFiles.target(edges[i])).append('\n');
      }
      texts.add(text.toString());
    }
    return texts;
  }
}
