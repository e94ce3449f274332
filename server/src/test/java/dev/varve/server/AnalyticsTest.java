package dev.varve.server;

import static dev.varve.server.Served.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Options;
import dev.varve.core.Key;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import dev.varve.server.results.Jobs;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AnalyticsTest {
  private static final String ENDLESS = "{\"algorithm\": \"pagerank\", \"iterations\": 2000000000}";

  @TempDir Path directory;

  @Test
  void aJobsResultIsReadByPageTopOrVertex() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "a b\nb c\nc d\nz a\n").ok();
      String job = done(served, "{\"algorithm\": \"bfs\", \"source\": \"a\"}");
      served.post("/v1/edges", "a d").ok();
      Map<String, String> hops = new HashMap<>();
      for (String after = ""; after != null; ) {
        JsonNode page = served.get(job + "/result?limit=2" + after).ok();
        assertThat(page.get("version").asInt()).isEqualTo(1);
        for (JsonNode row : page.get("values")) {
          assertThat(hops.put(row.get("vertex").asText(), row.get("value").asText())).isNull();
        }
        after = page.has("next") ? "&after=" + page.get("next").asText() : null;
      }
      assertThat(hops).isEqualTo(Map.of("a", "0", "b", "1", "c", "2", "d", "3", "z", "inf"));
      assertThat(served.get(job + "/result?top=2").all("vertex")).containsExactly("d", "c");
      assertThat(served.get(job + "/result?top=1000").all("vertex")).hasSize(5);
      assertThat(served.get(job + "/result?vertex=b").all("value")).containsExactly("1");
      served.delete(job).ok();
      served.get(job + "/result").refused(404, "no job");
    }
  }

  @Test
  void jobsTakeSnapshotsVectorsAndGiveLabels() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "1 2\n3 2\n4 5\n").ok();
      served.post("/v1/snapshots?name=old", "").ok();
      served.post("/v1/edges", "2 4").ok();
      String groups = done(served, "{\"algorithm\": \"components\", \"at\": \"old\"}");
      assertThat(served.get(groups + "/result?top=5").all("size")).containsExactly("3", "2");
      String sums = done(served, "{\"algorithm\": \"spmv\", \"vector\": {\"1\": 2, \"3\": 0.5}}");
      assertThat(served.get(sums + "/result?vertex=2").all("value")).containsExactly("2.5");
    }
  }

  @Test
  void aWrongJobSaysWhy() {
    try (Served served = new Served(directory)) {
      served.post("/v1/jobs", "{\"algorithm\": \"rank\"}").refused(400, "pagerank");
      served.post("/v1/jobs", "{\"algorithm\": \"bfs\"}").refused(400, "needs a source");
      served.post("/v1/jobs", "{\"algorithm\": \"kcore\", \"hops\": 1}").refused(400, "'hops'");
      served
          .post("/v1/jobs", "{\"algorithm\": \"spmv\", \"vector\": \"x.tsv\"}")
          .refused(400, "object");
      served.post("/v1/jobs", "{\"algorithm\"").refused(400, "not valid JSON");
    }
  }

  @Test
  void aJobThatCannotRunIsRefusedWhenItIsPosted() {
    String table =
        """
        404 | key '7'      | 'bfs', 'source': 7
        404 | key 'z'      | 'path', 'source': 'a', 'target': 'z'
        404 | key 'z'      | 'pagerank', 'source': ['a', 'z']
        404 | key 'z'      | 'spmv', 'vector': {'z': 1}
        404 | monday       | 'kcore', 'at': 'monday'
        400 | time         | 'kcore', 'from': '2024-01-01'
        400 | whole lists  | 'kcore', 'engine': 'external'
        400 | single lists | 'similar', 'source': 'a', 'engine': 'chunks'
        400 | not both     | 'degree', 'direction': 'both'
        400 | top-down     | 'bfs', 'source': 'a', 'top-down': true
        400 | negative     | 'sssp', 'source': 'a'
        400 | negative     | 'leiden', 'use-weights': true
        """;
    try (Served served =
        new Served(directory, Options.defaults().weighted(true), new ServiceOptions())) {
      served.post("/v1/edges", "a b 1\nc d -1").ok();
      for (String row : table.lines().toList()) {
        String[] cells = row.split(" *\\| ", -1);
        served
            .post("/v1/jobs", "{\"algorithm\": " + cells[2].replace('\'', '"') + "}")
            .refused(Integer.parseInt(cells[0]), cells[1]);
      }
      served.get("/v1/path?source=a&target=b&use-weights").refused(400, "negative");
      assertThat(served.get("/v1/jobs").ok().get("jobs")).isEmpty();
    }
  }

  @Test
  void aJobThatFailsSaysWhy() {
    try (Served served =
        new Served(directory, Options.defaults().weighted(true), new ServiceOptions())) {
      served.post("/v1/edges", "a b 1e308\nb c 1e308").ok();
      String job = submit(served, "{\"algorithm\": \"sssp\", \"source\": \"a\"}");
      await(() -> state(served, job).equals("failed"));
      served.get(job + "/result").refused(409, "overflows");
    }
  }

  @Test
  void parametersThatWouldDoNothingAreRefused() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "a b").ok();
      String weighted = "{\"algorithm\": \"degree\", \"use-weights\": true}";
      served.post("/v1/jobs", weighted).refused(400, "has none");
      served.post("/v1/watches", weighted).refused(400, "has none");
      served.get("/v1/path?source=a&target=b&use-weights").refused(400, "has none");
      served.get("/v1/export?verbatim").refused(400, "format=csv");
      served
          .get(done(served, "{\"algorithm\": \"degree\"}") + "/result?verbatim")
          .refused(400, "format=csv");
      served.send("GET", "/v1/info", BodyPublishers.ofString("{}")).refused(400, "no body");
    }
  }

  @Test
  void jobsAreLimitedShowProgressAndCanBeCancelled() {
    try (Served served = new Served(directory, new ServiceOptions().maxJobs(2))) {
      served.post("/v1/edges", "1 2\n2 1\n2 3\n").ok();
      String running = submit(served, ENDLESS);
      String waiting = submit(served, ENDLESS);
      await(() -> served.get(running).ok().get("progress").asDouble() > 0);
      assertThat(served.get("/v1/jobs").all("state")).containsExactly("running", "queued");
      served.post("/v1/jobs", ENDLESS).refused(429, "2 jobs");
      served.get(running + "/result").refused(409, "running");
      assertThat(served.delete(waiting).all("state")).containsExactly("cancelled");
      assertThat(served.delete(running).all("state")).containsExactly("cancelled");
      done(served, "{\"algorithm\": \"kcore\"}");
      submit(served, ENDLESS);
    }
  }

  @Test
  void onlyTheLastJobsAreKept() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "1 2").ok();
      served.post("/v1/snapshots", "").ok();
      String first = done(served, "{\"algorithm\": \"components\"}");
      for (int i = 0; i <= Jobs.KEPT; i++) {
        done(served, "{\"algorithm\": \"components\"}");
      }
      served.get(first).refused(404, "last 16");
    }
  }

  @Test
  void theScheduleOutlivesAFailureAndSkipsRoundsDuringASlowOne() {
    Semaphore started = new Semaphore(0);
    Semaphore leave = new Semaphore(0);
    RunOptions slow =
        RunOptions.defaults()
            .onProgress(
                progress -> {
                  if (progress.done() == 1) {
                    started.release();
                    leave.acquireUninterruptibly();
                  }
                });
    ServiceOptions options =
        new ServiceOptions().every(Duration.ofMillis(1)).run("bfs", new Bfs(Key.of(1)), slow);
    try (Served served = new Served(directory, options)) {
      try {
        served.post("/v1/edges", "8 9").ok();
        await(() -> served.get("/v1/latest").text().contains("no vertex has the key '1'"));
        served.post("/v1/edges", "1 2").ok();
        started.acquireUninterruptibly();
        for (int vertex = 2; vertex < 12; vertex++) {
          served.post("/v1/edges", vertex + " " + (vertex + 1)).ok();
        }
      } finally {
        leave.release(1000);
      }
      await(() -> schedule(served).get("rounds").asInt() >= 2);
      assertThat(schedule(served).get("rounds").asInt()).isEqualTo(2);
      assertThat(schedule(served).get("skipped").asInt()).isPositive();
      assertThat(served.get("/v1/latest?vertex=12&version=12").all("value")).containsExactly("11");
      served.get("/v1/latest?version=2").refused(409, "version 12");
    }
  }

  private static JsonNode schedule(Served served) {
    return served.get("/v1/status").ok().get("schedule");
  }

  private static String submit(Served served, String body) {
    return "/v1/jobs/" + served.post("/v1/jobs", body).all("id").getFirst();
  }

  private static String done(Served served, String body) {
    String job = submit(served, body);
    await(() -> !state(served, job).matches("queued|running"));
    assertThat(served.get(job).text()).contains("\"done\",\"progress\":1.0");
    return job;
  }

  private static String state(Served served, String job) {
    return served.get(job).all("state").getFirst();
  }

  @Test
  void localAlgorithmsAnswerAtOnceAndJobsTakeFractions() {
    try (Served served =
        new Served(directory, Options.defaults().weighted(true), new ServiceOptions())) {
      served.post("/v1/edges", "a b 1\nb c 1\na c 5").ok();
      assertThat(served.get("/v1/path?source=a&target=c&use-weights").all("vertex"))
          .containsExactly("a", "b", "c");
      assertThat(served.get("/v1/path?source=a&target=c").text())
          .contains("ignores the store's weights; use-weights");
      assertThat(served.get("/v1/path?source=c&target=a").ok().get("path")).isEmpty();
      served.get("/v1/path?source=c&target=z").refused(404, "'z'");
      assertThat(served.get("/v1/vertices/a/similar").text())
          .contains("[{\"vertex\":\"b\",\"value\":0.5}]");
      served
          .post("/v1/jobs", "{\"algorithm\": \"pagerank\", \"damping\": 1.5}")
          .refused(400, "damping");
      String job =
          "/v1/jobs/"
              + served
                  .post("/v1/jobs", "{\"algorithm\": \"leiden\", \"resolution\": 0.25}")
                  .ok()
                  .get("id")
                  .asText();
      Served.await(() -> served.get(job).text().contains("done"));
      assertThat(served.get(job).ok().get("modularity").asDouble()).isEqualTo(0.75);
      assertThat(served.get(job + "/result?format=csv&top=1").text())
          .isEqualTo("vertex,value\na,a\n");
      served.get(job + "/result?format=csv&limit=1").refused(400, "whole result");
      served.get("/v1/export?format=mtx").refused(400, "parquet");
    }
  }
}
