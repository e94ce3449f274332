package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.query.Algorithm;
import dev.varve.query.IntColumn;
import dev.varve.query.LocalGraph;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.Latest;
import dev.varve.query.algorithms.Leiden;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.Triangles;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class QuestionsInTimeTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path directory;
  private final List<Cycle> reported = Collections.synchronizedList(new ArrayList<>());

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 16));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyAnswerEqualsBruteForce(int seed) throws InterruptedException {
    Random random = new Random(seed);
    EventModel model =
        new EventModel(
            seed % 2 == 0, true, Combine.SUM, seed % 8 < 6 ? 12 : 0, seed % 3 > 0, seed % 5 > 0);
    EventModel.Question watched = model.anyQuestion(random, true);
    CycleQuery query = anyQuery(random);
    try (Store store = Stores.openTiny(directory, model.options())) {
      store.commit(model.change(random, 60));
      try (CycleWatch watch = store.watchCycles(query, watched.reading(), reported::add)) {
        for (int commit = 0; commit < (seed % 8 < 6 ? 80 : 20); commit++) {
          Set<Event> old = Collections.newSetFromMap(new IdentityHashMap<>());
          old.addAll(model.events(watched));
          long version = store.commit(model.change(random, 1 + random.nextInt(16)));
          assertThat(watch.await(version, PATIENCE)).isTrue();
          TimeOracle oracle = new TimeOracle(model.events(watched), model.directed);
          assertThat(reported).allMatch(cycle -> cycle.version() == version);
          assertCycles(reported, oracle, query, event -> !old.contains(event));
          reported.clear();
          if (commit % 10 == 9) {
            Runnable move =
                List.<Runnable>of(
                        store::flushAll, store::compact, () -> store.snapshot().close(), () -> {})
                    .get(random.nextInt(4));
            move.run();
            assertReading(store, model, random);
          }
        }
      }
    }
  }

  private static CycleQuery anyQuery(Random random) {
    return new CycleQuery(
        2 + random.nextInt(3),
        Optional.of(Duration.ofMillis(50L << random.nextInt(9))).filter(_ -> random.nextInt(5) > 0),
        Optional.empty(),
        random.nextBoolean());
  }

  private static void assertReading(Store store, EventModel model, Random random) {
    EventModel.Question question = model.anyQuestion(random, false);
    TimeOracle oracle = new TimeOracle(model.events(question), model.directed);
    if (oracle.live.isEmpty()) {
      return;
    }
    Key start = oracle.live.get(random.nextInt(oracle.live.size())).source();
    Key end = oracle.live.get(random.nextInt(oracle.live.size())).target();
    int hops = random.nextBoolean() ? 1 + random.nextInt(3) : Integer.MAX_VALUE;
    boolean ties = random.nextBoolean();
    try (View whole = store.view();
        View view = whole.read(question.reading())) {
      for (CycleQuery query : List.of(anyQuery(random), anyQuery(random).through(start))) {
        assertCycles(cycles(view, query), oracle, query, _ -> true);
      }
      Map<Key, Instant> arrivals = oracle.earliest(start, hops, ties);
      Set<Key> vertices = model.totals(question).keySet();
      assertThat(values(view.run(new Earliest(start, hops, ties))))
          .isEqualTo(seconds(arrivals, vertices, 1));
      assertThat(values(view.run(new Latest(end, hops, ties))))
          .isEqualTo(seconds(oracle.mirrored().earliest(end, hops, ties), vertices, -1));

      List<Event> path = view.pathInTime(new Earliest(start, hops, ties), end);
      TimeOracle.assertPath(path, ties);
      assertThat(path.isEmpty()).isEqualTo(start.equals(end) || !arrivals.containsKey(end));
      if (!path.isEmpty()) {
        assertThat(
                List.of(path.getFirst().source(), path.getLast().target(), path.getLast().time()))
            .containsExactly(start, end, arrivals.get(end));
        assertThat(path)
            .hasSizeLessThanOrEqualTo(hops)
            .map(event -> oracle.name(List.of(event)))
            .isSubsetOf(oracle.live.stream().map(event -> oracle.name(List.of(event))).toList());
      }
      assertNewest(
          view,
          model.events(question),
          start,
          oracle.live.get(random.nextInt(oracle.live.size())).time());
    }
  }

  private static void assertNewest(View view, List<Event> all, Key vertex, Instant time) {
    List<Event> own =
        all.stream()
            .filter(
                e ->
                    e.time().isBefore(time)
                        && (e.source().equals(vertex)
                            || (!view.directed() && e.target().equals(vertex))))
            .toList();
    List<Event> found = new ArrayList<>();
    view.forEachEvent(
        Stream.of(Key.of("nobody"), vertex)
            .map(key -> EventQuery.all().from(key).before(time).last(3))
            .toList(),
        (event, place) -> {
          assertThat(place).isOne();
          found.add(event);
        });
    assertThat(found).isEqualTo(own.subList(Math.max(0, own.size() - 3), own.size()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theCyclesAroundHubsAreAllFound(boolean directed) throws InterruptedException {
    Random random = new Random(1);
    CycleQuery query = CycleQuery.upTo(directed ? 5 : 3).within(Duration.ofMinutes(50));
    try (Varve store =
            Varve.open(directory, Options.defaults().directed(directed).windowOfAllTime());
        CycleWatch watch = store.watchCycles(query, Reading.all(), reported::add)) {
      for (int commit = 0; commit < 9; commit++) {
        Batch batch = new Batch();
        for (int i = 0; i < 1000; i++) {
          batch
              .at(
                  Instant.ofEpochSecond(
                      random.nextInt(20) == 0 ? random.nextInt(5000) : commit * 500 + i / 2))
              .add(
                  i % 3 == 0 ? 0 : random.nextInt(directed ? 1500 : 3000),
                  i % 3 == 1 ? 0 : random.nextInt(directed ? 1500 : 3000));
        }
        store.commit(batch);
        if (commit == 4) {
          store.compact();
        }
      }
      watch.await(store.version(), PATIENCE);
      try (View view = store.view()) {
        TimeOracle oracle = new TimeOracle(view.events(EventQuery.all()), directed);
        assertCycles(reported, oracle, query, _ -> true);
        assertThat(
                cycles(view, query).stream()
                    .map(cycle -> oracle.name(cycle.events()))
                    .sorted()
                    .toList())
            .hasSizeGreaterThan(100)
            .isEqualTo(
                reported.stream().map(cycle -> oracle.name(cycle.events())).sorted().toList());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20_000, 200_000})
  void aWatchThatFallsBehindWhileIdsAreReclaimedMissesNoCycle(int behind)
      throws InterruptedException {
    Semaphore gate = new Semaphore(0);
    Config config = Config.of(Options.defaults().windowOfAllTime().memory(32 << 20));
    try (Store store = Store.open(directory, config);
        CycleWatch watch =
            store.watchCycles(
                CycleQuery.upTo(2).within(Duration.ofSeconds(5)),
                Reading.all(),
                cycle -> {
                  gate.acquireUninterruptibly();
                  reported.add(cycle);
                })) {
      Batch gone = new Batch().at(Instant.EPOCH);
      IntStream.range(0, 50_000)
          .forEach(i -> gone.addVertex(Key.of(-1 - i)).removeVertex(Key.of(-1 - i)));
      store.commit(gone);
      for (int first = 0; first < behind; first += 1000) {
        Batch batch = new Batch();
        for (int i = first; i < first + 1000; i++) {
          batch
              .at(Instant.ofEpochSecond(i))
              .add(i % 2 + i / 2 % 50 * 2, 1 - i % 2 + i / 2 % 50 * 2);
        }
        store.commit(batch);
        if (first == 10_000) {
          Stores.await(gate::hasQueuedThreads);
          store.snapshot(SnapshotOptions.defaults().full(true)).close();
        }
      }
      gate.release(behind);
      assertThat(watch.await(store.version(), PATIENCE)).isTrue();
      assertThat(
              reported.stream()
                  .map(cycle -> cycle.events().getFirst().time().getEpochSecond())
                  .toList())
          .isEqualTo(LongStream.range(0, behind / 2).map(i -> 2 * i).boxed().toList());
    }
  }

  @Test
  void aSearchAmongCountlessCyclesStopsAtItsLimitAndWhenInterrupted() {
    try (Varve store = Varve.open(directory, Options.defaults().windowOfAllTime())) {
      Batch batch = new Batch();
      IntStream.range(0, 40_000)
          .forEach(i -> batch.at(Instant.ofEpochSecond(i)).add(i % 20, i / 20 % 20));
      store.commit(batch);
      try (View view = store.view()) {
        assertThat(view.forEachCycle(CycleQuery.upTo(12), 5, reported::add)).isFalse();
        assertThat(reported).hasSize(5);
        assertThatThrownBy(
                () ->
                    view.forEachCycle(CycleQuery.upTo(12), _ -> Thread.currentThread().interrupt()))
            .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
      }
    }
  }

  @Test
  void anAlgorithmReadsEventsInTheOrderOfTime() {
    try (Varve store = Varve.open(directory, Options.defaults().weighted(true).windowOfAllTime())) {
      store.commit(
          new Batch()
              .at(Instant.ofEpochSecond(9))
              .kind("cash")
              .add("a", "b", 5)
              .at(Instant.ofEpochSecond(3))
              .kind("card")
              .add("a", "c", 7)
              .add("c", "b", 1));
      List<String> read = new ArrayList<>();
      Algorithm firstPayee =
          graph -> {
            IntColumn payees = graph.ints();
            graph.vertexMap(graph.all(), v -> payees.set(v, v));
            LocalGraph lists = graph.local();
            int a = graph.vertex(Key.of("a"));
            for (int i = 0, count = lists.readEvents(a, Direction.OUT); i < count; i++) {
              read.add(lists.time(i) + " " + lists.kind(i) + " " + lists.weight(i));
            }
            payees.set(a, lists.neighbor(0));
            return Values.labels(payees);
          };
      try (Snapshot snapshot = store.snapshot();
          Result result = snapshot.run(firstPayee)) {
        assertThat(read).containsExactly("3000000 card 7.0", "9000000 cash 5.0");
        assertThat(result.get(Key.of("a")).label()).isEqualTo(Key.of("c"));
      }
    }
  }

  @Test
  void aWatchWithABoundListsOnlyTheVerticesBeyondIt() throws InterruptedException {
    try (Varve store =
            Varve.open(
                directory, Options.defaults().combine(Combine.SUM).window(Duration.ofHours(1)));
        Watch alert =
            store.watch(
                new Degree(Direction.OUT).usingWeights(), RunOptions.defaults().above(100))) {
      assertThat(
              values(alert.await(store.commit(new Batch().at(Instant.EPOCH).add("a", "b", 100)))))
          .isEmpty();
      try (Result raised =
              alert.await(
                  store.commit(new Batch().at(Instant.ofEpochSecond(3000)).add("a", "c", 1)));
          Result ended =
              alert.await(store.commit(new Batch().advanceClock(Instant.ofEpochSecond(4000))))) {
        assertThat(raised.top(5)).containsExactly(new Result.Entry(Key.of("a"), 101, null));
        List<Object> changes = new ArrayList<>();
        ended.changesSince(raised).forEach(changes::add, changes::add);
        assertThat(changes).containsExactly(Key.of("a"));
      }
      try (View view = store.view()) {
        assertThatThrownBy(() -> view.run(new Components(), RunOptions.defaults().above(1)))
            .hasMessageContaining("labels");
      }
    }
  }

  @Test
  void aWatchWithBoundsListsWhatAFreshRunDoes() throws InterruptedException {
    Random random = new Random(2);
    RunOptions bounds = RunOptions.defaults().above(1).below(4);
    for (Algorithm algorithm :
        List.of(
            new Bfs(0),
            new Sssp(0),
            new Triangles(),
            new KCore(),
            new Neighborhood(Key.of(0), 2))) {
      try (Varve store = Varve.open(directory.resolve(algorithm.getClass().getSimpleName()))) {
        store.commit(new Batch().add(0, 1).add(1, 2));
        try (Watch watch = store.watch(algorithm, bounds)) {
          for (int commit = 0; commit < 20; commit++) {
            long version =
                store.commit(
                    new Batch()
                        .addAll(random.longs(5, 0, 30).toArray(), random.longs(5, 0, 30).toArray())
                        .remove(random.nextInt(30), random.nextInt(30)));
            try (View view = store.view()) {
              Map<Key, Double> expected = values(view.run(algorithm));
              expected.values().removeIf(value -> value <= 1 || value >= 4);
              assertThat(values(watch.await(version)))
                  .isEqualTo(expected)
                  .isEqualTo(values(view.run(algorithm, bounds)));
            }
          }
        }
      }
    }
  }

  @Test
  void aWatchedLeidenKeepsItsCommunitiesAndTheirLabels() throws InterruptedException {
    Random random = new Random(3);
    Batch groups = new Batch();
    IntStream.range(0, 3000)
        .forEach(
            i ->
                groups.add(
                    i % 300,
                    i % 4 == 0 ? random.nextInt(300) : i % 300 / 10 * 10 + random.nextInt(10)));
    try (Varve store = Varve.open(directory, Options.defaults().directed(false))) {
      store.commit(groups);
      try (Watch watch = store.watch(new Leiden());
          Result first = watch.await(1)) {
        store.commit(new Batch().add(5, 200).add("new", "7").removeVertex(Key.of(299)));
        try (Result next = watch.await(2)) {
          List<Object> changes = new ArrayList<>();
          next.changesSince(first).forEach(entry -> changes.add(entry.vertex()), changes::add);
          assertThat(changes).contains(Key.of("new"), Key.of(299)).hasSizeLessThan(8);
          assertThat(next.get(Key.of("new")).label()).isEqualTo(first.get(Key.of(7)).label());
          assertThat(next.summary().figures().get(Leiden.MODULARITY))
              .isCloseTo(first.summary().figures().get(Leiden.MODULARITY), Offset.offset(0.01));
        }
      }
    }
  }

  private static void assertCycles(
      List<Cycle> found, TimeOracle oracle, CycleQuery query, Predicate<Event> some) {
    for (Cycle cycle : found) {
      TimeOracle.assertPath(cycle.events(), query.ties());
      assertThat(cycle.events().getLast().target()).isEqualTo(cycle.events().getFirst().source());
    }
    assertThat(found.stream().map(cycle -> oracle.name(cycle.events())).sorted().toList())
        .as("%s", query)
        .isEqualTo(oracle.cycles(query, some));
  }

  private static List<Cycle> cycles(View view, CycleQuery query) {
    List<Cycle> found = new ArrayList<>();
    view.forEachCycle(query, found::add);
    return found;
  }

  private static Map<Key, Double> values(Result result) {
    Map<Key, Double> values = new HashMap<>();
    try (result) {
      result.forEach(entry -> values.put(entry.vertex(), entry.value() + 0.0));
    }
    return values;
  }

  private static Map<Key, Double> seconds(Map<Key, Instant> reached, Set<Key> vertices, int sign) {
    return vertices.stream()
        .collect(
            Collectors.toMap(
                key -> key,
                key ->
                    0.0
                        + sign
                            * (!reached.containsKey(key)
                                ? Double.POSITIVE_INFINITY
                                : reached.get(key).equals(Instant.MIN)
                                    ? Double.NEGATIVE_INFINITY
                                    : reached.get(key).toEpochMilli() / 1000.0)));
  }
}
