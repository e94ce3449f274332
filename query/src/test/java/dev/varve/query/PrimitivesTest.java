package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Graph} offers an algorithm, each beside plain collections. */
class PrimitivesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {0})
  void bucketsGiveEachVertexOnceAtItsLowestPriority(int bits) {
    try (Tiers tiers = Shapes.path(new Tiers(directory, true, false), 20_000)) {
      Random random = new Random(bits);
      tiers
          .run(
              graph -> {
                long[] priority =
                    random
                        .longs(graph.bound(), 0, (1L << bits) + 1)
                        .map(p -> p & -(1L << Math.max(0, bits - 7)))
                        .toArray();
                Buckets buckets = graph.buckets(v -> priority[v]);
                buckets.add(graph.all());
                Set<Integer> left = members(graph.all());
                for (Frontier lowest = buckets.takeLowest();
                    !lowest.isEmpty();
                    lowest = buckets.takeLowest()) {
                  long least = left.stream().mapToLong(v -> priority[v]).min().orElseThrow();
                  Set<Integer> expected =
                      left.stream().filter(v -> priority[v] == least).collect(Collectors.toSet());
                  assertThat(members(lowest)).isEqualTo(expected);
                  left.removeAll(expected);
                  int[] lowered =
                      left.stream()
                          .mapToInt(v -> v)
                          .filter(_ -> random.nextInt(left.size()) < 2)
                          .toArray();
                  Arrays.stream(lowered)
                      .forEach(v -> priority[v] = random.nextLong(least, priority[v]));
                  buckets.add(graph.frontier(lowered));
                }
                assertThat(left).isEmpty();
                return Values.of(graph.ints());
              })
          .close();
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {7, 20, 45, 61})
  void bucketsGiveEachVertexOnceAtItsLowestPriorityInWiderRanges(int bits) {
    bucketsGiveEachVertexOnceAtItsLowestPriority(bits);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
  void everyVertexHearsTheSumOfItsNeighborsOnce(Engine engine) {
    try (Tiers tiers = Shapes.random(new Tiers(directory, true, false), 5, 6000, 30_000, 3)) {
      for (Direction direction : Direction.values()) {
        Algorithm count =
            graph -> {
              FloatColumn ones = graph.floats();
              DoubleColumn heard = graph.doubles();
              graph.vertexMap(graph.all(), v -> ones.set(v, 1));
              graph.sumNeighbors(
                  direction, ones, graph.doubles(), (v, sum) -> heard.add(v, sum + 0.5));
              return Values.of(heard);
            };
        Map<Key, Double> expected = new HashMap<>();
        (direction == Direction.OUT ? tiers.model.out : tiers.model.in)
            .forEach((vertex, list) -> expected.put(vertex, list.size() + 0.5));
        try (Result result = tiers.run(count, RunOptions.defaults().engine(engine))) {
          new Expectation(count, expected, 0).check(result);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void edgesAreLookedUpThroughAllRuns(boolean directed) {
    try (Tiers tiers = Shapes.random(new Tiers(directory, directed, false), 2, 40, 500, 4)) {
      List<Key> keys = List.copyOf(tiers.model.vertices());
      tiers
          .run(
              graph -> {
                int[] numbers = keys.stream().mapToInt(graph::vertex).toArray();
                assertThat(graph.hasEdgeLookup()).isTrue();
                graph.listMap(
                    graph.frontier(numbers[0]),
                    Along.OUT,
                    (_, _, lists) -> {
                      for (int a = 0; a < numbers.length; a++) {
                        for (int b = 0; b < a; b++) {
                          int there =
                              tiers.model.out.get(keys.get(a)).containsKey(keys.get(b)) ? 1 : 0;
                          int back =
                              directed && tiers.model.in.get(keys.get(a)).containsKey(keys.get(b))
                                  ? 1
                                  : 0;
                          assertThat(lists.edgesBetween(numbers[a], numbers[b]))
                              .isEqualTo(there + back);
                        }
                      }
                    });
                return Values.of(graph.ints());
              })
          .close();
    }
  }

  /** The first thread in the hub's list waits there for a second one. */
  @Test
  @Timeout(60)
  void theListOfAHubIsSharedAmongThreads() {
    try (Tiers tiers = Shapes.star(new Tiers(directory, true, true), 50_000)) {
      Set<Thread> scatterers = ConcurrentHashMap.newKeySet();
      Algorithm fromHub =
          graph -> {
            DoubleColumn got = graph.doubles();
            graph.edgeMap(
                graph.frontier(graph.vertex(Key.of(0))),
                new EdgeFunction() {
                  @Override
                  public double scatter(int source, double weight) {
                    scatterers.add(Thread.currentThread());
                    while (scatterers.size() < 2 && !Thread.currentThread().isInterrupted()) {
                      Thread.onSpinWait();
                    }
                    return weight + 1;
                  }

                  @Override
                  public boolean gather(int target, double value) {
                    got.add(target, value);
                    return false;
                  }
                });
            return Values.of(got);
          };
      try (Result result = tiers.run(fromHub, RunOptions.defaults().topDown(true))) {
        assertThat(
                LongStream.rangeClosed(1, 50_000)
                    .allMatch(leaf -> result.value(leaf) == leaf % 7 + 1))
            .isTrue();
      }
    }
  }

  private static Set<Integer> members(Frontier frontier) {
    Set<Integer> members = new HashSet<>();
    frontier.forEach(members::add);
    assertThat(members).hasSize(frontier.size());
    return members;
  }

  /** Many sources share few targets, so the threads meet at each of them. */
  @ParameterizedTest
  @ValueSource(ints = {3000, 200_000})
  void noValueIsLostAndEachTargetWakesOnce(int sources) {
    try (Tiers tiers = new Tiers(directory, true, false)) {
      IntStream.range(0, sources)
          .forEach(i -> tiers.add(100L + i, i % 7).add(100L + i, 7L + i % 5));
      tiers.snapshot();
      Algorithm count =
          graph -> {
            IntColumn got = graph.ints();
            IntColumn out = graph.degrees(Direction.OUT);
            Frontier senders = graph.filter(graph.all(), v -> out.get(v) > 0);
            for (int round = 0; round < 130; round++) {
              Frontier woken =
                  graph.edgeMap(
                      senders,
                      new EdgeFunction() {
                        @Override
                        public double scatter(int source, double weight) {
                          return 1;
                        }

                        @Override
                        public boolean gather(int target, double value) {
                          got.set(target, got.get(target) + (int) value);
                          return true;
                        }
                      });
              assertThat(members(woken)).hasSize(12);
            }
            graph.report("total", graph.sum(graph.all(), got::get));
            return Values.of(got);
          };
      try (Result result = tiers.run(count, RunOptions.defaults().topDown(true).threads(4))) {
        assertThat(result.summary().figures()).containsEntry("total", 2.0 * 130 * sources);
      }
    }
  }
}
