package dev.varve.server;

import static dev.varve.server.Served.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.core.Batch;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Components;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LeavingClientTest {
  private static final String WAITING =
      "GET /v1/latest?await=1 HTTP/1.1\r\nHost: localhost\r\n\r\n";

  @TempDir Path directory;

  private Served serve() {
    return new Served(
        directory,
        new ServiceOptions()
            .every(Duration.ofMillis(10))
            .run("components", new Components(), RunOptions.defaults()));
  }

  @Test
  void aReadEndsOnceItsClientHasLeft() throws IOException {
    try (Served served = serve()) {
      try (Socket _ = served.open(WAITING)) {
        awaitMetric(served, "varve_http_active 1");
      }
      awaitMetric(served, "varve_http_active 0");
      assertThat(served.get("/metrics").text()).contains("status=\"499\"");
    }
  }

  @Test
  void aTableOfEventsEndsOnceItsClientHasLeft() throws IOException {
    try (Served served =
        new Served(directory, Options.defaults().windowOfAllTime(), new ServiceOptions())) {
      Batch batch = new Batch().at(Instant.EPOCH);
      for (int i = 0; i < 50_000; i++) {
        batch.add("long enough to fill a socket ".repeat(20) + i % 10, "b");
      }
      served.store.commit(batch);
      try (Socket client = served.open("GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
        assertThat(client.getInputStream().readNBytes(12))
            .asString(UTF_8)
            .isEqualTo("HTTP/1.1 200");
        awaitMetric(served, "varve_http_active 1");
      }
      awaitMetric(served, "varve_http_active 0");
    }
  }

  @Test
  void aRequestThatIsSentDuringALongReadIsAnswered() throws Exception {
    try (Served served = serve();
        Socket client = served.open(WAITING)) {
      awaitMetric(served, "varve_http_active 1");
      String next = "GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
      client.getOutputStream().write(next.getBytes(UTF_8));
      // By the time that a later client is found to have left, this one was looked at too.
      served.open(WAITING).close();
      awaitMetric(served, "status=\"499\"");
      served.post("/v1/edges", "a b").ok();
      assertThat(Served.finish(client, "").text())
          .contains("\"components\"", "{\"status\":\"ok\"}");
    }
  }

  private static void awaitMetric(Served served, String text) {
    await(() -> served.get("/metrics").text().contains(text));
  }
}
