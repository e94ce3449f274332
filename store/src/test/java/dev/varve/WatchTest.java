package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.TooLargeException;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.Spmv;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.Triangles;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Watches beside cold runs. */
@Timeout(300)
class WatchTest {
  private static final Key SOURCE = Key.of(1);

  @TempDir Path path;
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  private static List<Algorithm> algorithms(Key source) {
    return List.of(
        new Bfs(source),
        new Sssp(source),
        new Components(),
        new PageRank(),
        new PageRank().usingWeights(),
        new PageRank().usingWeights().withSources(List.of(source)),
        new Degree(Direction.IN),
        new Degree(Direction.OUT).usingWeights(),
        new Triangles(),
        new Spmv(),
        new KCore());
  }

  /** The graphs are so sparse that bridges, splits and cycles of no weight come all the time. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void eachVersionEqualsAColdRun(int seed) throws InterruptedException {
    Random random = new Random(seed);
    boolean timed = seed % 4 == 3;
    Options options =
        Options.defaults()
            .medium(Medium.MEMORY)
            .directed(seed % 3 != 0)
            .weighted(true)
            .combine(seed % 5 == 2 ? Combine.SUM : Combine.LAST);
    Config config = Config.of(timed ? options.window(Duration.ofSeconds(10)) : options);
    config.reclaimBytes = seed % 2;
    int keys = seed % 2 == 0 ? 25 : 120;
    int followed = 0;
    try (Store store = Store.open(path, config)) {
      List<Algorithm> algorithms = algorithms(SOURCE);
      List<Watch> watches = new ArrayList<>();
      List<long[]> edges = new ArrayList<>();
      for (int round = 0; round < 200; round++) {
        for (int commits = random.nextInt(8) == 0 ? 3 : 1; commits > 0; commits--) {
          store.commit(batch(random, keys, edges, timed ? round / 5 : -1));
        }
        if (round % 37 == 5) {
          store.snapshot().close();
        }
        if (round == (seed < 6 ? 0 : 50)) {
          algorithms.forEach(algorithm -> watches.add(store.watch(algorithm)));
        }
        try (View view = store.view()) {
          for (int i = 0; i < watches.size(); i++) {
            Watch watch = watches.get(i);
            if (algorithms.get(i) instanceof PageRank ranks
                && !ranks.sources().isEmpty()
                && !view.contains(SOURCE)) {
              assertThatThrownBy(() -> watch.await(view.version()))
                  .isInstanceOf(NotFoundException.class);
              continue;
            }
            try (Result standing = watch.await(view.version())) {
              assertEqualsColdRun(standing, view, algorithms.get(i));
              followed += standing.summary().warm() ? 1 : 0;
            }
          }
        }
      }
    }
    assertThat(followed).as("rounds that were no full run").isGreaterThan(900);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 5, 6, 7, 8, 9, 10, 11})
  void eachVersionEqualsAColdRunOnMoreSeeds(int seed) throws InterruptedException {
    eachVersionEqualsAColdRun(seed);
  }

  private static Batch batch(Random random, int keys, List<long[]> edges, int second) {
    Batch batch = new Batch();
    for (int left = 1 + random.nextInt(6); left > 0; left--) {
      int choice = random.nextInt(100);
      if (choice < 3) {
        batch.removeVertex(random.nextInt(random.nextBoolean() ? 3 : keys));
      } else if (choice < 5) {
        batch.addVertex(random.nextInt(keys));
      } else if (choice < (edges.size() > keys * 3 / 2 ? 65 : 25) && !edges.isEmpty()) {
        long[] edge =
            edges.remove(random.nextInt(4) == 0 ? edges.size() - 1 : random.nextInt(edges.size()));
        batch.remove(edge[0], edge[1]);
      } else {
        long[] edge =
            choice > 85 && !edges.isEmpty()
                ? edges.get(random.nextInt(edges.size()))
                : new long[] {
                  random.nextInt(random.nextInt(5) == 0 ? 3 : keys), random.nextInt(keys)
                };
        edges.add(edge);
        (second < 0
                ? batch
                : batch.at(
                    Instant.ofEpochSecond(
                        second - (random.nextInt(5) == 0 ? random.nextInt(13) : 0))))
            .add(edge[0], edge[1], random.nextInt(4) / 2.0);
      }
    }
    return batch;
  }

  private static void assertEqualsColdRun(Result standing, View view, Algorithm algorithm) {
    Map<Key, Result.Entry> found = entries(standing);
    if ((algorithm instanceof Bfs || algorithm instanceof Sssp) && !view.contains(SOURCE)) {
      assertThat(found.values())
          .hasSize((int) view.vertexCount())
          .allMatch(entry -> Double.isInfinite(entry.value()));
      return;
    }
    try (Result cold = view.run(algorithm)) {
      Map<Key, Result.Entry> expected = entries(cold);
      if (algorithm instanceof PageRank) {
        assertThat(found.keySet()).isEqualTo(expected.keySet());
        assertThat(
                found.values().stream()
                    .mapToDouble(
                        entry -> Math.abs(entry.value() - cold.get(entry.vertex()).value()))
                    .sum())
            .isLessThan(1e-5);
      } else if (algorithm instanceof Components && view.window().isPresent()) {
        assertThat(groups(found)).isEqualTo(groups(expected));
      } else {
        assertThat(found).as("%s at %s", algorithm, view.version()).isEqualTo(expected);
        assertThat(standing.top(3)).isEqualTo(cold.top(3));
      }
    }
  }

  /**
   * When an expired vertex counts as new depends on the epochs, so two versions may label alike
   * groups differently.
   */
  private static Set<Set<Key>> groups(Map<Key, Result.Entry> entries) {
    return Set.copyOf(
        entries.values().stream()
            .collect(
                Collectors.groupingBy(
                    Result.Entry::label,
                    Collectors.mapping(Result.Entry::vertex, Collectors.toSet())))
            .values());
  }

  private static Map<Key, Result.Entry> entries(Result result) {
    Map<Key, Result.Entry> entries = new HashMap<>();
    result.forEach(entry -> entries.put(entry.vertex(), entry));
    return entries;
  }

  @Test
  void aSplitOfTheGiantComponentAndTheRemovalOfAHubAreFollowed() throws InterruptedException {
    try (Varve store = Varve.open(path, Options.defaults().directed(false))) {
      Batch batch = new Batch();
      IntStream.range(1, 20_000).forEach(i -> batch.add(i, i + 1L).add(i < 5000 ? 0 : i, i));
      store.commit(batch);
      Watch groups = store.watch(new Components());
      Watch hops = store.watch(new Bfs(SOURCE));
      hops.result().close();
      groups.result().close();
      for (Batch change :
          List.of(
              new Batch().remove(10_000, 10_001),
              new Batch().removeVertex(0),
              new Batch().add(20_000, 2))) {
        long version = store.commit(change);
        assertEqualsColdRun(groups.await(version), store.view(), new Components());
        assertEqualsColdRun(hops.await(version), store.view(), new Bfs(SOURCE));
      }
    }
  }

  @Test
  void aSlowListenerGetsMergedChanges() throws InterruptedException {
    Semaphore leave = new Semaphore(0);
    BlockingQueue<List<String>> calls = new LinkedBlockingQueue<>();
    try (Varve store = Varve.open(path);
        Watch watch = store.watch(new Bfs("a"))) {
      watch.await(store.commit(new Batch().add("a", "b").add("b", "c").add("b", "x"))).close();
      watch.onChange(
          changes -> {
            List<String> rows = new ArrayList<>();
            changes.forEach(
                entry -> rows.add(entry.vertex() + "=" + entry.text()), key -> rows.add("-" + key));
            calls.add(rows);
            leave.acquireUninterruptibly();
          });
      assertThat(calls.take()).containsExactly("a=0", "b=1", "c=2", "x=2");
      store.commit(new Batch().add("a", "c").add("c", "d").removeVertex("x"));
      store.commit(new Batch().removeVertex("d").removeVertex("b").add("a", "b"));
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
      watch.await(store.commit(new Batch().add("c", "e"))).close();
      leave.release(2);
      assertThat(calls.take()).containsExactlyInAnyOrder("c=1", "-x", "e=2");
    }
  }

  @Test
  void aFailureIsReportedAndTheNextCommitMendsIt() throws InterruptedException {
    try (Varve store =
            Varve.open(path, Options.defaults().weighted(true).onWarning(warnings::add));
        Watch watch = store.watch(new Sssp(1))) {
      watch.await(store.commit(new Batch().add(1, 2, 3))).close();
      long negative = store.commit(new Batch().add(2, 3, -1));
      assertThatThrownBy(() -> watch.await(negative)).hasMessageContaining("negative");
      assertThat(watch.failure()).isPresent();
      assertThat(warnings).singleElement().asString().contains("version 2");
      assertThat(watch.await(store.commit(new Batch().add(2, 3, 1))).value(3)).isEqualTo(4);
      assertThat(watch.resultAt(1).orElseThrow().size()).isEqualTo(2);
      assertThat(watch.await(9, Duration.ofMillis(1))).isEmpty();
    }
  }

  @Test
  void aWatchThatDoesNotFitIsRefusedWithTheBudgetThatWould() {
    long[] ids = LongStream.range(0, 250_000).toArray();
    try (Varve store = Varve.open(path, Options.defaults().memory(16 << 20))) {
      store.commit(new Batch().addAll(ids, ids));
      assertThatThrownBy(() -> store.watch(new PageRank()))
          .isInstanceOf(TooLargeException.class)
          .hasMessageContaining("at least 23m");
    }
    Watch watch;
    try (Varve store = Varve.open(path, Options.defaults().memory(23 << 20))) {
      watch = store.watch(new PageRank());
      assertThat(watch.result().size()).isEqualTo(ids.length);
    }
    assertThatThrownBy(watch::result).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aWatchThatFallsBehindCatchesUp() throws InterruptedException {
    try (Varve store = Varve.open(path);
        Watch watch = store.watch(new Degree(Direction.OUT))) {
      for (long first = 0; first < 500_000; first += 100_000) {
        store.commit(
            new Batch()
                .addAll(new long[100_000], LongStream.range(first, first + 100_000).toArray()));
      }
      assertThat(watch.await(store.version()).value(0)).isEqualTo(500_000);
    }
  }

  @Tag("slow")
  @Test
  void pageRankDoesNotDriftInAMillionCommits() throws InterruptedException {
    Random random = new Random(1);
    try (Varve store = Varve.open(path, Options.defaults().medium(Medium.MEMORY));
        Watch watch = store.watch(new PageRank())) {
      Batch batch = new Batch();
      for (int commit = 1; commit <= 1_000_000; commit++) {
        int source = random.nextInt(40);
        store.commit(
            random.nextInt(8) == 0
                ? batch.clear().add(source, random.nextInt(40))
                : batch.clear().remove(source, random.nextInt(40)));
        if (commit % 20 == 0) {
          watch.await(commit).close();
        }
      }
      assertEqualsColdRun(watch.result(), store.view(), new PageRank());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-12, 1e-14})
  void pageRankKeepsATightTolerance(double tolerance) throws InterruptedException {
    Random random = new Random(1);
    Algorithm ranks = new PageRank().withTolerance(tolerance);
    try (Varve store = Varve.open(path, Options.defaults());
        Watch watch = store.watch(ranks)) {
      for (int commit = 0; commit < 8; commit++) {
        Batch batch = new Batch();
        for (int i = commit == 0 ? 20_000 : 100; i > 0; i--) {
          batch.add(random.nextInt(3000), random.nextInt(3000));
        }
        watch.await(store.commit(batch)).close();
      }
      try (View view = store.view();
          Result fresh = view.run(new PageRank(300).withTolerance(1e-14));
          Result watched = watch.result()) {
        assertThat(
                fresh.entries(0, fresh.size()).stream()
                    .mapToDouble(entry -> Math.abs(entry.value() - watched.value(entry.vertex())))
                    .sum())
            .isLessThan(tolerance / 0.15);
      }
    }
  }
}
