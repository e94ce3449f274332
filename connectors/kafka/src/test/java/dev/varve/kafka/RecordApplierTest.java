package dev.varve.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.EventQuery;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Records whose times would empty a window. They come from no broker, and arrive now. */
@Timeout(60)
class RecordApplierTest {
  private final Positions.Place place = new Positions("t").place(0);
  private final List<String> notices = new ArrayList<>();
  private final KafkaOptions options = new KafkaOptions("t").onNotice(notices::add);
  private Varve store;
  private BatchPair commits;
  private RecordParser parser;
  private long offset;

  @BeforeEach
  void open(@TempDir Path directory) {
    store = Varve.open(directory.resolve("store"), Options.defaults().window(Duration.ofDays(7)));
    commits = new BatchPair(store);
  }

  @AfterEach
  void close() {
    store.close();
  }

  private RecordApplier records() {
    parser = new RecordParser(store, options);
    return new RecordApplier(store, options, parser, commits);
  }

  private void poll(RecordApplier records, String... values) {
    for (String value : values) {
      records.apply(
          parser.parse(new ConsumerRecord<>("t", 0, offset++, null, value.getBytes(UTF_8)), place));
    }
    commits.flush();
  }

  private List<String> finish(RecordApplier records) throws InterruptedException {
    while (!records.catchUp()) {
      Thread.sleep(10);
    }
    commits.flush();
    assertThat(store.position(place.offset())).hasValue(offset);
    try (View view = store.view()) {
      return view.events(EventQuery.all()).stream()
          .map(event -> event.source() + event.kind().map(kind -> "/" + kind).orElse(""))
          .toList();
    }
  }

  @Test
  void eachBadTimeCostsOnlyItsRecord() throws InterruptedException {
    options.skipBadRecords(true);
    RecordApplier records = records();
    poll(records, "a z 2005-01-01", "b z 2005-01-02", "typo z 2015-01-03");
    assertThat(store.position(place.offset())).hasValue(2);
    poll(records, "timeless z", "c z 2005-01-03", "ahead z 2999-01-01", "d z 2005-01-04");
    assertThat(finish(records)).containsExactly("a", "b", "c", "d");
    assertThat(notices).hasSize(3);
    assertThat(notices.getFirst()).contains("offset 2", "2015-01-03");
  }

  @Test
  void anArrivalThatTheStoreRefusesStopsAfterTheRecordsBeforeIt() {
    RecordApplier records = records();
    assertThatThrownBy(() -> poll(records, "a z 2005-01-01", "b z 2005-01-02", "c z", "d z"))
        .hasMessageContainingAll("offset 2", "has no time");
    assertThat(store.position(place.offset())).hasValue(2);
  }

  @Test
  void aGapIsTakenOnceALaterRecordIsNearIt() throws InterruptedException {
    options.reading(new ReadOptions().times(TimeOptions.NONE.withKind("3")));
    RecordApplier records = records();
    poll(records, "a z x 2005-01-01", "b z x 2006-01-01\nlate z x 2005-01-02");
    poll(records, "c z y 2006-01-02", "- b z x 2006-01-03");
    assertThat(finish(records)).containsExactly("b/x", "c/y", "b/x");
  }

  @Test
  void theFramingOfASchemaRegistryIsNamed() {
    assertThatThrownBy(() -> poll(records(), "\0\0\0\0\7avro"))
        .hasMessageContainingAll("offset 0", "Confluent", "JsonConverter");
  }
}
