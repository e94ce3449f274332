package dev.varve.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.View;
import dev.varve.core.Combine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class WritesTest {
  @TempDir Path directory;
  private Served served;

  @BeforeEach
  void start() {
    served = new Served(directory);
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void eachRequestIsOneCommitInAnyTextFormat() {
    List<String> bodies =
        List.of(
            "1 2",
            "# a comment\n1\t2\n",
            "target,source\r\n2,1\r\n",
            "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
            "{\"source\": 1, \"target\": \"2\"}\n",
            "[\n {\n  \"source\": 1,\n  \"target\": 2\n }\n]",
            "[[1, 2]]");
    for (String body : bodies) {
      long before = served.store.version();
      assertThat(served.post("/v1/edges", body).ok().get("version").asLong()).isEqualTo(before + 1);
      assertThat(edges()).as(body).containsExactly("1>2");
      served.post("/v1/edges?delete", body).ok();
      assertThat(edges()).as(body).isEmpty();
    }
  }

  @Test
  void verticesAreRemovedByPathByListAndAmongEdges() {
    served.post("/v1/edges", "a/1 hub\nb hub\nc hub\nd hub\ne hub\n").ok();
    served.delete("/v1/vertices/a%2F1?client=me&sequence=1").ok();
    served.post("/v1/edges?format=vertices&delete=true", "b\nnobody\nc\n").ok();
    served
        .post(
            "/v1/edges",
            "{\"op\": \"-\", \"vertex\": \"d\"}\n{\"source\": \"a/1\", \"target\": \"e\"}\n{\"vertex\": 7}")
        .ok();
    assertThat(served.delete("/v1/vertices/a%2F1?client=me&sequence=1").ok().has("duplicate"))
        .isTrue();
    assertThat(edges()).containsExactlyInAnyOrder("e>hub", "a/1>e");
    assertThat(served.get("/v1/info").ok().get("vertices").asInt()).isEqualTo(4);
  }

  @Test
  void addsAndRemovalsKeepTheirOrder() {
    served.post("/v1/edges", "+ a b\n- a b\n- c d\n+ c d\n").ok();
    String json =
        """
        [{"source": "e", "target": "f"}, {"op": "-", "source": "c", "target": "d"}]""";
    served.post("/v1/edges", json, "Content-Type", "application/json").ok();
    assertThat(edges()).containsExactly("e>f");
  }

  @Test
  void parametersAndHeadersSayHowToRead() throws IOException {
    served.post("/v1/edges?columns=3,1&delimiter=%3B", "a;x;b").ok();
    var latin = BodyPublishers.ofString("é è", ISO_8859_1);
    served.send("POST", "/v1/edges", latin, "Content-Type", "text/plain; charset=ISO-8859-1").ok();
    var packed = BodyPublishers.ofByteArray(gzip("g z\n"));
    served.send("POST", "/v1/edges", packed, "Content-Encoding", "gzip").ok();
    assertThat(edges()).containsExactlyInAnyOrder("b>a", "é>è", "g>z");
    assertThat(served.post("/v1/edges", "from to\n").text()).contains("taken as a header");
    served.post("/v1/edges?delte=true", "b a").refused(400, "no parameter 'delte'");
    served.post("/v1/edges", "b a", "Content-Encoding", "br").refused(415, "gzip");
    served.post("/v1/edges", "b a", "Content-Encoding", "gzip").refused(400, "damaged");
  }

  @Test
  void parametersSettleWhatABodyLeavesOpen() {
    served.post("/v1/edges?comments=none", "#a b").ok();
    served.post("/v1/edges?verbatim", "'=1,c").ok();
    assertThat(edges()).containsExactlyInAnyOrder("#a>b", "'=1>c");
    served.post("/v1/edges?delimiter=ab", "a b").refused(400, "punctuation");
    served.post("/v1/edges?both-ways&as-written", "a b").refused(400, "contradict");

    try (Served weighted =
        new Served(
            directory.resolve("weighted"),
            Options.defaults().weighted(true),
            new ServiceOptions())) {
      weighted.post("/v1/edges", "a b 1,234").refused(400, "decimal comma");
      weighted.post("/v1/edges?decimal=comma", "a b 1,234").ok();
      assertThat(weighted.get("/v1/edges?source=a&target=b").all("weight"))
          .containsExactly("1.234");
    }
  }

  @Test
  void aBadRowRejectsTheWholeRequestAndIsNamed() {
    String good = "1 2\n".repeat(100_000);
    served.post("/v1/edges", good + "lonely\n" + good.repeat(8)).refused(400, "line 100001");
    served.post("/v1/edges", "[[1, 2],\n [3]]").refused(400, "line 2");
    served.post("/v1/edges", "1 2 0.5").refused(400, "unweighted");
    assertThat(served.store.version()).isZero();
  }

  @Test
  void aBodyThatIsCutShortCommitsNothing() throws IOException {
    Socket socket = served.begin("1 2\n");
    socket.shutdownOutput();
    assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).contains(" 400 ");
    socket.close();
    assertThat(served.store.version()).isZero();
  }

  @Test
  void aGzipBodyThatIsCutBetweenTwoMembersCommitsNothing() throws IOException {
    byte[] member = gzip("1 2\n");
    String head = "POST /v1/edges HTTP/1.1\r\nHost: localhost\r\nContent-Encoding: gzip\r\n";
    try (Socket socket = served.open(head + "Content-Length: " + 2 * member.length + "\r\n\r\n")) {
      socket.getOutputStream().write(member);
      socket.shutdownOutput();
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).contains(" 400 ");
    }
    assertThat(served.store.version()).isZero();
  }

  @Test
  void aRetryIsAppliedOnceAlsoAfterARestart() {
    served.post("/v1/edges", "a b", "Varve-Client", "feed", "Varve-Sequence", "1").ok();
    served.post("/v1/edges?client=feed&sequence=2", "- a b").ok();
    served.close();
    served = new Served(directory, Options.defaults(), new ServiceOptions());

    var retry = served.post("/v1/edges?client=feed&sequence=1", "a b").ok();
    assertThat(retry.get("duplicate").asBoolean()).isTrue();
    assertThat(served.store.version()).isEqualTo(2);
    assertThat(edges()).isEmpty();
    assertThat(served.get("/v1/clients/feed").all("sequence")).containsExactly("2");

    served.delete("/v1/clients/feed").ok();
    served.post("/v1/edges?client=feed&sequence=1", "a b").ok();
    assertThat(edges()).containsExactly("a>b");
  }

  @Test
  void aRequestOutOfTurnIsRefusedAndARefusedOneKeepsItsNumber() {
    served.post("/v1/edges?client=feed&sequence=2", "c d").refused(409, "the next is 1");
    served.post("/v1/edges?client=feed&sequence=1", "a b\nc").refused(400, "line 2");
    served.post("/v1/edges?client=feed", "a b").refused(400, "sequence");
    served.post("/v1/edges?sequence=1", "a b").refused(400, "client");
    served.post("/v1/edges?client=feed&sequence=1", "a b").ok();
    assertThat(edges()).containsExactly("a>b");
  }

  @Test
  void retriesThatRaceAreAppliedOnce() throws Exception {
    try (var threads = Executors.newFixedThreadPool(8)) {
      for (int sequence = 1; sequence <= 20; sequence++) {
        String path = "/v1/edges?client=feed&sequence=" + sequence;
        Callable<Boolean> send = () -> served.post(path, "1 2").ok().has("duplicate");
        assertThat(threads.invokeAll(Stream.generate(() -> send).limit(8).toList()))
            .filteredOn(answer -> !answer.resultNow())
            .hasSize(1);
      }
    }
    assertThat(served.store.version()).isEqualTo(20);
  }

  static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(UTF_8));
    }
    return packed.toByteArray();
  }

  private List<String> edges() {
    List<String> edges = new ArrayList<>();
    try (View view = served.store.view()) {
      view.forEachEdge((source, target, _) -> edges.add(source + ">" + target));
    }
    return edges;
  }

  @Test
  void aRetryCountsOnceAndRangesAreRead(@TempDir Path own) {
    try (Served timed =
        new Served(
            own,
            Options.defaults().combine(Combine.SUM).window(Duration.ofDays(10)),
            new ServiceOptions())) {
      for (int retry = 0; retry < 2; retry++) {
        timed
            .post(
                "/v1/edges?client=c&sequence=1",
                "src,dst,weight,time\na,b,2,2024-01-01\na,b,3,2024-01-02")
            .ok();
      }
      assertThat(timed.get("/v1/edges?source=a&target=b").ok().get("weight").asDouble())
          .isEqualTo(5);
      assertThat(
              timed
                  .get("/v1/edges?source=a&target=b&from=2024-01-02T01:00+01:00")
                  .ok()
                  .get("weight")
                  .asDouble())
          .isEqualTo(3);
      assertThat(timed.get("/v1/timeline?steps=2").ok().get("events")).hasToString("[1,1]");
      timed.post("/v1/clock?time=2024-01-11", "").ok();
      assertThat(timed.get("/v1/edges?source=a&target=b").ok().get("weight").asDouble())
          .isEqualTo(3);
      timed.get("/v1/info?from=2024-01-01").refused(400, "have expired");
      assertThat(
              timed
                  .post("/v1/edges", "src,dst,weight,time\na,b,1,2023-01-01")
                  .ok()
                  .get("late")
                  .asInt())
          .isOne();
      // A row without a time has that of its request, unless that would empty the window.
      timed.post("/v1/edges", "c d 7").refused(400, "line 1: the event from c to d has no time");
      timed
          .post("/v1/edges", "a b 1 2024-01-11\na b 1 2025-01-11\na b 1 2024-01-11")
          .refused(400, "line 2: the time 2025");
      timed
          .post("/v1/edges?kind=what", "src,dst,what,time\na,b," + "x".repeat(256) + ",2024-01-11")
          .refused(400, "line 2: the kind has 256");
      timed.post("/v1/clock", "").ok();
      timed.post("/v1/edges", "c d 7").ok();
      assertThat(timed.get("/v1/info").ok().get("vertices").asInt()).isEqualTo(2);
      assertThat(timed.get("/v1/edges?source=c&target=d").ok().get("weight").asDouble())
          .isEqualTo(7);
    }
  }
}
