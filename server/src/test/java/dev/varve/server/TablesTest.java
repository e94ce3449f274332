package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What caches, proxies and readers of Parquet need of a table. */
@Timeout(60)
class TablesTest {
  private static final String PARQUET = "/v1/export?format=parquet";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private Served served;

  @BeforeEach
  void start(@TempDir Path directory) {
    served = new Served(directory);
    served.post("/v1/edges", "a b\nb c\n").ok();
  }

  @AfterEach
  void stop() {
    client.close();
    served.close();
  }

  private HttpResponse<byte[]> send(String method, String path, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(served.url + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return client.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private static String header(HttpResponse<?> response, String name) {
    return response.headers().firstValue(name).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/v1/export", PARQUET})
  void theTagChangesWithTheTable(String path) throws Exception {
    String tag = header(send("HEAD", path), "ETag");
    assertThat(header(send("GET", path), "ETag")).isEqualTo(tag);
    assertThat(send("GET", path, "If-None-Match", tag).statusCode()).isEqualTo(304);
    served.post("/v1/edges", "c d\n").ok();
    HttpResponse<byte[]> changed = send("GET", path, "If-None-Match", tag);
    assertThat(changed.statusCode()).isEqualTo(200);
    assertThat(header(changed, "ETag")).isNotEqualTo(tag);
    assertThat(send("GET", path, "If-Match", tag).statusCode()).isEqualTo(412);
  }

  @Test
  void rangesAreOfTheTableWhoseLengthWasToldWhateverIsCommittedMeanwhile() throws Exception {
    byte[] whole = send("GET", PARQUET).body();
    assertThat(header(send("HEAD", PARQUET), "Content-Length"))
        .isEqualTo(Integer.toString(whole.length));
    served.post("/v1/edges", "c d\n").ok();

    HttpResponse<byte[]> part = send("GET", PARQUET, "Range", "bytes=10-");
    assertThat(part.statusCode()).isEqualTo(206);
    assertThat(header(part, "Content-Range"))
        .isEqualTo("bytes 10-%d/%d".formatted(whole.length - 1, whole.length));
    assertThat(part.body()).isEqualTo(Arrays.copyOfRange(whole, 10, whole.length));
    assertThat(send("GET", PARQUET, "Range", "bytes=99999-").statusCode()).isEqualTo(416);
    assertThat(send("GET", PARQUET).body()).isNotEqualTo(whole);
  }

  @Test
  void aClientOfHttp10IsToldTheLength() throws IOException {
    try (Socket socket = served.open("GET /v1/export HTTP/1.0\r\nHost: localhost\r\n\r\n")) {
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("Content-Length: 22\r\n", "X-Accel-Buffering: no\r\n")
          .endsWith("source\ttarget\na\tb\nb\tc\n");
    }
  }

  @Test
  void parquetIsTakenAsABody(@TempDir Path directory) throws Exception {
    try (Served other = new Served(directory.resolve("other"))) {
      other
          .send(
              "POST",
              "/v1/edges",
              HttpRequest.BodyPublishers.ofByteArray(send("GET", PARQUET).body()))
          .ok();
      assertThat(other.get("/v1/export").text().lines())
          .containsExactlyInAnyOrder("source\ttarget", "a\tb", "b\tc");
    }
  }
}
