package dev.varve.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.core.Batch;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Readings, and the tables of events, changes and stretches. */
@Timeout(120)
class EventsTest {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

  @TempDir Path directory;

  private Served serve() {
    return new Served(
        directory,
        Options.defaults().windowOfAllTime(),
        new ServiceOptions().watchFile(directory.resolve("watches.json")));
  }

  private static void add(Served served, int hour, String kind, String source, String target) {
    served.store.commit(
        new Batch().at(START.plus(Duration.ofHours(hour))).kind(kind).add(source, target));
  }

  private Served filled() {
    Served served = serve();
    add(served, 1, "call", "a", "b");
    served.post("/v1/snapshots?name=old", "").ok();
    add(served, 2, "text", "a", "b");
    add(served, 30, "call", "b", "c");
    served.post("/v1/snapshots?name=new", "").ok();
    return served;
  }

  @Test
  void readsAndJobsTakeAReading() {
    try (Served served = filled()) {
      assertThat(served.get("/v1/vertices/a/neighbors?combine=count").all("weight"))
          .containsExactly("2.0");
      assertThat(served.get("/v1/vertices/a/degree?from=-1h").text())
          .contains("\"out\":0,\"in\":0");
      assertThat(served.get("/v1/info?to=2024-01-01T03:30&time-zone=+02:00").text())
          .contains("\"events\":1,\"kinds\":{\"call\":1}");
      assertThat(served.get("/v1/info?events=false").text()).doesNotContain("events");
      assertThat(served.get("/v1/path?source=a&target=c&use-weights&combine=count").all("distance"))
          .containsExactly("0", "2", "3");
      served.get("/v1/path?source=a&target=c&use-weights").refused(400, "weights");
      served.get("/v1/vertices/a/degree?combine=count").refused(400, "combine");
      served.get("/v1/export?kinds=mail").refused(404, "never had");
      String id =
          served
              .post(
                  "/v1/jobs",
                  "{\"algorithm\": \"degree\", \"use-weights\": true, \"combine\": \"count\", \"kinds\": [\"call\", \"text\"]}")
              .all("id")
              .getFirst();
      Served.await(() -> served.get("/v1/jobs/" + id + "/result").status() == 200);
      assertThat(served.get("/v1/jobs/" + id + "/result?vertex=a").all("value"))
          .containsExactly("2");
    }
  }

  @Test
  void eventsAndChangesAreTables() {
    try (Served served = filled()) {
      assertThat(served.get("/v1/events?last=1").text())
          .isEqualTo("op\ttime\tsource\ttarget\tkind\n+\t2024-01-02T06:00:00Z\tb\tc\tcall\n");
      assertThat(
              served
                  .get("/v1/vertices/b/events?direction=in&target=a&kinds=text&format=csv")
                  .text())
          .isEqualTo("op,time,source,target,kind\n+,2024-01-01T02:00:00Z,a,b,text\n");
      served.get("/v1/vertices/nobody/events").refused(404, "nobody");
      served.get("/v1/diff?old=old&new=new").refused(400, "not-for-ingest");
      assertThat(served.get("/v1/diff?old=old&new=new&not-for-ingest&kinds=text&format=csv").text())
          .isEqualTo("op,source,target\n+,a,b\n");
    }
  }

  @Test
  void rollingNamesTheStretchThatIsCutShort() throws IOException {
    try (Served served = filled()) {
      String degree = "/v1/rolling?algorithm=degree&use-weights&combine=count&top=1&format=csv";
      served.get(degree).refused(400, "rolling must be given");
      served.get(degree + "&rolling=1d&kinds=mail").refused(404, "never had");
      served.get(degree + "&rolling=1d&damping=0.5").refused(400, "damping");
      assertThat(served.get(degree + "&rolling=1d").text())
          .isEqualTo("from,vertex,value\n2024-01-01T00:00:00Z,a,2\n2024-01-02T00:00:00Z,b,1\n");
      try (Socket socket =
          served.open(
              "HEAD "
                  + degree
                  + "&rolling=1d HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")) {
        assertThat(socket.getInputStream())
            .asString(StandardCharsets.UTF_8)
            .contains("Varve-Cut-Short: 2024-01-02T00:00:00Z/2024-01-02T06:00:00.000001Z");
      }
    }
  }

  @Test
  void aWatchWaitsForItsKindAndKeepsItsReadingOverARestart() {
    try (Served served = serve()) {
      served
          .post("/v1/watches", "{\"algorithm\": \"degree\", \"from\": \"-1h\"}")
          .refused(400, "from");
      served
          .post(
              "/v1/watches",
              "{\"id\": \"calls\", \"algorithm\": \"degree\", \"use-weights\": true, \"combine\": \"count\", \"kinds\": \"call\"}")
          .ok();
      add(served, 1, "call", "a", "b");
    }
    try (Served served = serve()) {
      add(served, 2, "text", "a", "b");
      add(served, 3, "call", "a", "b");
      assertThat(served.get("/v1/watches/calls/result?await=3&vertex=a").all("value"))
          .containsExactly("2");
    }
  }
}
