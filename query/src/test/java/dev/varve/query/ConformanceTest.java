package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.query.algorithms.Betweenness;
import dev.varve.query.algorithms.Communities;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.Spmv;
import dev.varve.query.algorithms.Sssp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every algorithm, on every engine that supports it, equals its serial twin. */
class ConformanceTest {
  /**
   * Compressed lists are added up in one way in the order by degree, and in another in any other.
   */
  private static final List<BaseFormat> FORMATS =
      List.of(
          BaseFormat.DEFAULT,
          new BaseFormat(Order.DEGREE, true),
          new BaseFormat(Order.LOCALITY, true));

  @TempDir Path directory;
  private int made;

  static IntStream moreSeeds() {
    return IntStream.range(4, 12);
  }

  @Test
  void noRunsAtAll() {
    conforms(true, true, tiers -> {});
  }

  @Test
  void everyVertexRemoved() {
    conforms(true, false, tiers -> tiers.add(1, 1).snapshot().removeVertex(Key.of(1)).snapshot());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneVertexWithAndWithoutALoop(boolean directed) {
    conforms(directed, true, tiers -> tiers.addVertex(Key.of("alone")).snapshot());
    conforms(directed, true, tiers -> tiers.add(7, 7).snapshot());
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongPath(boolean directed) {
    conforms(directed, directed, tiers -> Shapes.path(tiers, 600));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStar(boolean directed) {
    conforms(directed, !directed, tiers -> Shapes.star(tiers, 2000));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMeshWithSomeDiagonals(boolean directed) {
    conforms(directed, true, tiers -> Shapes.mesh(tiers, 18));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void smallRandomStacks(int seed) {
    conforms(
        seed % 2 == 0,
        seed % 4 < 2,
        tiers -> Shapes.random(tiers, seed, 45, 20 + 30 * seed, 1 + seed % 3));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("moreSeeds")
  void smallRandomStacksOnMoreSeeds(int seed) {
    smallRandomStacks(seed);
  }

  @Test
  void shortestPathsOverWeightsOfEveryMagnitude() {
    try (Tiers tiers = new Tiers(directory, true, true)) {
      Random random = new Random(5);
      for (int i = 0; i < 400; i++) {
        double weight = i % 9 == 0 ? 0 : Math.pow(10, random.nextInt(-300, 300));
        tiers.add(
            Key.of(i < 100 ? i : random.nextInt(100)),
            Key.of(i < 100 ? i + 1 : random.nextInt(100)),
            weight);
      }
      tiers.snapshot();
      check(
          tiers,
          List.of(new Expectation(new Sssp(0), new Twins(tiers.model).sssp(Key.of(0)), 1e-12)));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void betweennessByWeightsThatOftenTie(boolean directed) {
    try (Tiers tiers = new Tiers(directory, directed, true)) {
      Random random = new Random(2);
      for (int i = 1; i <= 120; i++) {
        tiers.add(Key.of(random.nextInt(40)), Key.of(random.nextInt(40)), 1 + random.nextInt(3));
        if (i % 60 == 0) {
          tiers.snapshot();
        }
      }
      check(
          tiers,
          List.of(
              new Expectation(
                  new Betweenness().usingWeights(),
                  new Twins(tiers.model).weightedBetweenness(),
                  1e-12)));
    }
  }

  @Tag("slow")
  @Test
  void aStackWithSeveralChunksAndPartitions() {
    conforms(true, true, tiers -> Shapes.random(tiers, 4, 2500, 16_000, 3));
  }

  @Tag("slow")
  @Test
  void aStackLargeEnoughForThreadsAndEviction() {
    conforms(false, false, tiers -> Shapes.random(tiers, 3, 5000, 50_000, 3));
  }

  @Tag("slow")
  @Test
  void thePoolOfThreadsReadsLikeTheRing() {
    System.setProperty("varve.uring", "false");
    try {
      aStackWithSeveralChunksAndPartitions();
    } finally {
      System.clearProperty("varve.uring");
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @FieldSource("FORMATS")
  void aSuperVertexThatLosesEdges(BaseFormat format) {
    try (Tiers tiers = new Tiers(directory, false, true)) {
      tiers.format = format;
      Shapes.star(tiers, 470_000);
      tiers.remove(Key.of(0), Key.of(200_000)).add(Key.of(0), Key.of(469_000), 0.25).snapshot();
      Twins twins = new Twins(tiers.model);
      check(
          tiers,
          List.of(
              new Expectation(new Spmv(), twins.spmv(v -> 1.0), 1e-12),
              new Expectation(new PageRank(2), twins.pageRank(2, 0), 1e-6),
              new Expectation(new Communities(1), twins.communities(1), 0),
              new Expectation(new Components(), twins.components(), 0)));
    }
  }

  private void conforms(boolean directed, boolean weighted, Consumer<Tiers> build) {
    List<Expectation> expected = null;
    for (BaseFormat format : FORMATS) {
      try (Tiers tiers =
          new Tiers(
              Files.createDirectory(directory.resolve("tiers" + made++)), directed, weighted)) {
        tiers.format = format;
        build.accept(tiers);
        expected = expected != null ? expected : Expectation.all(tiers.model);
        check(tiers, expected);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void check(Tiers tiers, List<Expectation> expectations) {
    for (Expectation expectation : expectations) {
      for (RunOptions options : ways(tiers, expectation.algorithm())) {
        try (Result result = tiers.run(expectation.algorithm(), options)) {
          assertThat(result.summary().engine()).isEqualTo(options.engine());
          expectation.check(result);
        }
      }
    }
    assertThat(tiers.scratch).isEmptyDirectory();
  }

  /** Each engine gets the least budget that it asks for, and chunks also gets a little more. */
  private static List<RunOptions> ways(Tiers tiers, Algorithm algorithm) {
    RunOptions memory = RunOptions.defaults().engine(Engine.MEMORY);
    RunOptions chunks = tiers.leanest(algorithm, Engine.CHUNKS);
    RunOptions buffered = chunks.memory(chunks.memory().orElseThrow() + (400 << 10));
    List<RunOptions> ways = new ArrayList<>(List.of(memory, chunks, buffered));
    if (!algorithm.needs().lists()) {
      ways.addAll(
          List.of(
              memory.topDown(true),
              buffered.topDown(true),
              tiers.leanest(algorithm, Engine.EXTERNAL)));
    }
    return ways;
  }
}
