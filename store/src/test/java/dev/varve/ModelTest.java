package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Random commits, views, snapshots and reopenings beside a plain model, on every medium. */
class ModelTest {
  private static final List<Medium> MEDIA =
      List.of(Medium.FILE, Medium.PMEM, Medium.LLPL, Medium.MEMORY);

  private record Held(View view, Model model) {}

  @TempDir Path directory;
  private final List<Held> held = new ArrayList<>();
  private final Map<String, Model> named = new HashMap<>();
  private Random random;
  private Model model;
  private Options options;
  private Store store;
  private long compactions;
  private long checkpoints;

  static Stream<Arguments> quick() {
    return cases(0, 1);
  }

  static Stream<Arguments> thorough() {
    return cases(1, 36);
  }

  private static Stream<Arguments> cases(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(seed -> Arguments.of(MEDIA.get((seed + seed / 4) % 4), seed));
  }

  @ParameterizedTest
  @MethodSource("quick")
  void theStoreEqualsTheModel(Medium medium, int seed) {
    Stores.assumeAvailable(medium, directory);
    random = new Random(seed);
    model = new Model(seed % 2 == 0, seed % 4 < 2);
    options =
        Options.defaults()
            .medium(medium)
            .directed(model.directed)
            .weighted(model.weighted)
            .keepSnapshots(2);
    if (seed % 3 == 1) {
      options =
          options
              .pmemDirs(
                  List.of(
                      directory.resolve("p0"), directory.resolve("p1"), directory.resolve("p2")))
              .chunkDirs(List.of(directory.resolve("c0"), directory.resolve("c1")))
              .placement(seed % 2 == 0 ? Placement.DIRECTION : Placement.SUBGRAPH);
    }
    open();
    try {
      // How often the background threads get their turn varies, so go on until they have had
      // enough.
      for (int round = 0; round < 5 && (compactions <= 8 || checkpoints <= 30); round++) {
        for (int step = 0; step < 700; step++) {
          step();
        }
        reopen();
      }
    } finally {
      store.close();
    }
    assertThat(compactions).as("generations compacted").isGreaterThan(8);
    assertThat(checkpoints).as("checkpoints").isGreaterThan(30);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("thorough")
  void theStoreEqualsTheModelOnMoreSeeds(Medium medium, int seed) {
    theStoreEqualsTheModel(medium, seed);
  }

  private void step() {
    int choice = random.nextInt(200);
    if (choice < 180) {
      Batch batch = model.change(random, 1 + random.nextInt(90), 1200);
      assertThat(store.commit(batch)).isEqualTo(model.version);
    } else if (choice < 188) {
      held.add(new Held(store.view(), model.copy()));
    } else if (choice < 194 && !held.isEmpty()) {
      Held old = held.remove(random.nextInt(held.size()));
      old.model.assertEquals(old.view);
      old.view.close();
    } else if (choice < 197) {
      snapshot();
    } else if (choice < 198) {
      reopen();
    } else if (!named.isEmpty()) {
      String name = named.keySet().stream().sorted().findFirst().orElseThrow();
      travelBackTo(name);
      store.dropSnapshot(name);
      named.remove(name);
    }
  }

  private void snapshot() {
    SnapshotOptions how = SnapshotOptions.defaults().full(random.nextInt(8) == 0);
    if (random.nextInt(6) == 0) {
      how = how.order(List.of(Order.values()).get(random.nextInt(Order.values().length)));
    }
    if (random.nextBoolean() && named.putIfAbsent("v" + model.version, model.copy()) == null) {
      how = how.name("v" + model.version);
    }
    held.add(new Held(store.snapshot(how), model.copy()));
  }

  private void travelBackTo(String name) {
    Model then = named.get(name);
    try (Snapshot old = store.openSnapshot(name);
        Snapshot now = store.snapshot()) {
      then.assertEquals(old);
      Map<List<Key>, Double> patched = new HashMap<>(then.edges);
      old.diff(
          now,
          (source, target, weight) -> {
            assertThat(model.edges).doesNotContainKey(List.of(source, target));
            bothWays(source, target)
                .forEach(edge -> assertThat(patched.remove(edge)).isEqualTo(weight));
          },
          (source, target, weight) ->
              bothWays(source, target)
                  .forEach(
                      edge ->
                          assertThat(patched.put(edge, weight))
                              .isNotEqualTo(Double.valueOf(weight))));
      assertThat(patched).isEqualTo(model.edges);
    }
  }

  private List<List<Key>> bothWays(Key source, Key target) {
    return model.directed || source.equals(target)
        ? List.of(List.of(source, target))
        : List.of(List.of(source, target), List.of(target, source));
  }

  private void open() {
    var config = Stores.tiny(options);
    config.pmemBytes = config.pmemDirs.isEmpty() ? config.pmemBytes : 264 << 10;
    config.shardsPerDirection = config.pmemDirs.isEmpty() ? 2 : 4;
    store = Store.open(directory.resolve("store"), config);
  }

  private void reopen() {
    held.forEach(old -> old.model.assertEquals(old.view));
    held.clear();
    store.close();
    compactions += store.counters().compactions.sum();
    checkpoints += store.counters().checkpoints.sum();
    assertThat(Maintenance.verify(directory.resolve("store"))).isEqualTo(model.version);
    try (VarveReader reader = VarveReader.open(directory.resolve("store"))) {
      model.assertEquals(reader.view());
      named.forEach((name, then) -> then.assertEquals(reader.openSnapshot(name)));
    }
    open();
    assertThat(store.positions()).isEqualTo(model.positions);
    held.add(new Held(store.view(), model.copy()));
  }
}
