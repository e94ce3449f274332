package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.core.Key;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.PageRankDelta;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarmStartTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"true,MEMORY", "false,CHUNKS", "true,CHUNKS"})
  void pageRankFromEarlierRanksEqualsAColdRun(boolean directed, Engine engine) {
    try (Tiers tiers = Shapes.random(new Tiers(directory, directed, false), 2, 500, 2000, 1)) {
      Result previous = tiers.run(new PageRank());
      for (int round = 0; round < 2; round++) {
        Shapes.random(tiers, 3 + round, 600, 100, 2);
        if (round == 1) {
          tiers.merge();
        }
        previous = tiers.run(new PageRank(), from(previous).engine(engine));

        assertThat(previous.summary().warm()).isTrue();
        double error = 0;
        for (Map.Entry<Key, Double> rank : new Twins(tiers.model).pageRank(300, 1e-10).entrySet()) {
          error += Math.abs(previous.get(rank.getKey()).value() - rank.getValue());
        }
        assertThat(error).isLessThan(1e-5);
      }
    }
  }

  @Test
  void ranksThatHaveSettledTakeOneSweep() {
    try (Tiers tiers = Shapes.random(new Tiers(directory, true, false), 2, 500, 2000, 1)) {
      Result cold = tiers.run(new PageRank());
      Result warm = tiers.merge().run(new PageRank(), from(cold));

      assertThat(warm.summary().bytesUsed()).isEqualTo(4 * tiers.stack().edges());
    }
  }

  @ParameterizedTest
  @CsvSource({"true,MEMORY", "false,CHUNKS", "true,CHUNKS"})
  void componentsGrowFromEarlierLabels(boolean directed, Engine engine) {
    Random random = new Random(5);
    try (Tiers tiers = Shapes.random(new Tiers(directory, directed, false), 2, 500, 200, 2)) {
      Result previous = tiers.run(new Components());
      for (int round = 0; round < 4; round++) {
        for (int i = 0; i < 150; i++) {
          tiers.add(random.nextInt(900), random.nextInt(900));
        }
        Tiers grown = round % 2 == 0 ? tiers.snapshot() : tiers.merge();
        previous = grown.run(new Components(), from(previous).engine(engine));

        assertThat(previous.summary().warm()).isTrue();
        new Expectation(new Components(), new Twins(tiers.model).components(), 0).check(previous);
      }
    }
  }

  @Test
  void aRemovalThatAMergeHasErasedStillMakesComponentsStartCold() {
    try (Tiers tiers = new Tiers(directory, true, false)) {
      Result joined = tiers.add(1, 2).add(2, 3).snapshot().run(new Components());
      Result split = tiers.remove(Key.of(2), Key.of(3)).merge().run(new Components(), from(joined));

      assertThat(split.summary().warm()).isFalse();
      assertThat(split.get(Key.of(3)).label()).isEqualTo(Key.of(3));
    }
  }

  @Test
  void aResultThatDoesNotFitIsIgnored() {
    try (Tiers tiers = new Tiers(directory, true, false).add(1, 2).snapshot();
        Tiers other = new Tiers(directory, true, false).add(1, 2).snapshot()) {
      Result closed = tiers.run(new PageRank());
      closed.close();
      for (Result unfit :
          new Result[] {null, closed, other.run(new PageRank()), tiers.run(new PageRankDelta())}) {
        assertThat(tiers.run(new PageRank(), from(unfit)).summary().warm()).isFalse();
      }
      Result fit = tiers.run(new PageRank());
      assertThat(tiers.run(new PageRank(3), from(fit)).summary().warm()).isFalse();
    }
  }

  private static RunOptions from(Result previous) {
    return RunOptions.defaults().startFrom(previous);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.85, 0.95, 0.99})
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void ranksOfSmallCyclicGraphsSettleAtAnyDamping(double damping) {
    PageRank ranks = new PageRank().withDamping(damping);
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      try (Tiers tiers = new Tiers(directory, true, false)) {
        tiers.add(7, 2).add(5, 1).add(6, 4).add(3, 5).add(6, 5).add(6, 7).add(1, 3).add(2, 0);
        Result warm = tiers.snapshot().run(ranks);
        for (int round = 0; round < 4; round++) {
          int vertex = round == 0 ? 7 : round == 1 ? 2 : random.nextInt(8);
          tiers.add(vertex, round < 2 ? vertex : random.nextInt(8)).snapshot();
          warm = tiers.run(ranks, from(warm));
          Result exact = tiers.run(ranks.withTolerance(1e-12));
          assertThat(warm.summary().warm()).isTrue();
          for (long key = 0; key < 8; key++) {
            assertThat(warm.value(key)).isCloseTo(exact.value(key), within(2e-6 / (1 - damping)));
          }
        }
      }
    }
  }
}
