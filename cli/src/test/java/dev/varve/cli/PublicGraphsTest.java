package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Public graph files as they were downloaded, against the figures that NetworkX gives. */
class PublicGraphsTest {
  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> eachFileGivesEveryFigure() throws IOException {
    Path graphs = Cli.testData("graphs");
    Map<String, Object> files = Cli.json(Files.readString(graphs.resolve("expected.json")));
    assertThat(files).hasSizeGreaterThanOrEqualTo(18);
    return files.entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () -> check(graphs.resolve(file.getKey()), (Map<?, ?>) file.getValue())));
  }

  /** A file is read right, or else refused with the option that settles it, and then read right. */
  @TestFactory
  Stream<DynamicTest> eachAwkwardFileIsReadRightOrRefused() throws IOException {
    Path awkward = Cli.testData("awkward");
    Map<String, Object> files = Cli.json(Files.readString(awkward.resolve("expected.json")));
    assertThat(files).hasSizeGreaterThanOrEqualTo(41);
    return files.entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () ->
                        checkAwkward(awkward.resolve(file.getKey()), (Map<?, ?>) file.getValue())));
  }

  private void checkAwkward(Path file, Map<?, ?> expected) {
    Path store = directory.resolve(file.getFileName());
    if (file.endsWith("r-melt-edgelist.csv")) {
      Cli.run("ingest", directory.resolve("not UTF-8"), file).fails(2, "line 27", "--encoding");
    }
    var first =
        Cli.run(
            "ingest",
            store,
            file,
            words(expected.get("options")),
            file.endsWith("r-melt-edgelist.csv")
                ? List.of("--encoding", "windows-1252")
                : List.of());
    if (expected.containsKey("settledBy") && first.status() != 0) {
      List<String> settling = words(expected.get("settledBy"));
      first.fails(2, settling.getFirst());
      store = directory.resolve("settled " + file.getFileName());
      first = Cli.run("ingest", store, file, settling);
    }
    first.ok();
    Map<String, Object> found =
        new HashMap<>(Cli.json(Cli.run("info", store, "--json").ok().out()));
    assertThat(found.get("directed")).isEqualTo(expected.get("directed"));
    if (expected.get("edgeList") instanceof List<?> edges) {
      assertThat(
              Cli.run("export", store, "--output-format", "jsonl")
                  .ok()
                  .out()
                  .lines()
                  .map(Cli::json)
                  .map(
                      edge -> List.of(edge.get("source").toString(), edge.get("target").toString()))
                  .toArray())
          .containsExactlyInAnyOrder(edges.toArray());
    } else {
      found.put("triangles", finite("triangles", store).getSum() / 3);
      Stream.of("vertices", "edges", "triangles")
          .forEach(name -> assertClose(name, found.get(name), expected.get(name), 0));
    }
  }

  private static List<String> words(Object options) {
    return options == null ? List.of() : List.of(options.toString().split(" "));
  }

  private void check(Path file, Map<?, ?> expected) {
    Path store = directory.resolve(file.getFileName());
    List<String> options =
        Arrays.stream(expected.get("options").toString().split(" "))
            .filter(word -> !word.isEmpty())
            .toList();
    Map<String, String> top =
        Cli.run("ingest", store, file, options, "--run", "pagerank", "--iterations", 20, "--top", 3)
            .values();
    Map<String, Object> found =
        new HashMap<>(Cli.json(Cli.run("info", store, "--json").ok().out()));
    Map<String, Long> sizes =
        Cli.run("run", "components", store).values().values().stream()
            .collect(Collectors.groupingBy(label -> label, Collectors.counting()));
    found.put("components", sizes.size());
    found.put("largestComponent", Collections.max(sizes.values()));
    found.put("triangles", finite("triangles", store).getSum() / 3);
    found.put("maxCore", finite("kcore", store).getMax());
    DoubleSummaryStatistics hops = finite("bfs", store, "--source", expected.get("source"));
    found.put("bfsReached", hops.getCount());
    found.put("bfsHopSum", hops.getSum());
    if (expected.containsKey("weightSum")) {
      found.put(
          "weightSum",
          Cli.run("export", store).rows().stream()
              .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(' '))))
              .sum());
    }
    if (expected.containsKey("ssspSum")) {
      found.put("ssspSum", finite("sssp", store, "--source", expected.get("source")).getSum());
    }
    expected.forEach(
        (name, value) -> {
          switch (name.toString()) {
            case "options", "source" -> {}
            case "directed", "weighted" ->
                assertThat(found.get(name.toString())).as("%s", name).isEqualTo(value);
            case "pagerankAfter20" ->
                ((Map<?, ?>) value)
                    .forEach((key, rank) -> assertClose(key, top.get(key.toString()), rank, 1e-3));
            default ->
                assertClose(
                    name,
                    found.get(name.toString()),
                    value,
                    name.toString().matches("(weight|sssp)Sum") ? 1e-7 : 0);
          }
        });
  }

  private static void assertClose(Object name, Object found, Object expected, double percent) {
    assertThat(found).as("%s", name).isNotNull();
    assertThat(Double.parseDouble(found.toString()))
        .as("%s", name)
        .isCloseTo(Double.parseDouble(expected.toString()), withinPercentage(percent));
  }

  private static DoubleSummaryStatistics finite(Object... args) {
    return Cli.run("run", List.of(args)).values().values().stream()
        .filter(value -> !value.equals("inf"))
        .mapToDouble(Double::parseDouble)
        .summaryStatistics();
  }
}
