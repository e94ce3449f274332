package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Combine;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded streams under each rule and kind of window, beside a list of their events. */
class EventModelTest {
  private static final int[] WINDOWS = {-1, 0, 11, 20};

  private record Held(View view, EventModel model) {}

  @TempDir Path directory;
  private final List<Held> held = new ArrayList<>();
  private Random random;
  private EventModel model;
  private EventModel named;
  private Store store;

  static IntStream quick() {
    return IntStream.range(0, 2);
  }

  static IntStream thorough() {
    return IntStream.range(2, 80);
  }

  @ParameterizedTest
  @MethodSource("quick")
  void theStoreEqualsItsEvents(int seed) {
    random = new Random(seed);
    Combine rule = List.of(Combine.values()).get(seed % 5);
    model =
        new EventModel(
            seed / 4 % 2 == 0, rule != Combine.LAST || seed % 10 == 5, rule, WINDOWS[seed % 4]);
    open(seed);
    try {
      for (int step = 0; step < 500; step++) {
        step(seed);
      }
      reopen(seed);
      assertThat(store.status().lateEvents()).isEqualTo(model.late);
      store.backup(directory.resolve("backup"));
    } finally {
      store.close();
    }
    Maintenance.repair(directory.resolve("backup"), directory.resolve("repaired"));
    for (String copy : List.of("backup", "repaired")) {
      try (VarveReader reader = VarveReader.open(directory.resolve(copy))) {
        check(new Held(reader.view(), model));
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("thorough")
  void theStoreEqualsItsEventsOnMoreSeeds(int seed) {
    theStoreEqualsItsEvents(seed);
  }

  private void step(int seed) {
    int choice = random.nextInt(200);
    if (choice < 180) {
      assertThat(
              store.commit(model.change(random, 1 + random.nextInt(random.nextBoolean() ? 3 : 60))))
          .isEqualTo(model.version);
    } else if (choice < 184) {
      held.add(new Held(store.view(), model.copy()));
    } else if (choice < 190 && !held.isEmpty()) {
      check(held.remove(random.nextInt(held.size())));
    } else if (choice < 198) {
      snapshot();
    } else if (choice < 199) {
      reopen(seed);
    }
  }

  private void snapshot() {
    SnapshotOptions how = SnapshotOptions.defaults().full(random.nextInt(8) == 0);
    if (named == null) {
      named = model.copy();
      how = how.name("first");
    }
    held.add(new Held(store.snapshot(how), model.copy()));
    // A small change on top, which is the case for an upper run.
    store.commit(model.change(random, 2));
    check(new Held(random.nextBoolean() ? store.snapshot() : store.view(), model));
  }

  private void check(Held one) {
    try (View view = one.view) {
      one.model.assertEquals(view);
      one.model.assertRangeEquals(view, random);
    }
  }

  private void open(int seed) {
    var config = Stores.tiny(model.options().medium(seed % 3 == 0 ? Medium.MEMORY : Medium.FILE));
    config.pmemBytes = 160 << 10;
    config.reclaimBytes = 1;
    store = Store.open(directory.resolve("store"), config);
  }

  private void reopen(int seed) {
    held.forEach(this::check);
    held.clear();
    store.close();
    assertThat(Maintenance.verify(directory.resolve("store"))).isEqualTo(model.version);
    try (VarveReader reader = VarveReader.open(directory.resolve("store"))) {
      check(new Held(reader.view(), model));
      if (named != null) {
        check(new Held(reader.openSnapshot("first"), named));
      }
    }
    open(seed);
  }
}
