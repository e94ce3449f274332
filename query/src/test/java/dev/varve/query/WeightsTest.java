package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.query.algorithms.Betweenness;
import dev.varve.query.algorithms.PageRank;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights that are awkward for doubles. */
class WeightsTest {
  private static final Algorithm BETWEENNESS = new Betweenness().usingWeights();

  @TempDir Path directory;

  private Tiers graph(boolean directed, String edges, int seed) {
    List<String> rows = new ArrayList<>(List.of(edges.split(", ")));
    Collections.shuffle(rows, new Random(seed));
    Tiers tiers = new Tiers(directory, directed, true);
    for (String row : rows) {
      String[] cells = row.split(" ", -1);
      tiers.add(
          Key.of(cells[0]),
          Key.of(cells[1]),
          cells[2].equals("third") ? 1.0 / 3 : Double.parseDouble(cells[2]));
    }
    return tiers.snapshot(Order.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a b third, b c third, c d third, a d 1            | 0 1.5 1.5 0
      a b 0.1, b c 0.2, a c 0.3, c d 1                  | 0 1 2 0
      a b 1, b c 1e-23, c d 1                           | 0 2 2 0
      a b 1, a c 1, b c 1e-23, c d 1                    | 0 0 2 0
      a b 1e-23, b c 1e-23, a c 2e-23, c d 1            | 0 1 2 0
      e a 1e-23, a b 0.1, b c 0.2, a c 0.3, c d 1       | 3 2 3 0
      a b 2, b c 3, a c 5, c d 1e9                      | 0 1 2 0
      """)
  void pathsTieUpToRoundingInEveryOrderOfEdges(String edges, String expected) {
    for (int seed = 0; seed < 6; seed++) {
      try (Tiers tiers = graph(false, edges, seed);
          Result result = tiers.run(BETWEENNESS)) {
        assertThat(
                Stream.of("a", "b", "c", "d")
                    .map(v -> result.get(Key.of(v)).text())
                    .collect(Collectors.joining(" ")))
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a b 1, b c 0                      | above 0
      a b 1, b c -1                     | above 0
      a b 1e308, b c 1e308              | overflows
      a b 1, b c 1e-23, c d 1e-50       | three sizes
      """)
  void betweennessRefusesWhatHasNoShortestPaths(String edges, String reason) {
    try (Tiers tiers = graph(false, edges, 0)) {
      assertThatThrownBy(() -> tiers.run(BETWEENNESS))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(reason);
    }
  }

  @Test
  void moreShortestPathsThanADoubleCountsAreSharedEvenly() {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      for (int v = 0; v < 3 * 1200; v += 3) {
        tiers.add(v, v + 1).add(v, v + 2).add(v + 1, v + 3).add(v + 2, v + 3);
      }
      try (Result result = tiers.snapshot().run(Betweenness.from(Key.of(0)).usingWeights())) {
        assertThat(result.value(3598)).isEqualTo(0.5);
        assertThat(result.value(3)).isEqualTo(3597);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"e0", "e-19", "e-60", "e19", "e300"})
  void theScaleOfWeightsDoesNotChangePageRank(String scale) {
    try (Tiers tiers =
            graph(true, "a b 1?, a c 3?, b c 2?, c a 1?, c d 0, d a 0".replace("?", scale), 0);
        Result result = tiers.run(new PageRank(30).usingWeights())) {
      new Expectation(
              new PageRank(),
              new Twins(tiers.model).pageRank(30, 0, 0.85, true, tiers.model.vertices()),
              1e-6)
          .check(result);
    }
  }
}
