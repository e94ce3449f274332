package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.core.Batch;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Components;
import dev.varve.server.results.ChangeEvents;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class WatchesTest {
  private static final String HOPS =
      "{\"id\": \"hops\", \"algorithm\": \"bfs\", \"source\": \"a\"}";

  @TempDir Path directory;

  /** A client of a stream of events. */
  private static final class Follower implements AutoCloseable {
    private final BufferedReader lines;
    String id;

    Follower(Served served, String path, String lastId) throws IOException {
      URLConnection connection = URI.create(served.url + path).toURL().openConnection();
      if (lastId != null) {
        connection.setRequestProperty("Last-Event-ID", lastId);
      }
      lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
      assertThat(connection.getContentType()).isEqualTo("text/event-stream");
    }

    /** Returns the next event's data with single quotes, or null at the end. */
    String next() throws IOException {
      for (String line; (line = lines.readLine()) != null; ) {
        if (line.startsWith("id: ")) {
          id = line.substring(4);
        } else if (line.startsWith("data: ")) {
          return line.substring(6).replace('"', '\'');
        }
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  private Served serve(Options settings) {
    return new Served(
        directory,
        settings,
        new ServiceOptions().maxRequests(1).watchFile(directory.resolve("watches.json")));
  }

  @Test
  void aWatchIsCreatedReadAndDroppedAndComesBackAfterARestart() {
    try (Served served = serve(Options.defaults())) {
      served.post("/v1/watches", HOPS).ok();
      served.post("/v1/watches", HOPS).refused(409, "already");
      served.post("/v1/watches", "{\"algorithm\": \"bfs\"}").refused(400, "needs a source");
      served
          .post("/v1/watches", "{\"algorithm\": \"kcore\", \"at\": \"1\"}")
          .refused(400, "no parameter 'at'");
      served
          .post("/v1/watches", "{\"algorithm\": \"kcore\", \"id\": \"a/b\"}")
          .refused(400, "letters");
      served
          .delete(
              "/v1/watches/"
                  + served
                      .post("/v1/watches", "{\"algorithm\": \"kcore\"}")
                      .ok()
                      .get("id")
                      .asText())
          .ok();
      served
          .post("/v1/watches", "{\"algorithm\": \"kcore\", \"engine\": \"external\"}")
          .refused(400, "whole lists");
      served
          .post("/v1/watches", "{\"algorithm\": \"khop\", \"source\": \"a\"}")
          .refused(404, "'a'");
      served.post("/v1/clock", "").refused(400, "no clock");
      served.post("/v1/edges", "a b\nb c").ok();
      assertThat(served.get("/v1/watches/hops/result?await=1&vertex=c").all("value"))
          .containsExactly("2");
      assertThat(served.get("/metrics").text()).contains("varve_watch_lag{watch=\"hops\"} 0");
    }
    try (Served served = serve(Options.defaults())) {
      assertThat(served.get("/v1/watches").all("id")).containsExactly("hops");
      served.post("/v1/edges", "c d").ok();
      assertThat(served.get("/v1/watches/hops/result?await=2&top=2").all("vertex"))
          .containsExactly("d", "c");
      assertThat(served.get("/v1/status").ok().at("/watches/0/latest/values/0/vertex").asText())
          .isEqualTo("d");
      served.get("/v1/watches/hops/result?version=7").refused(409, "version 2");
      served.delete("/v1/watches/hops").ok();
      served.get("/v1/watches/hops/result").refused(404, "no watch");
    }
  }

  @Test
  void changesResumeAfterAnEventOfTheSameWatch() throws IOException {
    try (Served served = serve(Options.defaults())) {
      served.post("/v1/edges", "a b\nb c").ok();
      served.post("/v1/watches", HOPS).ok();
      String start;
      String second;
      try (Follower first = new Follower(served, "/v1/watches/hops/changes", null)) {
        assertThat(first.next())
            .isEqualTo(
                "{'version':1,'whole':true,'values':[{'vertex':'a','value':0},{'vertex':'b','value':1},{'vertex':'c','value':2}]}");
        start = first.id;
        served.post("/v1/edges", "a c").ok();
        assertThat(first.next())
            .isEqualTo("{'version':2,'whole':false,'values':[{'vertex':'c','value':1}]}");
        second = first.id;
      }
      served.delete("/v1/vertices/b").ok();
      served.post("/v1/edges", "d a").ok();
      served.get("/v1/watches/hops/result?await=4").ok();
      String last;
      try (Follower again =
              new Follower(served, "/v1/watches/hops/changes?after=" + start, second);
          Follower byQuery =
              new Follower(served, "/v1/watches/hops/changes?after=" + second, null);
          Follower lost = new Follower(served, "/v1/watches/hops/changes?after=2", null)) {
        assertThat(again.next())
            .isEqualTo(byQuery.next())
            .isEqualTo(
                "{'version':4,'whole':false,'values':[{'vertex':'b','value':null},{'vertex':'d','value':'inf'}]}");
        assertThat(lost.next()).contains("'whole':true", "'a'");
        last = again.id;
        served.delete("/v1/watches/hops").ok();
        assertThat(again.next()).contains("dropped");
        assertThat(again.next()).isNull();
      }
      served.post("/v1/watches", "{\"id\": \"hops\", \"algorithm\": \"degree\"}").ok();
      String finished = served.get("/v1/watches/hops/result").ok().get("finished").asText();
      try (Follower ofTheOther = new Follower(served, "/v1/watches/hops/changes", last)) {
        assertThat(ofTheOther.next()).startsWith("{'version':4,'whole':true");
      }
      assertThat(served.get("/v1/watches/hops/result").all("finished")).containsExactly(finished);
    }
  }

  @Test
  void anIdFromAnEarlierServiceGivesTheWholeResult() throws IOException {
    String id = null;
    for (Algorithm algorithm : List.of(new Bfs("a"), new Components())) {
      ServiceOptions options =
          new ServiceOptions()
              .every(Duration.ofMillis(10))
              .run("any", algorithm, RunOptions.defaults());
      try (Served served = new Served(directory, options)) {
        served.post("/v1/edges?client=once&sequence=1", "a b").ok();
        // Another follower makes the service keep the result of this version.
        try (Follower other = new Follower(served, "/v1/latest/changes", null)) {
          String whole = other.next();
          try (Follower resumed = new Follower(served, "/v1/latest/changes", id)) {
            assertThat(resumed.next()).isEqualTo(whole).startsWith("{'version':1,'whole':true");
            id = resumed.id;
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/v1/latest", "/v1/watches/w/result"})
  void pagesOfAChangingResultHaveEachLastingVertexOnce(String route) {
    ServiceOptions options =
        new ServiceOptions()
            .every(Duration.ofMillis(10))
            .run("components", new Components(), RunOptions.defaults());
    try (Served served = new Served(directory, options)) {
      List<String> keys =
          IntStream.range(0, 30).mapToObj(i -> i % 2 == 0 ? "v" + i : "" + i).toList();
      served.post("/v1/edges?format=vertices", String.join("\n", keys)).ok();
      served.post("/v1/watches", "{\"id\": \"w\", \"algorithm\": \"degree\"}").ok();
      List<String> seen = new ArrayList<>();
      for (String after = ""; after != null; ) {
        JsonNode page = served.get(route + "?limit=7&await=" + served.store.version() + after).ok();
        seen.addAll(page.findValuesAsText("vertex"));
        served.delete("/v1/vertices/" + seen.getLast()).ok();
        served.store.snapshot(SnapshotOptions.defaults().full(true)).close();
        after = page.has("next") ? "&after=" + page.get("next").asText() : null;
      }
      assertThat(seen).containsExactlyInAnyOrderElementsOf(keys);
    }
  }

  @Test
  void aFailureIsToldAndTheWatchGoesOn() throws IOException {
    try (Served served = serve(Options.defaults().weighted(true))) {
      served.post("/v1/watches", HOPS.replace("bfs", "sssp")).ok();
      try (Follower follower = new Follower(served, "/v1/watches/hops/changes", null)) {
        assertThat(follower.next()).contains("'values':[]");
        served.post("/v1/edges", "a b -1").ok();
        assertThat(follower.next()).contains("negative");
        served.get("/v1/watches/hops/result").refused(409, "negative");
        served.post("/v1/edges", "a b 2").ok();
        assertThat(follower.next()).contains("{'vertex':'b','value':2}");
      }
    }
  }

  @Test
  void longKeysMakeNoLongEvents() throws Exception {
    try (Served served = serve(Options.defaults())) {
      Batch batch = new Batch();
      for (int i = 0; i < 30; i++) {
        batch.addVertex(i + "é".repeat(30_000));
      }
      served.store.commit(batch);
      served.post("/v1/watches", "{\"algorithm\": \"degree\", \"id\": \"d\"}");
      served.get("/v1/watches/d/result?await=1&top=1").ok();
      try (Follower follower = new Follower(served, "/v1/watches/d/changes", null)) {
        String first = follower.next();
        assertThat(first).endsWith("'more':true}").hasSizeLessThan(1_200_000);
        assertThat((first + follower.next()).split("'vertex'", -1)).hasSize(31);
        assertThat(Long.parseLong(follower.id)).isPositive();
      }
    }
  }

  @Test
  void aScheduleIsFollowedInPartsUntilTheServiceStops() throws IOException {
    Follower follower;
    try (Served served =
        new Served(
            directory,
            new ServiceOptions()
                .every(Duration.ofMillis(10))
                .run("components", new Components(), RunOptions.defaults()))) {
      long[] ids = LongStream.rangeClosed(0, ChangeEvents.VALUES_PER_EVENT).toArray();
      served.store.commit(new Batch().addAll(ids, ids));
      follower = new Follower(served, "/v1/latest/changes", null);
      assertThat(follower.next()).startsWith("{'version':1,'whole':true").endsWith("'more':true}");
      assertThat(follower.id).isEqualTo("-1");
      String part = follower.id;
      assertThat(follower.next())
          .isEqualTo("{'version':1,'whole':false,'values':[{'vertex':10000,'value':10000}]}");
      String first = follower.id;
      try (Follower cut = new Follower(served, "/v1/latest/changes?after=" + first, part)) {
        assertThat(cut.next()).startsWith("{'version':1,'whole':true");
      }
      served.post("/v1/edges", "3 4").ok();
      String joined = "{'version':2,'whole':false,'values':[{'vertex':4,'value':3}]}";
      assertThat(follower.next()).isEqualTo(joined);
      try (Follower resumed = new Follower(served, "/v1/latest/changes", first)) {
        assertThat(resumed.next()).isEqualTo(joined);
      }
    }
    assertThat(follower.next()).isNull();
  }

  @Test
  void aWatchThatNoLongerFitsStaysListedWithTheReason() {
    try (Served served = serve(Options.defaults())) {
      long[] ids = LongStream.range(0, 250_000).toArray();
      served.store.commit(new Batch().addAll(ids, ids));
      served.post("/v1/watches", "{\"id\": \"ranks\", \"algorithm\": \"pagerank\"}").ok();
    }
    try (Served served = serve(Options.defaults().memory(16 << 20))) {
      assertThat(served.get("/v1/watches/ranks").all("error"))
          .singleElement()
          .asString()
          .contains("at least 23m");
      served.post("/v1/watches", "{\"algorithm\": \"pagerank\"}").refused(413, "at least 23m");
    }
  }

  @Test
  void aClientThatFollowsCyclesMissesNoneAcrossARestart() throws IOException {
    String route = "/v1/watches/rings/changes";
    String id;
    String first;
    try (Served served = serve(Options.defaults().window(Duration.ofHours(1)))) {
      served
          .post("/v1/watches", "{\"id\": \"rings\", \"algorithm\": \"cycles\"}")
          .refused(400, "hops");
      served
          .post("/v1/watches", "{\"id\": \"rings\", \"algorithm\": \"cycles\", \"hops\": 3}")
          .ok();
      try (Follower follower = new Follower(served, route, null)) {
        assertThat(follower.next()).isEqualTo("{'version':0}");
        served
            .post(
                "/v1/edges", "a b 2024-05-31T12:00Z\nc a 2024-05-31T12:20Z\nb c 2024-05-31T12:10Z")
            .ok();
        first = follower.next();
        assertThat(first).containsSubsequence("'source':'a'", "'source':'b'", "'source':'c'");
        id = follower.id;
      }
      served.post("/v1/edges", "b a 2024-05-31T12:30Z").ok();
      assertThat(served.get("/v1/watches/rings/result?await=2").all("total")).containsExactly("2");
      try (Follower follower = new Follower(served, route, id)) {
        assertThat(follower.next()).contains("'version':2", "12:30:00Z");
        assertThat(follower.next()).isEqualTo("{'version':2}");
      }
    }
    try (Served served = serve(Options.defaults());
        Follower follower = new Follower(served, route, id)) {
      assertThat(follower.next()).isEqualTo(first.replace("'version':1", "'version':2"));
      assertThat(follower.next()).contains("12:30:00Z");
      assertThat(follower.next()).isEqualTo("{'version':2}");
      served.delete("/v1/watches/rings").ok();
      assertThat(follower.next()).contains("dropped");
    }
  }

  @Test
  void questionsInTimeAreAnswered() {
    try (Served served = serve(Options.defaults().windowOfAllTime())) {
      served
          .post(
              "/v1/edges",
"""
a b 1970-01-01T00:01Z
b c 1970-01-01T00:01Z
b a 1970-01-01T00:02Z
b a 1970-01-01T00:03Z
""")
          .ok();
      assertThat(served.get("/v1/vertices/a/earliest").all("value")).containsExactly("-inf", "60");
      assertThat(served.get("/v1/vertices/c/latest?ties").all("vertex"))
          .containsExactly("c", "b", "a");
      assertThat(served.get("/v1/path?source=a&target=c&in-time&ties").all("target"))
          .containsExactly("b", "c");
      served.get("/v1/path?source=a&target=c&ties").refused(400, "in-time");
      assertThat(served.get("/v1/cycles?hops=2").text().lines()).hasSize(5);
      assertThat(served.get("/v1/cycles?hops=2&limit=1").text().lines()).hasSize(3);
      served.get("/v1/cycles?hops=2&through=z").refused(404, "z");
      assertThat(
              served
                  .post(
                      "/v1/events/newest?last=1&format=csv",
                      "vertex,time\nz,2000-01-01\nb,2999-01-01")
                  .text()
                  .lines())
          .containsExactly("row,op,time,source,target", "2,+,1970-01-01T00:03:00Z,b,a");
      assertThat(served.post("/v1/degrees", "{\"vertices\": [\"b\", 7]}").text())
          .contains("{\"vertex\":\"b\",\"out\":2,\"in\":1},{\"vertex\":7,\"exists\":false}");
      served.post("/v1/watches", "{\"id\": \"d\", \"algorithm\": \"degree\", \"above\": 1.5}").ok();
      assertThat(served.get("/v1/watches/d/result?await=1").all("vertex")).containsExactly("b");
    }
  }
}
