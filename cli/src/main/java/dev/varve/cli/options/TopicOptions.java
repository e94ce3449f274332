package dev.varve.cli.options;

import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.kafka.KafkaIngest;
import dev.varve.kafka.KafkaOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which Kafka topic to read, and how. */
public final class TopicOptions {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?");

  @Option(names = "--bootstrap-server", paramLabel = "HOST:PORT", description = "A Kafka broker.")
  @Nullable String servers;

  @Option(names = "--topic", paramLabel = "T", description = "The topic, whose values are rows.")
  @Nullable String topic;

  @Option(
      names = "--partitions",
      paramLabel = "LIST",
      description = "This store's share of the topic, such as 0,4-7 (default: all).")
  @Nullable String partitions;

  @Option(
      names = "--consumer-config",
      paramLabel = "FILE",
      description = "Properties for the Kafka client, such as those of SASL and TLS.")
  @Nullable Path config;

  @Mixin public InputOptions input = new InputOptions();

  @Option(
      names = "--accept-loss",
      description = "Go on from the oldest record if the broker has lost some.")
  boolean acceptLoss;

  @Option(
      names = "--compacted",
      paramLabel = "keys|values",
      description = "Read a compacted topic: its keys name edges, or only its values count.")
  KafkaOptions.@Nullable Compacted compacted;

  public boolean given() {
    return acceptLoss
        || input.given()
        || Stream.of(servers, topic, partitions, config, compacted)
            .anyMatch(value -> value != null);
  }

  public KafkaOptions options(boolean verbatim, Console console) throws IOException {
    if (topic == null) {
      throw new BadInputException(
          "the options for Kafka and its records need a topic; name it with --topic");
    }
    KafkaOptions options =
        new KafkaOptions(topic)
            .partitions(partitions == null ? Set.of() : partitions(partitions))
            .reading(input.edges().verbatim(verbatim))
            .skipBadRecords(input.onError == InputOptions.OnError.SKIP)
            .acceptLoss(acceptLoss)
            .compacted(compacted)
            .onNotice(console::tell);
    if (config != null) {
      Properties given = load(config);
      given.stringPropertyNames().forEach(name -> options.property(name, given.getProperty(name)));
    }
    return servers == null ? options : options.property("bootstrap.servers", servers);
  }

  public static String describe(KafkaIngest.Totals totals) {
    return "applied "
        + Units.count(totals.records(), "record", "records")
        + " with "
        + Units.count(totals.updates(), "update", "updates")
        + (totals.skipped() == 0
            ? ""
            : "; skipped " + Units.count(totals.skipped(), "bad record", "bad records"));
  }

  private static Properties load(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      Properties properties = new Properties();
      properties.load(in);
      return properties;
    } catch (NoSuchFileException e) {
      throw new BadInputException("there is no file " + file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + " is not a properties file: " + e.getMessage(), e);
    }
  }

  private static Set<Integer> partitions(String list) {
    Set<Integer> all = new HashSet<>();
    for (String part : list.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 0 || last < first) {
        throw new BadInputException("--partitions takes a list such as 0,4-7, not '" + list + "'");
      }
      IntStream.rangeClosed(first, last).forEach(all::add);
    }
    return all;
  }
}
