package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** LDBC's example graphs against its reference output. */
class GraphalyticsTest {
  @TempDir Path store;

  @ParameterizedTest
  @CsvSource({
    "directed, BFS, bfs --source 1",
    "directed, SSSP, sssp --source 1",
    "directed, PR, pagerank --iterations 2",
    "directed, WCC, components",
    "directed, CDLP, communities --iterations 2",
    "directed, LCC, clustering",
    "undirected, BFS, bfs --source 2",
    "undirected, SSSP, sssp --source 2",
    "undirected, PR, pagerank --iterations 2",
    "undirected, WCC, components",
    "undirected, CDLP, communities --iterations 2",
    "undirected, LCC, clustering"
  })
  void theOutputIsTheReference(String kind, String name, String command) throws IOException {
    String graph = Cli.testData("graphalytics").resolve("example-" + kind).toString();
    List<String> direction = kind.equals("directed") ? List.of() : List.of("--undirected");
    Cli.run("ingest", store, graph + ".e", "--vertices", graph + ".v", direction).ok();
    Map<String, String> found = Cli.run("run", List.of(command.split(" ", -1)), store).values();
    Map<String, String> expected = new HashMap<>();
    for (String line : Files.readAllLines(Path.of(graph + "-" + name))) {
      String[] fields = line.split(" ", -1);
      expected.put(fields[0], fields[1].replaceFirst("(?i)infinity|" + Long.MAX_VALUE, "inf"));
    }
    assertThat(found.keySet()).isEqualTo(expected.keySet());
    switch (name) {
      case "WCC" -> assertThat(partition(found)).isEqualTo(partition(expected));
      case "BFS", "CDLP" -> assertThat(found).isEqualTo(expected);
      default ->
          expected.forEach(
              (vertex, value) ->
                  assertThat(number(found.get(vertex)))
                      .isCloseTo(number(value), withinPercentage(0.01)));
    }
  }

  private static double number(String text) {
    return text.equals("inf") ? -1 : Double.parseDouble(text);
  }

  private static Set<Set<String>> partition(Map<String, String> labels) {
    return Set.copyOf(
        labels.keySet().stream()
            .collect(Collectors.groupingBy(labels::get, Collectors.toSet()))
            .values());
  }
}
