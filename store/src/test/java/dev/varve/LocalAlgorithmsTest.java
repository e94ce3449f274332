package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.query.LocalGraph;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.algorithms.Similar;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.StrongComponents;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths and similar vertices, on whatever holds the edges. */
class LocalAlgorithmsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aPathIsAsShortAsASearchOfEverythingFinds(int seed) {
    Random random = new Random(seed);
    Options options = Options.defaults().weighted(true).directed(seed % 2 == 0);
    try (Varve store =
        Varve.open(directory, seed < 4 ? options : options.window(Duration.ofSeconds(10)))) {
      for (int round = 0; round < 8; round++) {
        Batch batch = seed < 4 ? new Batch() : new Batch().at(Instant.ofEpochSecond(3L * round));
        for (int i = 0; i < 60; i++) {
          batch
              .add(random.nextInt(80), random.nextInt(80), random.nextInt(5) / 4.0)
              .remove(random.nextInt(80), random.nextInt(80));
        }
        store.commit(batch.removeVertex(random.nextInt(80)));
        try (View view = round % 3 == 1 ? store.snapshot() : store.view()) {
          List<Key> vertices = new ArrayList<>();
          view.forEachVertex(vertices::add);
          Key from = vertices.get(random.nextInt(vertices.size()));
          checkPaths(view, from, vertices, false);
          checkPaths(view, from, vertices, true);
          checkSimilar(view, from, vertices);
        }
      }
    }
  }

  private static void checkPaths(View view, Key from, List<Key> targets, boolean weighted) {
    try (Result all = view.run(weighted ? new Sssp(from) : new Bfs(from))) {
      for (Key to : targets) {
        ShortestPath search = new ShortestPath(from, to);
        try (Result path = view.run(weighted ? search.usingWeights() : search)) {
          assertThat(path.value(to)).isEqualTo(all.value(to));
          assertThat(path.contains(to)).isEqualTo(Double.isFinite(all.value(to)));
          List<Result.Entry> steps = path.entries(0, Integer.MAX_VALUE);
          for (int i = 0; i < steps.size(); i++) {
            Key at = steps.get(i).vertex();
            assertThat(steps.get(i).value()).isEqualTo(all.value(at));
            assertThat(i == 0 ? at.equals(from) : view.hasEdge(steps.get(i - 1).vertex(), at))
                .isTrue();
            assertThat(at.equals(to)).isEqualTo(i == steps.size() - 1);
          }
        }
      }
    }
  }

  private static void checkSimilar(View view, Key source, List<Key> vertices) {
    List<Key> own = view.neighbors(source, Direction.OUT);
    try (Result similar = view.run(new Similar(source))) {
      for (Key other : vertices) {
        List<Key> theirs = view.neighbors(other, Direction.OUT);
        long shared = other.equals(source) ? 0 : theirs.stream().filter(own::contains).count();
        assertThat(similar.contains(other)).isEqualTo(shared > 0);
        assertThat(similar.value(other))
            .isEqualTo(
                shared == 0 ? 0 : (double) shared / (double) (own.size() + theirs.size() - shared));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPathByWeightIsRefusedJustWhileAnyEdgeIsNegative(boolean keepsTime) {
    Options options = Options.defaults().weighted(true);
    Supplier<Batch> batch = () -> keepsTime ? new Batch().at(Instant.EPOCH) : new Batch();
    Batch roads = batch.get().add("s", "t", 2).add("s", "a", 5).add("b", "c", 5).add("c", "t", 5);
    try (Varve store = Varve.open(directory, keepsTime ? options.windowOfAllTime() : options)) {
      store.commit(roads);
      View before = store.snapshot();
      assertThat(lengthByWeight(before)).isEqualTo(2);
      store.commit(batch.get().add("a", "b", -20));
      assertNegative(store.view());
      assertNegative(store.snapshot());
      assertThat(lengthByWeight(before)).isEqualTo(2);
      store.commit(new Batch().removeVertex("a"));
      assertThat(lengthByWeight(store.view())).isEqualTo(2);
      store.commit(batch.get().add("x", "y", -20));
    }
    try (Varve store = Varve.open(directory)) {
      assertNegative(store.view());
    }
  }

  @Test
  void aRangeMayShowANegativeWeightThatTheWindowOutweighs() {
    Instant later = Instant.EPOCH.plus(Duration.ofDays(3));
    Options options = Options.defaults().combine(Combine.SUM).window(Duration.ofDays(10));
    try (Varve store = Varve.open(directory, options)) {
      store.commit(new Batch().at(Instant.EPOCH).add("x", "y", 30));
      store.commit(new Batch().at(later).add("x", "y", -20).add("s", "t", 2));
      for (View view : List.of(store.view(), store.snapshot())) {
        assertThat(lengthByWeight(view)).isEqualTo(2);
        assertNegative(view.between(later, null));
      }
    }
  }

  private static double lengthByWeight(View view) {
    try (Result path = view.run(new ShortestPath("s", "t").usingWeights())) {
      return path.value("t");
    }
  }

  private static void assertNegative(View view) {
    assertThatThrownBy(() -> lengthByWeight(view))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("negative", "-20");
  }

  @Test
  void theyReadOnlyWhatTheyNeedAndWithinAnyBudget() {
    try (Varve store = Varve.open(directory)) {
      Batch tree = new Batch();
      IntStream.range(2, 1 << 16).forEach(v -> tree.add(v / 2, v));
      store.commit(tree);
      RunOptions tiny = RunOptions.defaults().memory(1);
      try (View view = store.view();
          Result path = view.run(new ShortestPath(Key.of(1), Key.of(40_000)), tiny);
          Result similar = view.run(new Similar(Key.of(9)), tiny)) {
        assertThat(path.size()).isEqualTo(16);
        assertThat(path.summary().bytesUsed()).isLessThan(200);
        assertThat(similar.summary().bytesUsed()).isLessThan(200);
      }
    }
  }

  @Test
  void aWatchedPathFollowsTheGraph() throws InterruptedException {
    try (Varve store = Varve.open(directory)) {
      store.commit(new Batch().add("c", "d").add("b", "c").add("a", "b"));
      try (Watch watch = store.watch(new ShortestPath(Key.of("a"), Key.of("d")));
          Result before = watch.result();
          Result after = watch.await(store.commit(new Batch().add("a", "c")))) {
        assertThat(after.entries(0, 9))
            .extracting(step -> step.vertex().toString())
            .containsExactly("a", "c", "d");
        List<String> changes = new ArrayList<>();
        after
            .changesSince(before)
            .forEach(
                step -> changes.add(step.vertex() + step.text()), gone -> changes.add("-" + gone));
        assertThat(changes).containsExactlyInAnyOrder("c1", "d2", "-b");
      }
    }
  }

  @Test
  void misuseAndBadInputAreRefused() {
    try (Varve store = Varve.open(directory, Options.defaults().weighted(true))) {
      store.commit(new Batch().add(1, 3, 1).add(1, 2, 2).add(2, 3, -5));
      LocalGraph[] kept = new LocalGraph[1];
      try (View view = store.view()) {
        assertThatThrownBy(() -> view.run(new ShortestPath(Key.of(1), Key.of(3)).usingWeights()))
            .hasMessageContaining("negative");
        assertThatThrownBy(() -> view.run(new Similar(Key.of(4))))
            .isInstanceOf(NotFoundException.class);
        view.run(
                graph -> {
                  kept[0] = graph.local();
                  return Values.of(graph.ints());
                })
            .close();
      }
      assertThatIllegalStateException().isThrownBy(() -> kept[0].read(0, Direction.OUT));
    }
  }

  @Tag("slow")
  @Test
  void aPathOfTenMillionVerticesNeedsNoRecursion() {
    int length = 10_000_000;
    try (Varve store = Varve.open(directory)) {
      for (int from = 0; from < length; from += 500_000) {
        Batch batch = new Batch();
        IntStream.range(from, from + 500_000).forEach(v -> batch.add(v, v + 1));
        store.commit(batch);
      }
      store.commit(new Batch().add(length, 1));
      try (Snapshot snapshot = store.snapshot();
          Result strong = snapshot.run(new StrongComponents());
          Result path = snapshot.run(new ShortestPath(Key.of(0), Key.of(length)))) {
        assertThat(strong.value(length)).isEqualTo(length);
        assertThat(strong.value(0)).isEqualTo(1);
        assertThat(path.value(length)).isEqualTo(length);
      }
    }
  }
}
