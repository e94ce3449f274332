package dev.varve.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Sends the tab-separated rows of its standard input to a topic. Its arguments are a broker's
 * address and the topic.
 *
 * <p>Many rows to a record are much faster than one. Kafka keeps order only within a partition, so
 * a row's partition follows from its edge, and a removal never overtakes the add before it.
 */
public final class EdgeProducer {
  private static final int RECORD_CHARS = 64 << 10;

  private EdgeProducer() {}

  public static void main(String[] args)
      throws IOException, ExecutionException, InterruptedException {
    String topic = args[1];
    Map<String, Object> properties = Map.of("bootstrap.servers", args[0], "linger.ms", 0);
    try (Producer<String, String> producer =
            new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      List<StringBuilder> pending =
          Stream.generate(StringBuilder::new).limit(producer.partitionsFor(topic).size()).toList();
      for (String row = in.readLine(); row != null; row = in.readLine()) {
        if (!row.isBlank() && !row.startsWith("#") && !row.startsWith("source\ttarget")) {
          pending.get(Math.floorMod(hash(row), pending.size())).append(row).append('\n');
        }
        send(producer, topic, pending, in.ready() ? RECORD_CHARS : 1);
      }
      send(producer, topic, pending, 1);
    }
  }

  /** The same for both directions, and whatever the row's sign and weight. */
  private static int hash(String row) {
    List<String> fields = List.of(row.split("\t", -1));
    int signs = fields.getFirst().matches("[+-]") ? 1 : 0;
    return fields.stream().skip(signs).limit(2).mapToInt(String::hashCode).sum();
  }

  private static void send(
      Producer<String, String> producer, String topic, List<StringBuilder> pending, int leastChars)
      throws ExecutionException, InterruptedException {
    for (int partition = 0; partition < pending.size(); partition++) {
      StringBuilder rows = pending.get(partition);
      if (rows.length() >= leastChars) {
        producer.send(new ProducerRecord<>(topic, partition, null, rows.toString())).get();
        rows.setLength(0);
      }
    }
  }
}
