package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings and the table of events, through the command. */
class EventsTest {
  @TempDir static Path directory;
  private static Path store;

  private static Batch at(Batch batch, String time, String kind) {
    return batch.at(Instant.parse(time)).kind(kind);
  }

  @BeforeAll
  static void fill() {
    store = directory.resolve("store");
    try (Varve varve =
        Varve.open(store, Options.defaults().windowOfAllTime().combine(Combine.SUM))) {
      Batch first = at(new Batch(), "2024-01-31T10:00:00Z", "card").add("a", "b", 5);
      varve.commit(at(first, "2024-01-31T23:30:00.000001Z", "card").add("b", "c", 7));
      varve.snapshot(SnapshotOptions.defaults().name("old")).close();
      Batch second = at(new Batch(), "2024-02-01T08:00:00Z", "=wire, fast").add("a", "b", 100);
      at(second, "2024-02-02T08:00:00Z", "").remove("b", "c");
      varve.commit(at(second, "2024-02-03T08:00:00Z", "").add("d", "a", 1));
      varve.snapshot(SnapshotOptions.defaults().name("new")).close();
    }
  }

  private static Cli.Outcome run(String line, Object... more) {
    return Cli.run(
        Stream.of(line.split(" +")).map(word -> word.equals("STORE") ? store : word).toList(),
        List.of(more));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      export STORE | a b 105; d a 1
      export STORE --to 2024-02-01 | a b 5; b c 7
      export STORE --to 2024-02-01 --time-zone Europe/Paris | a b 5
      export STORE --from=-48h | a b 100; d a 1
      export STORE --from -3d --to=-36h --kinds card | a b 5; b c 7
      export STORE --min-weight 1.5 --max-weight 5 | a b 5
      export STORE --combine count | a b 2; d a 1
      neighbors STORE a --combine max | b 100
      neighbors STORE b --from=-1h |
      neighbors STORE b --from=-1h --hops 2 |
      path STORE d b --use-weights --combine min | d 0; a 1; b 6
      run bfs STORE --source b --from=-1h | b 0; a inf; d inf
      run degree STORE --use-weights --rolling 1mo --top 1 | 2024-01-01T00:00:00Z b 7; 2024-02-01T00:00:00Z a 100
      run degree STORE --use-weights --rolling 1mo --top 1 --time-zone +01:00 | 2023-12-31T23:00:00Z a 5; 2024-01-31T23:00:00Z a 100
      run degree STORE --use-weights --combine count --rolling 1y --top 1 | 2024-01-01T00:00:00Z a 2
      diff STORE old new --not-for-ingest | + a b 105; - b c 7; + d a 1
      diff STORE new old --not-for-ingest --min-weight 2 | + a b 5; + b c 7
      diff STORE old new --not-for-ingest --to 2024-02-02 --combine count | + a b 2
      diff STORE old new --not-for-ingest --from=-1h | - b c 7; + d a 1
      events STORE a --last 1 --kinds card | + 2024-01-31T10:00:00Z a b card 5
      events STORE c --in --target b --at old | + 2024-01-31T23:30:00.000001Z b c card 7
      events STORE a --target d |
      """)
  void readingsGiveTheirGraphs(String line, @Nullable String rows) {
    assertThat(run(line).rows())
        .containsExactlyInAnyOrder(rows == null ? new String[0] : rows.split("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      export STORE --kinds cash | never had
      export STORE --kinds card, | commas between
      export STORE --from=-1mo | before the clock
      export STORE --min-weight NaN | takes a number
      export STORE --from=-1h --time-zone UTC | --time-zone has no use
      neighbors STORE nobody --from=-1h | nobody
      neighbors STORE a --hops 2 --combine min | --combine has no use
      run pagerank STORE --combine count | without --use-weights
      run degree STORE --rolling 1w | 1mo
      run bfs STORE --rolling 1d --source nobody | nobody
      diff STORE old new --not-for-ingest --kinds cash | never had
      events STORE nobody | nobody
      events STORE --in | --in has no use
      events STORE --combine sum | --combine has no use
      ingest STORE - --kinds card | name one with --run
      ingest STORE - --run degree --every commit --from=-1h | --from has no use
      ingest STORE - --run degree --combine max | the rule sum
      """)
  void whatCannotBeAnsweredIsRefused(String line, String words) {
    assertThat(run(line).fails(2, words).out()).isEmpty();
  }

  @Test
  void aKindStaysText() {
    assertThat(run("events STORE --output-format csv --kinds", "=wire\\, fast").rows())
        .containsExactly(
            "+,2024-02-01T08:00:00Z,a,b,\"'=wire, fast\",100", "-,2024-02-02T08:00:00Z,b,c,,");
    assertThat(run("diff STORE old new --not-for-ingest --kinds", "=wire\\, fast").rows())
        .containsExactly("+ a b 100");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "csv", "jsonl", "parquet"})
  void ingestReadsTheEventsBack(String format) {
    Path file = directory.resolve("events." + format);
    Path copy = directory.resolve(format);
    run("events STORE -o", file).ok();
    run("ingest", directory.resolve("timeless-" + format), file)
        .fails(2, "table of events with kinds");
    run("ingest --window all --combine sum", copy, file).ok();
    assertThat(run("events", copy).ok().out())
        .startsWith("op\ttime\tsource\ttarget\tkind\tweight\n")
        .isEqualTo(run("events STORE").out());
  }

  @Test
  void infoCountsEventsByKind() {
    assertThat(Cli.json(run("info STORE --json").ok().out()))
        .containsEntry("events", "5")
        .containsEntry("kinds", Map.of("card", "2", "=wire, fast", "1"));
    assertThat(run("info STORE --at old").ok().out()).contains("events       2", "card: 2");
  }

  @Test
  void aStretchThatIsCutShortIsNamed() throws IOException {
    Path stats = directory.resolve("stats.json");
    assertThat(run("run degree STORE --rolling 1d --to 2024-02-01T12:00 --stats", stats).ok().err())
        .containsOnlyOnce("cut short")
        .contains("from 2024-02-01T00:00:00Z to 2024-02-01T12:00:00Z");
    assertThat(Cli.json(Files.readString(stats)))
        .containsEntry(
            "cutShort",
            List.of(Map.of("from", "2024-02-01T00:00:00Z", "to", "2024-02-01T12:00:00Z")));
    assertThat(run("run degree STORE --rolling 1d --to 2024-02-02").ok().err())
        .doesNotContain("cut short");
  }

  @Test
  void aStoreWithoutTimeTakesOnlyBounds(@TempDir Path plain) {
    Cli.pipe("a b 1\nb c 2\n", "ingest", plain, "-", "--run", "degree", "--from=-1h")
        .fails(2, "--window");
    Cli.pipe("a b 1\nb c 2\n", "ingest", plain, "-", "--weighted").ok();
    assertThat(run("export --min-weight 2", plain).rows()).containsExactly("b c 2");
    run("export --combine sum", plain).fails(2, "keeps no time");
    run("events", plain).fails(2, "keeps no time");
  }

  @Test
  void roundsRunOnTheirReading(@TempDir Path calls) {
    List<Object> degree =
        List.of("ingest", calls, "-", "--window", "all", "--run", "degree", "--top", 1);
    assertThat(Cli.pipe("a b 10\na c 10\nb c 20\n", degree, "--from=-5s").rows())
        .containsExactly("b 1");
    Cli.Outcome counted =
        Cli.pipe(
            "b c 21\nb c 22\n", degree, "--every", "commit", "--use-weights", "--combine", "count");
    assertThat(counted.rows()).endsWith("b 3");
    assertThat(counted.err()).contains("the store keeps its rule, last");
    assertThat(run("run degree --use-weights --combine count --top 1", calls).rows())
        .containsExactly("b 3");
    Cli.Outcome mistyped = Cli.pipe("b c 23\n", degree, "--every", "commit", "--kinds", "cash");
    assertThat(mistyped.status()).isEqualTo(2);
    assertThat(mistyped.err()).contains("never had");
  }
}
