package dev.varve.server;

import static dev.varve.server.Served.escape;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Options;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ReadsTest {
  @TempDir Path directory;
  private Served served;

  @BeforeEach
  void start() {
    ServiceOptions options = new ServiceOptions().backups(directory.resolve("backups"));
    served = new Served(directory, Options.defaults().weighted(true), options);
    served.post("/v1/edges", "a b 0.5\nb c 2\nc d 3\nz a 4\n").ok();
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void pointReadsNameTheirVersion() {
    assertThat(served.get("/v1/vertices/a/neighbors").text())
        .isEqualTo("{\"version\":1,\"total\":1,\"neighbors\":[{\"vertex\":\"b\",\"weight\":0.5}]}");
    assertThat(served.get("/v1/vertices/a/neighbors?direction=in").all("vertex"))
        .containsExactly("z");
    assertThat(served.get("/v1/vertices/d/degree").text()).contains("\"out\":0,\"in\":1");
    assertThat(served.get("/v1/edges?source=b&target=c").text()).contains("true,\"weight\":2.0");
    assertThat(served.get("/v1/edges?source=c&target=b").all("exists")).containsExactly("false");
    assertThat(served.get("/v1/info").text()).contains("\"version\":1,\"vertices\":5,\"edges\":4");
    served.post("/v1/edges", "- a b").ok();
    assertThat(served.get("/v1/info").all("edges")).containsExactly("3");
  }

  @Test
  void khopGivesEachVertexItsDistance() {
    var near = served.get("/v1/vertices/a/khop?hops=2&direction=both");
    assertThat(near.all("vertex")).containsExactly("b", "c", "z");
    assertThat(near.all("hops")).containsExactly("1", "2", "1");
    assertThat(served.get("/v1/vertices/a/khop?hops=99").all("vertex"))
        .containsExactly("b", "c", "d");
  }

  @Test
  void wrongQuestionsAreExplained() throws IOException {
    served.get("/v1/vertices/nobody/neighbors").refused(404, "nobody");
    served.get("/v1/vertices/nobody/khop").refused(404, "nobody");
    served.get("/v1/vertices/a/neighbors?limit=0").refused(400, "from 1 to 100000");
    served.get("/v1/vertices/a/neighbors?after=x").refused(400, "earlier page");
    served.get("/v1/vertices/a/neighbors?direction=up").refused(400, "[out, in]");
    served.get("/v1/vertices/%FF/neighbors").refused(400, "UTF-8");
    served.raw("/v1/edges?source=a&target=%f", "localhost").refused(400, "UTF-8");
    served.get("/v1/edges?source=a").refused(400, "target");
    served.get("/v2/info").refused(404, "no route");
    served.delete("/v1/info").refused(405, "GET");
  }

  @Test
  void keysOfAnyTextWorkInRoutes() {
    List<String> keys =
        List.of(
            "a/b",
            "http://x/y?z=1#f",
            "100%",
            "%2F",
            "a+b",
            "a b",
            "a;b=c",
            "a\\b",
            "..",
            ".",
            "../..",
            "-",
            "",
            "007",
            "tab\there",
            "line\nend",
            "\"'<>",
            "名前",
            "🙂",
            "-9223372036854775808",
            "é".repeat(Limits.MAX_KEY_BYTES / 2),
            "nul\0");
    for (String key : keys) {
      served.store.commit(new Batch().add(key, key));
      String escaped = escape(key);
      if (!key.contains("\0")) {
        String segment = escaped.replace(".", "%2E");
        assertThat(served.get("/v1/vertices/" + segment + "/neighbors").all("vertex"))
            .containsExactly(key);
      }
      assertThat(served.get("/v1/vertices/-/neighbors?key=" + escaped).all("vertex"))
          .containsExactly(key);
      assertThat(served.get("/v1/edges?source=" + escaped + "&target=" + escaped).all("exists"))
          .containsExactly("true");
    }
    assertThat(served.get("/v1/vertices/a+b/neighbors").all("vertex")).containsExactly("a+b");
    assertThat(served.get("/v1/vertices/a;b=c/neighbors").all("vertex")).containsExactly("a;b=c");
  }

  @Test
  void integersAreNumbersWhereEveryClientReadsThemExactly() {
    served.store.commit(new Batch().add(1, (1L << 53) - 1).add(1, 1L << 53));
    assertThat(served.get("/v1/vertices/1/neighbors").text())
        .contains(":9007199254740991,", ":\"9007199254740992\"");
  }

  @Test
  void writesBetweenPagesDisturbNoOtherNeighbour() {
    Batch star = new Batch();
    IntStream.range(0, 250).forEach(i -> star.add(-1, i * 97 % 250));
    served.store.commit(star);
    List<Integer> seen = new ArrayList<>();
    for (String after = ""; after != null; ) {
      JsonNode page = served.get("/v1/vertices/-1/neighbors?limit=50" + after).ok();
      page.findValues("vertex").forEach(vertex -> seen.add(vertex.asInt()));
      served.store.commit(new Batch().remove(-1, seen.getLast()).remove(-1, seen.getLast() - 1));
      after = page.has("next") ? "&after=" + page.get("next").asText() : null;
    }
    assertThat(seen).isEqualTo(IntStream.range(0, 250).boxed().toList());
  }

  @Tag("slow")
  @Test
  void largeAnswersLeaveNoCopyInNativeMemory() {
    Batch star = new Batch();
    IntStream.range(0, 200).forEach(i -> star.add("hub", "k".repeat(60_000) + i));
    served.store.commit(star);
    BufferPoolMXBean direct =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .findFirst()
            .orElseThrow();

    long before = direct.getMemoryUsed();
    assertThat(served.get("/v1/vertices/hub/neighbors").all("vertex")).hasSize(200);
    assertThat(direct.getMemoryUsed() - before).isLessThan(200 * 60_000 / 2);
  }

  @Test
  void snapshotsAreTakenListedReadAndDropped() {
    assertThat(served.post("/v1/snapshots", "").all("version")).containsExactly("1");
    served.post("/v1/snapshots", "{\"name\": \"../one\", \"full\": true}").ok();
    served.post("/v1/edges", "- a b").ok();
    served.post("/v1/snapshots?name=two", "").ok();
    served.post("/v1/snapshots?name=two", "").refused(400, "already");
    assertThat(served.get("/v1/snapshots").all("name")).containsExactly("../one", "two");
    assertThat(served.get("/v1/vertices/a/neighbors?at=../one").all("vertex")).containsExactly("b");
    served.delete("/v1/snapshots/..%2Fone").ok();
    served.get("/v1/info?at=../one").refused(404, "no snapshot");
  }

  @Test
  void aBackupGoesWhereTheOperatorSaid() {
    served.post("/v1/backups", "{\"path\": \"elsewhere\"}").refused(400, "no parameter 'path'");
    String name = served.post("/v1/backups", "").all("name").getFirst();
    try (VarveReader copy = VarveReader.open(directory.resolve("backups").resolve(name));
        View view = copy.view()) {
      assertThat(view.edgeCount()).isEqualTo(4);
    }
  }

  @Test
  void aHubsNeighboursComeHeaviestFirstAndTheTimelineSpansAllEvents(@TempDir Path own) {
    try (Served timed =
        new Served(
            own, Options.defaults().combine(Combine.SUM).windowOfAllTime(), new ServiceOptions())) {
      timed
          .post(
              "/v1/edges?kind=kind",
"""
source,target,weight,time,kind
hub,a,1,2020-01-01,x
hub,ab,7,2020-01-01,x
hub,b,3,2020-01-03,y
hub,b,2,2020-01-03,x
""")
          .ok();
      assertThat(timed.get("/v1/vertices/hub/heaviest?limit=2").text())
          .contains("\"kinds\":[\"x\",\"y\"],\"weight\":5", "\"next\":\"2\"");
      assertThat(timed.get("/v1/vertices/hub/heaviest?after=1").all("vertex"))
          .containsExactly("b", "a");
      assertThat(timed.get("/v1/vertices?prefix=a").text()).contains("[\"a\",\"ab\"]");
      assertThat(timed.get("/v1/timeline?steps=3").text())
          .contains("\"from\":\"2020-01-01T00:00:00Z\",\"stepSeconds\":86400.0,\"events\":[2,0,2]");
      assertThat(timed.get("/v1/timeline?steps=3&kinds=y").text()).contains("[0,0,1]");
      assertThat(timed.get("/v1/vertices/b/neighbors?direction=in&format=csv").text())
          .isEqualTo("vertex,weight\nhub,5\n");
      assertThat(timed.get("/v1/path?source=hub&target=a&format=csv").text().lines())
          .containsExactly("vertex,distance", "hub,0", "a,1");
      assertThat(timed.get("/v1/path?source=hub&target=a&in-time&format=csv").text())
          .endsWith("+,2020-01-01T00:00:00Z,hub,a,x,1\n");
      timed.get("/page/..%2Fopenapi.json").refused(404, "no file");
    }
  }
}
