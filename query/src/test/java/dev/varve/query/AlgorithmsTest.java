package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.query.algorithms.Betweenness;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Radii;
import dev.varve.query.algorithms.Spmv;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the twins cannot show: refusals, samples, and numbers at the edge of their range. */
class AlgorithmsTest {
  @TempDir Path directory;

  @Test
  void anUnknownOrRemovedSourceIsNamed() {
    try (Tiers tiers = new Tiers(directory, true, false)) {
      tiers.add(1, 2).snapshot().removeVertex(Key.of(2)).snapshot();
      Key gone = Key.of(2);
      for (Algorithm algorithm :
          List.of(
              new Bfs(2),
              new Sssp("2"),
              Betweenness.from(gone),
              Radii.from(List.of(gone)),
              new Spmv(Map.of(gone, 1.0)))) {
        assertThatThrownBy(() -> tiers.run(algorithm))
            .isInstanceOf(NotFoundException.class)
            .hasMessage("no vertex has the key '2'");
      }
    }
  }

  @Test
  void aNegativeWeightIsRefusedEvenOutOfReachButNotOnceItIsGone() {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      tiers.add(1, 2).add(Key.of(3), Key.of(4), -0.5).snapshot();
      assertThatThrownBy(() -> tiers.run(new Sssp(1)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("negative weights")
          .hasMessageContaining("-0.5");
      tiers.add(Key.of(3), Key.of(4), 0.5).snapshot();
      assertThat(tiers.run(new Sssp(3)).value(4)).isEqualTo(0.5);
    }
  }

  @Test
  void weightsOfAnySizeGiveExactDistances() {
    for (double[] weights :
        new double[][] {{0, -0.0, 0}, {1e-320, 0, 1e-320}, {1e308, 1e-9, 5e307}}) {
      try (Tiers tiers = new Tiers(directory, true, true)) {
        for (int i = 0; i < weights.length; i++) {
          tiers.add(Key.of(i), Key.of(i + 1), weights[i]);
        }
        assertThat(tiers.snapshot().run(new Sssp(0)).value(3))
            .isEqualTo(0.0 + weights[0] + weights[1] + weights[2]);
      }
    }
  }

  @Test
  void betweennessSurvivesMorePathsThanADoubleCanCount() {
    int diamonds = 1200;
    try (Tiers tiers = new Tiers(directory, true, false)) {
      for (long i = 0; i < 3L * diamonds; i += 3) {
        tiers.add(i, i + 1).add(i, i + 2).add(i + 1, i + 3).add(i + 2, i + 3);
        // A single path runs beside the diamonds.
        tiers.add(-i, -i - 1).add(-i - 1, -i - 3);
      }
      Result result = tiers.snapshot().run(Betweenness.from(Key.of(0)));

      for (long i : new long[] {1, 500, 1100}) {
        double beyond = 3.0 * (diamonds - i);
        assertThat(result.value(3 * i)).isCloseTo(beyond, withinPercentage(1e-7));
        assertThat(result.value(3 * i - 1)).isCloseTo((beyond + 1) / 2, withinPercentage(1e-7));
        assertThat(result.value(-3 * i)).isCloseTo(beyond * 2 / 3, withinPercentage(1e-7));
      }
    }
  }

  @Test
  void aSampleEstimatesBetweennessAndIgnoresTheOrderOfRanks() {
    try (Tiers tiers = Shapes.random(new Tiers(directory, false, false), 1, 300, 2000, 2)) {
      Result.Entry hub = tiers.run(new Betweenness()).top(1).getFirst();
      double estimate = tiers.run(Betweenness.sampled(150, 7)).get(hub.vertex()).value();

      assertThat(estimate).isNotEqualTo(hub.value()).isCloseTo(hub.value(), withinPercentage(25));
      assertThat(tiers.merge().run(Betweenness.sampled(150, 7)).get(hub.vertex()).value())
          .isCloseTo(estimate, withinPercentage(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"EARLIEST", "LATEST"})
  void everyNameThatNeedsNoTimeRunsAndReportsThatItIsDone(Catalog entry) {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      Algorithm algorithm =
          Catalog.named(entry.toString())
              .create(new Parameters().source(Key.of(1)).target(Key.of(2)));
      Progress[] last = new Progress[1];
      Result result =
          tiers
              .add(1, 2)
              .snapshot()
              .run(algorithm, RunOptions.defaults().onProgress(p -> last[0] = p));

      assertThat(result.size()).isEqualTo(2);
      assertThat(last[0]).isEqualTo(new Progress(result.summary().rounds(), 1));
    }
  }

  @Test
  void theCatalogueSaysWhatIsWrong() {
    Parameters tooMany = new Parameters().sources(Collections.nCopies(65, Key.of(1)));
    assertThatThrownBy(() -> Catalog.named("rank")).hasMessageContaining("pagerank-delta");
    assertThatThrownBy(() -> Catalog.BFS.create(new Parameters()))
        .hasMessageContaining("needs a source");
    assertThatThrownBy(() -> Catalog.SSSP.create(tooMany)).hasMessageContaining("one source");
    assertThatThrownBy(() -> Catalog.RADII.create(tooMany)).hasMessageContaining("1 to 64");
    assertThatThrownBy(() -> Catalog.RADII.create(tooMany.samples(1)))
        .hasMessageContaining("not both");
    assertThatThrownBy(() -> Catalog.PAGERANK.create(new Parameters().iterations(-1)))
        .hasMessage("iterations must be 0 or more, not -1");
  }

  @Test
  void aDistanceThatOverflowsIsRefusedAndNotCalledUnreachable() {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      tiers.add(Key.of(0), Key.of(1), 1e308).add(Key.of(1), Key.of(2), 1e308).add(3, 0).snapshot();
      assertThatThrownBy(() -> tiers.run(new Sssp(0)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("overflows");

      Result shorter = tiers.add(Key.of(0), Key.of(2), 5).snapshot().run(new Sssp(0));
      assertThat(shorter.value(2)).isEqualTo(5);
      assertThat(shorter.value(3)).isInfinite();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 7})
  void pageRankDeltaGivesTheRanksAfterThatManyRounds(int rounds) {
    try (Tiers tiers = Shapes.random(new Tiers(directory, true, false), 1, 300, 2000, 2)) {
      Algorithm delta = Catalog.PAGERANK_DELTA.create(new Parameters().iterations(rounds));
      new Expectation(delta, new Twins(tiers.model).pageRank(rounds, 0), 1e-6)
          .check(tiers.run(delta));
    }
  }
}
