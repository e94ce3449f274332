package dev.varve.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void anOauthLoginHasItsLibrary(@TempDir Path directory) throws IOException {
    Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
    String token =
        Stream.of(
                "{\"alg\":\"RS256\"}",
                "{\"sub\":\"varve\",\"iat\":1,\"exp\":9999999999}",
                "signature")
            .map(part -> base64.encodeToString(part.getBytes(UTF_8)))
            .collect(Collectors.joining("."));
    String url = "file:" + Files.writeString(directory.resolve("token"), token);
    System.setProperty("org.apache.kafka.sasl.oauthbearer.allowed.urls", url);
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      options
          .property("bootstrap.servers", "127.0.0.1:" + silent.getLocalPort())
          .property("security.protocol", "SASL_PLAINTEXT")
          .property("sasl.mechanism", "OAUTHBEARER")
          .property(
              "sasl.login.callback.handler.class",
              "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler")
          .property(
              "sasl.jaas.config",
              "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required;")
          .property("sasl.oauthbearer.token.endpoint.url", url);
      assertThatCode(() -> new KafkaIngest(options).close()).doesNotThrowAnyException();
    }
  }
}
