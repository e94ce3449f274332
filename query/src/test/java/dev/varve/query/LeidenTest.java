package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.varve.core.Key;
import dev.varve.query.algorithms.Leiden;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeidenTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void communitiesAreConnectedAndHaveTheModularityThatIsReported(int seed) {
    boolean weighted = seed % 4 < 2;
    double resolution = List.of(1.0, 0.5, 3.0).get(seed % 3);
    try (Tiers tiers =
            Shapes.random(
                new Tiers(directory, seed % 2 == 0, weighted),
                seed,
                400,
                300 + 200 * seed,
                1 + seed % 3);
        Result result =
            tiers.run(new Leiden().usingWeights().withSeed(seed).withResolution(resolution))) {
      Map<Key, Key> labels = labels(result);
      Twins twins = new Twins(tiers.model);
      assertThat(modularity(result))
          .isCloseTo(twins.modularity(labels, resolution), within(1e-9))
          .isGreaterThan(twins.modularity(twins.greedyMoves(resolution), resolution));
      Set<Key> reached = new HashSet<>();
      for (Key label : Set.copyOf(labels.values())) {
        reached.addAll(
            twins
                .hops(
                    label,
                    v ->
                        tiers.model.around(v).stream()
                            .filter(u -> labels.get(u).equals(label))
                            .collect(Collectors.toSet()))
                .keySet());
      }
      assertThat(reached).isEqualTo(tiers.model.vertices());
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6, 7})
  void communitiesAreConnectedAndHaveTheModularityThatIsReportedOnLargerGraphs(int seed) {
    communitiesAreConnectedAndHaveTheModularityThatIsReported(seed);
  }

  @Test
  void aSeedDecidesTheAnswerWhateverTheOrderEngineAndThreads() {
    Algorithm leiden = new Leiden().usingWeights().withSeed(7);
    try (Tiers tiers = Shapes.random(new Tiers(directory, true, true), 3, 3000, 20_000, 3);
        Result stacked = tiers.run(leiden, RunOptions.defaults().engine(Engine.CHUNKS).threads(1));
        Result merged = tiers.merge().run(leiden);
        Result other = tiers.run(new Leiden().usingWeights().withSeed(8))) {
      assertThat(labels(merged)).isEqualTo(labels(stacked)).isNotEqualTo(labels(other));
    }
  }

  @Test
  void aRingOfCliquesFallsIntoThem() {
    try (Tiers tiers = new Tiers(directory, false, false)) {
      for (int v = 0; v < 60; v++) {
        for (int u = v - v % 6; u < v; u++) {
          tiers.add(u, v);
        }
      }
      IntStream.range(0, 10).forEach(clique -> tiers.add(6 * clique + 5, (6 * clique + 6) % 60));
      try (Result cliques = tiers.snapshot().run(new Leiden());
          Result whole = tiers.run(new Leiden().withResolution(0))) {
        labels(cliques)
            .forEach(
                (vertex, label) ->
                    assertThat(label).isEqualTo(Key.of(((Key.Int) vertex).value() / 6 * 6)));
        assertThat(whole.value(0)).isEqualTo(60);
      }
    }
  }

  @Test
  void weightsOfZeroAreNoEdgesAndNegativeOnesAreRefused() {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      try (Result result =
          tiers.add(Key.of(1), Key.of(2), 0).snapshot().run(new Leiden().usingWeights())) {
        assertThat(result.value(1)).isEqualTo(1);
        assertThat(modularity(result)).isZero();
      }
      tiers.add(Key.of(2), Key.of(3), -1).snapshot();
      assertThatThrownBy(() -> tiers.run(new Leiden().usingWeights()))
          .hasMessageContaining("negative");
    }
  }

  @Test
  void aRefusalNamesABudgetWithRoomForTheCopies() {
    try (Tiers tiers = Shapes.path(new Tiers(directory, true, false), 5000)) {
      RunOptions lean = tiers.leanest(new Leiden(), Engine.MEMORY);
      assertThat(lean.memory().orElseThrow()).isGreaterThan(5000 * (96 + 56));
      tiers.run(new Leiden(), lean).close();
    }
  }

  private static double modularity(Result result) {
    return result.summary().figures().get(Leiden.MODULARITY);
  }

  private static Map<Key, Key> labels(Result result) {
    Map<Key, Key> labels = new HashMap<>();
    result.forEach(entry -> labels.put(entry.vertex(), entry.label()));
    return labels;
  }
}
