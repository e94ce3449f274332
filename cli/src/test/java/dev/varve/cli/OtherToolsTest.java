package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Public files of events, and small ones that follow other tools' specifications. */
class OtherToolsTest {
  @TempDir Path directory;

  private static Stream<DynamicTest> each(String folder, BiConsumer<Path, Map<?, ?>> check)
      throws IOException {
    Path files = Cli.testData(folder);
    return Cli.json(Files.readString(files.resolve("expected.json"))).entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () -> check.accept(files.resolve(file.getKey()), (Map<?, ?>) file.getValue())));
  }

  @TestFactory
  Stream<DynamicTest> eachFileOfEventsIsReadRightOrAskedAbout() throws IOException {
    return each(
        "events",
        (file, expected) -> {
          for (List<?> options : List.of((List<?>) expected.get("options"), List.of())) {
            Path store = directory.resolve(options.size() + "-" + file.getFileName());
            var ingest =
                Cli.run("ingest", store, file, "--window", "all", "--combine", "count", options);
            if (ingest.status() != 0
                && options.isEmpty()
                && !expected.get("today").equals("right")) {
              ingest.fails(2, "Fill in and run: varve ingest", "\n  1  ");
              continue;
            }
            ingest.ok();
            assertThat(Cli.json(Cli.run("info", store, "--json").ok().out()))
                .containsEntry("events", expected.get("events"))
                .containsEntry("edges", expected.get("pairs"))
                .containsEntry("vertices", expected.get("vertices"))
                .hasEntrySatisfying(
                    "clock", clock -> assertThat(expected.get("clock")).isIn("null", clock));
            assertThat(Cli.run("export", store).rows())
                .anyMatch(
                    row ->
                        row.startsWith(String.join(" ", Cli.words(expected.get("first"))) + " "));
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> eachFileIsReadAsItsSpecificationSays() throws IOException {
    return each(
        "outside",
        (file, expected) -> {
          Path store = directory.resolve(file.getFileName());
          var ingest = Cli.run("ingest", store, file, expected.get("options"));
          if (ingest.status() != 0 && expected.containsKey("mayRefuse")) {
            ingest.fails(2, file.toString());
            return;
          }
          ingest.ok();
          assertThat(Cli.run("export", store).rows())
              .containsExactlyInAnyOrderElementsOf(
                  ((List<?>) expected.get("edges"))
                      .stream().map(edge -> String.join(" ", Cli.words(edge))).toList());
          if (expected.containsKey("clock")) {
            assertThat(Cli.json(Cli.run("info", store, "--json").ok().out()))
                .containsEntry("clock", expected.get("clock"));
          }
        });
  }

  @Test
  void aRefusalShowsTheColumnsAndACommandToFillIn() {
    Path store = directory.resolve("store");
    String rows = "bank,payer,payee\n7,1,2\n7,2,3\n";
    assertThat(Cli.pipe(rows, "ingest", store, "-").fails(2, "line 1").err().lines().skip(1))
        .containsExactly(
            "  1     2      3",
            "  bank  payer  payee",
            "  7     1      2",
            "  7     2      3",
            "Fill in and run: varve ingest " + store + " - --columns SOURCE,TARGET");
    Cli.pipe(rows, "ingest", store, "-", "--columns", "2,3").ok();
    assertThat(Cli.run("export", store).rows()).containsExactlyInAnyOrder("1 2", "2 3");
  }

  @Test
  void aStoreRemembersItsTwoSides() {
    Path store = directory.resolve("store");
    Cli.pipe("1 1\n", "ingest", store, "-", "--bipartite").ok();
    Cli.pipe("2 1\n", "ingest", store, "-").ok();
    Cli.pipe("L3 R1\n", "ingest", store, "-").fails(2, "--no-bipartite");
    Cli.pipe("L3 R1\n", "ingest", store, "-", "--no-bipartite").ok();
    assertThat(Cli.run("export", store).rows())
        .containsExactlyInAnyOrder("L1 R1", "L2 R1", "L3 R1");
  }
}
