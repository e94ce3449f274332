package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.formats.read.options.TimeOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stores that combine and keep time, through the command. */
class TimeTest {
  @TempDir Path directory;

  private Path store() {
    return directory.resolve("store");
  }

  private Map<String, Object> info(Object... more) {
    return Cli.json(Cli.run("info", store(), "--json", List.of(more)).ok().out());
  }

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve("events.txt"), text.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a,b,2024-03-04T05:06:07Z | | 2024-03-04T05:06:07Z
          a,b,2024-03-04 05:06:07.25+02 | | 2024-03-04T03:06:07.250Z
          a,b,2024-07-04T05:06 | --time-zone Europe/Paris | 2024-07-04T03:06:00Z
          2024/03/04,a,b | | 2024-03-04T00:00:00Z
          a b 1709528767 | | 2024-03-04T05:06:07Z
          a b 1709528767.5 | | 2024-03-04T05:06:07.500Z
          a b 1709528767001 | | 2024-03-04T05:06:07.001Z
          a b 1709528767000001 | | 2024-03-04T05:06:07.000001Z
          a b 1709528767000002999 | | 2024-03-04T05:06:07.000002Z
          a b 1500 | --time-unit ms | 1970-01-01T00:00:01.500Z
          a b -86400 | | 1969-12-31T00:00:00Z
          % asym positive~a b 3 60 | | 1970-01-01T00:01:00Z
          date,from,to~03/04/2024,a,b~25/03/2024,a,b | | 2024-04-03T00:00:00Z
          date,from,to~03/04/2024 1:05 PM,a,b~02/25/2024 1:05 AM,a,b | | 2024-03-04T13:05:00Z
          from,to,date,time~a,b,03.04.2024,10:30 | | 2024-04-03T10:30:00Z
          from,to,sent~a,b,"Mon, 4 Mar 2024 05:06:07 GMT" | | 2024-03-04T05:06:07Z
          from,to,x~a,b,04h03d24 | --time x --time-format %dh%md%y | 2024-03-04T00:00:00Z
          {"src": "a", "dst": "b", "createdAt": "2024-03-04"} | | 2024-03-04T00:00:00Z
          {"op": "c", "before": null, "after": {"src": "a", "dst": "b"}, "ts_ms": 1709528767001} | | 2024-03-04T05:06:07.001Z
          """)
  void timesAreReadAsPeopleWriteThem(String rows, String options, String clock) throws IOException {
    Cli.run(
            "ingest",
            store(),
            file(rows),
            "--window",
            "all",
            options == null ? List.of() : List.of(options.split(" ")))
        .ok();
    assertThat(info()).containsEntry("clock", clock).containsEntry("edges", "1");
    assertThat(Cli.run("neighbors", store(), "a").rows())
        .singleElement()
        .asString()
        .startsWith("b");
  }

  @Test
  void aDateThatOnlyALateRowSettlesIsRead() throws IOException {
    Cli.run(
            "ingest",
            store(),
            file("from,to,date~" + "a,b,03/04/2024~".repeat(5000) + "a,b,13/01/2024"),
            "--window",
            "all")
        .ok();
    assertThat(info()).containsEntry("clock", "2024-04-03T00:00:00Z");
  }

  @Test
  void aBadTimeIsNamedWithItsPlace() throws IOException {
    Cli.run("ingest", store(), file("from,to,time~a,b,2024-01-01~b,c,2024-02-30"), "--window", "1d")
        .fails(2, "line 3", "2024-02-30");
    Cli.run("ingest", store(), file("from,to,time~c,d,2999-01-01"))
        .fails(2, "line 2", "ahead of this machine");
    Cli.run("ingest", store(), file("from,to~c,d")).fails(2, "--time COLUMN|now");
    assertThat(info()).containsEntry("edges", "1");
  }

  @Test
  void theWindowMovesAndLateEventsAreCounted() throws IOException {
    Path stats = directory.resolve("stats.json");
    Cli.run(
            "ingest",
            store(),
            file("a b 1 0~a b 2 5~c d 4 7~a b 8 14~e f 1 4~c d 16 6"),
            "--combine",
            "sum",
            "--window",
            "10s",
            "--stats",
            stats)
        .ok();
    assertThat(Cli.json(Files.readString(stats))).containsEntry("late", "1");
    assertThat(info())
        .containsAllEntriesOf(
            Map.of("combine", "sum", "window", "10s", "step", "1s", "vertices", "4"));
    assertThat(Cli.run("export", store()).rows()).containsExactly("a b 10", "c d 20");
    assertThat(Cli.run("export", store(), "--from", 7, "--to", 14).rows()).containsExactly("c d 4");
    assertThat(
            Cli.run("run", "degree", store(), "--use-weights", "--rolling", "5s", "--top", 1)
                .rows())
        .containsExactly("1970-01-01T00:00:05Z c 20", "1970-01-01T00:00:10Z a 8");
    Cli.run("export", store(), "--from", 4).fails(2, "have expired");
    assertThat(Cli.run("export", store(), "--from", 7.5).rows()).containsExactly("a b 8");
  }

  @Test
  void aRuleOrWindowThatDiffersIsRefused() throws IOException {
    Path rows = file("a b 1");
    Cli.run("ingest", store(), rows, "--window", "1h", "--step", "7m").fails(2, "does not divide");
    Cli.run("ingest", store(), rows, "--time", "3").fails(2, "--window");
    Cli.run("ingest", store(), rows, "--window", "1h", "--step", "10m", "--combine", "count").ok();
    Cli.run("ingest", store(), rows, "--window", "60m", "--again").ok();
    Cli.run("ingest", store(), rows, "--window", "2h").fails(2, "1h in steps of 10m");
    Cli.run("ingest", store(), rows, "--combine", "max").fails(2, "the rule count");
    assertThat(Cli.run("export", store()).rows()).containsExactly("a b 2");
  }

  @Test
  void resumingCountsEachRowOnce() throws IOException {
    String rows = "a b 2 1700000000~".repeat(1000);
    Cli.run(
            "ingest",
            store(),
            file(rows + "a~" + rows),
            "--combine",
            "sum",
            "--window",
            "all",
            "--batch",
            300)
        .fails(2, "--resume");
    for (int again = 0; again < 2; again++) {
      Cli.run("ingest", store(), file(rows + "a b 2 1700000000~" + rows), "--resume").ok();
      assertThat(Cli.run("export", store()).rows()).containsExactly("a b 4002");
    }
  }

  @Test
  @Timeout(60)
  void theClockMovesWhileTheStreamIsIdle() throws Exception {
    try (Varve store =
            Varve.open(
                store(),
                Options.defaults().window(Duration.ofMillis(200)).step(Duration.ofMillis(100)));
        IdleClock _ =
            new IdleClock(
                store, TimeOptions.NONE.with("now", null, null, null), Assertions::fail)) {
      store.commit(new Batch().at(Instant.now()).add(1, 2));
      for (boolean there = true; there; Thread.sleep(20)) {
        try (View view = store.view()) {
          there = view.contains(Key.of(1));
        }
      }
    }
    assertThat(info()).containsEntry("edges", "0").containsEntry("vertices", "0");
  }

  @Tag("slow")
  @Test
  void theFlightsByWeekAgreeWithDuckDb() throws SQLException {
    Path flights = Cli.testData("large").resolve("flights-3m.parquet");
    Cli.run("ingest", store(), flights, "--combine", "count", "--window", "all").ok();
    List<String> found =
        Cli.run(
                "run",
                "degree",
                store(),
                "--use-weights",
                "--rolling",
                "7d",
                "--from",
                "2001-01-01",
                "--to",
                "2001-06-25")
            .rows();
    List<String> expected =
        DuckDb.rows(
            "SELECT strftime(date_trunc('week', date), '%Y-%m-%dT00:00:00Z ') || origin || ' ' ||"
                + " count(*) FROM '"
                + flights
                + "' WHERE date < '2001-06-25' GROUP BY date_trunc('week', date), origin");
    assertThat(found.stream().filter(row -> !row.endsWith(" 0")).sorted().toList())
        .hasSizeGreaterThan(5000)
        .isEqualTo(expected.stream().sorted().toList());
  }
}
