package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.query.catalog.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every reading command and algorithm ends on every kind of store, with enough vertices to be
 * shared among the default threads, and answers the same before and after a snapshot.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LargeReadsTest {
  private static final int VERTICES = 24_000;
  private static final int EVENTS = 60_000;
  private static final long START = 1_704_067_200;
  private static final long SPAN = 28 * 86_400;

  private static final Map<String, String> ARGUMENTS =
      Map.of(
          "earliest",
          "--source v0",
          "latest",
          "--target v0",
          "bfs",
          "--source v0",
          "sssp",
          "--source v0",
          "khop",
          "--source v0 --hops 3",
          "similar",
          "--source v0",
          "path",
          "--source v0 --target v1",
          "betweenness",
          "--source v0",
          "radii",
          "--source v0 --source v1");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"--columns 1,2", "--combine count --window 21d"})
  void aPlainStoreAndOneWithAWindow(String kind) throws IOException {
    readsEverything(kind);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--undirected --combine max",
        "--undirected --combine sum --window all",
        "--columns 1,2 --window 21d --step 1h"
      })
  void theOtherKinds(String kind) throws IOException {
    readsEverything(kind);
  }

  private void readsEverything(String kind) throws IOException {
    Path store = directory.resolve("store");
    Cli.run("ingest", store, events(), List.of(kind.split(" "))).ok();
    List<String> commands = commands(kind.contains("--window"));

    List<Map<String, String>> before =
        commands.stream().map(command -> answer(command, store)).toList();
    Cli.run("snapshot", store).ok();

    assertThat(Cli.run("run", "degree", store).rows()).hasSizeGreaterThan(20_000);
    for (int i = 0; i < commands.size(); i++) {
      String command = commands.get(i);
      Map<String, String> after = answer(command, store);
      assertThat(after.size()).as(command).isEqualTo(before.get(i).size());
      before.get(i).forEach((row, value) -> requireSame(command, row, value, after.get(row)));
    }
  }

  private List<String> commands(boolean keepsTime) {
    List<String> commands = new ArrayList<>();
    for (Catalog algorithm : Catalog.values()) {
      if (!keepsTime && (algorithm == Catalog.EARLIEST || algorithm == Catalog.LATEST)) {
        continue;
      }
      commands.add(
          "run " + algorithm + " STORE " + ARGUMENTS.getOrDefault(algorithm.toString(), ""));
    }
    commands.addAll(
        List.of(
            "info STORE",
            "export STORE",
            "export STORE -o " + directory.resolve("edges.parquet"),
            "neighbors STORE v0 --in",
            "neighbors STORE v0 --hops 2",
            "path STORE v0 v1",
            "verify STORE"));
    if (keepsTime) {
      commands.add("run degree STORE --rolling 7d");
      commands.add("cycles STORE --hops 3 --within 1h");
      commands.add("export STORE --from 2024-01-20 --to 2024-01-25");
    }
    return commands;
  }

  /** Returns the last field of each row, by the fields before it. */
  private static Map<String, String> answer(String command, Path store) {
    List<String> words = List.of(command.replace("STORE", store.toString()).strip().split(" "));
    String out = Cli.run(words).ok().out();
    Map<String, String> rows = new HashMap<>();
    if (command.startsWith("info")) {
      out.lines()
          .filter(line -> line.matches("(vertices|edges) .*"))
          .forEach(line -> rows.put(line, ""));
      assertThat(rows).hasSize(2);
    } else if (command.contains("path")) {
      // Of several shortest paths, any will do.
      rows.put("hops", Long.toString(out.lines().count()));
    } else {
      boolean whole = command.startsWith("export") || command.startsWith("neighbors");
      for (String line : out.lines().toList()) {
        int last = whole ? line.length() : line.lastIndexOf('\t') + 1;
        rows.put(line.substring(0, last), line.substring(last));
      }
    }
    return rows;
  }

  private static void requireSame(String command, String row, String before, String after) {
    if (!before.equals(after)) {
      assertThat(after).as("%s: %s", command, row).isNotNull();
      double share = command.contains("pagerank-delta") ? 0.02 : 1e-4;
      double expected = Double.parseDouble(before);
      assertThat(Double.parseDouble(after))
          .as("%s: %s", command, row)
          .isCloseTo(expected, within(share * expected));
    }
  }

  private Path events() throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("source,target,weight,time\n");
    for (int i = 0; i < EVENTS; i++) {
      int source = random.nextInt(i % 4 == 0 ? 50 : VERTICES);
      int target = random.nextInt(i % 8 == 1 ? 50 : VERTICES);
      rows.append(
          "v%d,v%d,%d,%d\n"
              .formatted(source, target, 1 + random.nextInt(9), START + SPAN * i / EVENTS));
    }
    return Files.writeString(directory.resolve("events.csv"), rows);
  }
}
