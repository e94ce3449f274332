package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Events go in with their times and kinds, and only once. */
class IngestEventsTest {
  private static final List<Event> EVENTS =
      List.of(
          event(true, "2024-03-01T09:00:00Z", "ada", "", 1),
          event(false, "2024-03-01T10:00:00.000001Z", "ada", "delete", 2.5),
          event(false, "2024-03-01T10:00:00.000001Z", "007", "=a, \"b\"", -1),
          event(false, "2024-03-02T10:00:00Z", "ada", "", 3),
          event(true, "2024-03-03T10:00:00Z", "ada", "delete", 1));

  @TempDir Path directory;

  private static Event event(
      boolean removes, String time, String source, String kind, double weight) {
    return new Event(
        removes,
        Instant.parse(time),
        Key.of(source),
        Key.of("bob"),
        Optional.of(kind).filter(name -> !name.isEmpty()),
        weight);
  }

  private Path store() {
    return directory.resolve("store");
  }

  private List<Event> stored() {
    try (VarveReader reader = VarveReader.open(store());
        View view = reader.view()) {
      return view.events(EventQuery.all());
    }
  }

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve("events.csv"), text.replace('~', '\n'));
  }

  /** Returns what a store prints of the events. */
  private Path table(String format) {
    Batch batch = new Batch();
    for (Event event : EVENTS) {
      batch.at(event.time()).kind(event.kind().orElse(""));
      if (event.removes()) {
        batch.remove(event.source(), event.target());
      } else {
        batch.add(event.source(), event.target(), event.weight());
      }
    }
    Path original = directory.resolve("original");
    try (Varve varve = Varve.open(original, Options.defaults().weighted(true).windowOfAllTime())) {
      varve.commit(batch);
    }
    Path file = directory.resolve("events." + format);
    Cli.run("events", original, "-o", file).ok();
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "csv", "jsonl", "parquet"})
  void aTableOfEventsIsReadBackOnce(String format) {
    Path table = table(format);
    Cli.run("ingest", store(), table, "--window", "30d", "--batch", 2).ok();
    Cli.run("ingest", store(), table).ok();
    assertThat(stored()).isEqualTo(EVENTS);
    Cli.run("ingest", directory.resolve("counts"), table, "--window", "all", "--combine", "count")
        .fails(2, "weighs 2.5", "--weight none");
  }

  @Test
  void kindsNeedTimeAndDoNotMakeAKnownFileNew() throws IOException {
    Path rows = file("from,to,time,what~a,b,2024-01-01,x~");
    Cli.run("ingest", store(), rows, "--kind", "what").fails(2, "--kind", "--window");
    Cli.run("ingest", store(), rows, "--kind", "what", "--window", "all").ok();
    Cli.run("ingest", store(), rows).fails(2, "other options");
    assertThat(stored()).singleElement().extracting(Event::kind).isEqualTo(Optional.of("x"));
  }

  @Test
  void aMistypedYearIsMendedOrSkippedAndNothingCountsTwice() throws IOException {
    String rows = "from,to,time,note~a,b,2005-01-01,p~b,c,%s-01-02,q~c,d,2005-01-03,r~";
    Cli.run("ingest", store(), file(rows.formatted(2015)), "--window", "7d")
        .fails(2, "line 3", "2015-01-02", "--on-error skip");
    Cli.run("ingest", store(), file(rows.formatted(2005))).ok();
    assertThat(stored()).hasSize(3);

    Path more =
        Files.move(file(rows.formatted(2015).replace("a,b", "x,y")), directory.resolve("more.csv"));
    for (int batch : new int[] {1, 100}) {
      Cli.run("ingest", store(), more, "--on-error", "skip", "--batch", batch).ok();
      assertThat(stored()).hasSize(5);
    }
  }
}
