package dev.varve.server;

import static dev.varve.server.Served.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Options;
import dev.varve.server.http.RequestLimiter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class OperatingTest {
  @TempDir Path directory;

  @Test
  void aBodyPastTheLimitIsRefusedHoweverItComes() throws IOException {
    try (Served served = new Served(directory, new ServiceOptions().maxBody(1 << 16))) {
      String large = "1 2\n".repeat(1 << 20);
      served.post("/v1/edges", large).refused(413, "65536 bytes");
      var chunked =
          BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large.getBytes(UTF_8)));
      served.send("POST", "/v1/edges", chunked).refused(413, "65536 bytes");
      var packed = BodyPublishers.ofByteArray(WritesTest.gzip(large));
      served.send("POST", "/v1/edges", packed, "Content-Encoding", "gzip").refused(413, "65536");
      String head = "POST /v1/edges HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999\r\n";
      Served.finish(served.open(head + "Expect: 100-continue\r\n\r\n"), "").refused(413, "65536");
      assertThat(served.store.version()).isZero();
      served.post("/v1/edges", "1 2\n".repeat(1 << 14)).ok();
    }
  }

  @Test
  void aCommitPastTheLimitIsRefused() {
    try (Served served =
        new Served(directory, Options.defaults().logSize(1 << 20), new ServiceOptions())) {
      String manyVertices = "%%MatrixMarket matrix coordinate pattern general\n1000000 1000000 0\n";
      served.post("/v1/edges", manyVertices).refused(413, "a commit has at most");
      String longKeys =
          IntStream.range(0, 20_000)
              .mapToObj(i -> "from" + i + " to" + i)
              .collect(Collectors.joining("\n"));
      served.post("/v1/edges", longKeys).refused(413, "a quarter of the log");
      assertThat(served.store.version()).isZero();
    }
  }

  @Test
  void requestsPastTheLimitAreRefusedWhileTheServiceCanStillBeWatched() throws IOException {
    try (Served served = new Served(directory, new ServiceOptions().maxRequests(1))) {
      Socket slow = served.begin("1 2\n");
      served.post("/v1/edges", "5 6").refused(429, "under way");
      served.get("/health").ok();
      Served.finish(slow, "3 4\n").ok();
      served.post("/v1/edges", "5 6").ok();
    }
  }

  @Test
  void requestsShareAMemoryBudget() {
    ServiceOptions options = new ServiceOptions();
    options.requestMemory = 48_000;
    RequestLimiter limiter = new RequestLimiter(options);
    RequestLimiter.Pass first = limiter.pass();
    first.enter();
    first.need(40_000);
    assertThatThrownBy(() -> limiter.pass().need(10_000)).extracting("status").isEqualTo(429);
    first.finish(39_000);
    assertThatThrownBy(() -> limiter.pass().need(10_000)).extracting("status").isEqualTo(429);
    first.close();
    limiter.pass().need(48_000);

    try (Served served = new Served(directory, options)) {
      served.post("/v1/edges", "5 6\n".repeat(1001)).refused(413, "memory");
      served.post("/v1/edges", "5 6\n".repeat(1000)).ok();
    }
  }

  @Test
  void closingFinishesWhatWasAcceptedAndTakesNoMore() throws Exception {
    try (Served served = new Served(directory)) {
      Socket accepted = served.begin("1 2\n");
      Thread closing = Thread.ofPlatform().start(served.service::close);
      await(() -> refusesMore(served));
      assertThat(Served.finish(accepted, "3 4\n").all("updates")).containsExactly("2");
      closing.join();
      assertThat(served.store.version()).isEqualTo(1);
    }
  }

  @Test
  void everyMetricIsVarves() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "1 2\n3 4").ok();
      served.post("/v1/backups", "").refused(409, "--backup-dir");
      String metrics = served.get("/metrics").text();
      assertThat(metrics.lines()).allMatch(line -> line.matches("(# \\w+ )?varve_.*"));
      assertThat(metrics)
          .contains(
              "varve_edges_total 2.0",
              "varve_http_requests_seconds_count{method=\"POST\",route=\"/v1/edges\",status=\"200\"} 1");
    }
  }

  @Test
  void healthFailsOnceTheStoreHasStoppedWriting() throws IOException {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "1 2").ok();
      served.get("/health").ok();
      Files.move(directory.resolve("store"), directory.resolve("unmounted"));
      Files.createFile(directory.resolve("store"));
      assertThat(served.post("/v1/snapshots", "").status()).isEqualTo(500);
      served.get("/health").refused(503, "stopped writing");
      served.post("/v1/edges", "3 4").refused(500, "stopped writing");
      assertThat(served.get("/v1/status").all("failure")).hasSize(1);
    }
  }

  private static boolean refusesMore(Served served) {
    try {
      return served.get("/health").status() == 503;
    } catch (UncheckedIOException notListening) {
      return true;
    }
  }

  @Test
  @Tag("slow")
  @Timeout(120)
  void aBodyThatGoesSilentIsTooSlow() throws IOException {
    try (Served served = new Served(directory)) {
      Served.finish(served.begin("1 2\n"), "").refused(408, "too slowly");
      assertThat(served.store.version()).isZero();
    }
  }
}
