package dev.varve.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import org.junit.jupiter.api.Test;

class ClientPropertiesTest {
  private final KafkaOptions options =
      new KafkaOptions("edges").property("bootstrap.servers", "127.0.0.1:9092");

  @Test
  void theUsersPropertiesPassThroughUnlessTheyBreakThePromise() {
    options
        .property("security.protocol", "SASL_SSL")
        .property("max.poll.records", "7")
        .property("auto.offset.reset", "latest");
    assertThat(ClientProperties.of(options))
        .containsEntry("security.protocol", "SASL_SSL")
        .containsEntry("max.poll.records", "7")
        .containsEntry("auto.offset.reset", "none")
        .containsEntry("isolation.level", "read_committed");
  }

  @Test
  void aWrongPropertyIsNamedBeforeAnyBrokerIsAsked() {
    options.property("security.protocol", "pigeon");
    assertThatThrownBy(() -> new KafkaIngest(options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("security.protocol");
  }
}
