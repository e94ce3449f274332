package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Direction;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Degree;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded streams in each kind of store, whose readings and watches are held to a list of their
 * events.
 */
@Timeout(300)
class EventModelTest {
  private record Held(View view, EventModel model) {}

  private record Watched(Watch watch, EventModel.Question question) {}

  @TempDir Path directory;
  private final List<Held> held = new ArrayList<>();
  private final List<Watched> watches = new ArrayList<>();
  private Random random;
  private EventModel model;
  private EventModel named;
  private Store store;

  /** Between them these have each rule, direction and kind of window, with and without weights. */
  static IntStream quick() {
    return IntStream.range(0, 6);
  }

  static IntStream thorough() {
    return IntStream.range(6, Integer.getInteger("varve.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("quick")
  void theStoreEqualsItsEvents(int seed) throws InterruptedException {
    random = new Random(seed);
    model = EventModel.of(seed);
    open(seed);
    try {
      for (int step = 0; step < 250; step++) {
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
        new EventJudge(model, model.whole(), reader.view(), random).judge();
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("thorough")
  void theStoreEqualsItsEventsOnMoreSeeds(int seed) throws InterruptedException {
    theStoreEqualsItsEvents(seed);
  }

  private void step(int seed) throws InterruptedException {
    int choice = random.nextInt(200);
    if (choice < 160) {
      commit(1 + random.nextInt(random.nextBoolean() ? 3 : 60));
    } else if (choice < 172) {
      store.compact();
    } else if (choice < 184) {
      checkWatches();
    } else if (choice < 188) {
      held.add(new Held(store.view(), model.copy()));
    } else if (choice < 194 && !held.isEmpty()) {
      check(held.remove(random.nextInt(held.size())));
    } else if (choice < 199) {
      snapshot();
    } else {
      reopen(seed);
    }
  }

  private void commit(int updates) {
    assertThat(store.commit(model.change(random, updates))).isEqualTo(model.version);
  }

  private void snapshot() {
    SnapshotOptions how = SnapshotOptions.defaults().full(random.nextInt(8) == 0);
    if (named == null) {
      named = model.copy();
      how = how.name("first");
    }
    held.add(new Held(store.snapshot(how), model.copy()));
    assertThat(store.snapshots().getLast().vertices())
        .isEqualTo(model.totals(model.whole()).size());
    // A small change on top, which is the case for an upper run.
    commit(2);
    check(new Held(random.nextBoolean() ? store.snapshot() : store.view(), model));
  }

  private void check(Held one) {
    try (View view = one.view) {
      assertThat(view.version()).isEqualTo(one.model.version);
      new EventJudge(one.model, one.model.whole(), view, random).judge();
      EventModel.Question question = one.model.anyQuestion(random, false);
      try (View reading = view.read(question.reading())) {
        new EventJudge(one.model, question, reading, random).judge();
      }
    }
  }

  /** Two rounds in a row, so that the second follows a commit if the first has run in full. */
  private void checkWatches() throws InterruptedException {
    for (int round = 0; round < 2; round++) {
      commit(1 + random.nextInt(20));
      for (Watched watched : watches) {
        try (Result result = watched.watch.await(model.version)) {
          assertThat(EventJudge.values(result))
              .as("%s", watched.question)
              .isEqualTo(model.totals(watched.question));
        }
      }
    }
  }

  private void open(int seed) {
    var config = Stores.tiny(model.options().medium(seed % 3 == 0 ? Medium.MEMORY : Medium.FILE));
    config.pmemBytes = 160 << 10;
    config.reclaimBytes = seed % 2;
    config.spillsBeforeMerge = 1 + seed % 2;
    store = Store.open(directory.resolve("store"), config);
    watches.clear();
    for (EventModel.Question question : List.of(model.whole(), model.anyQuestion(random, true))) {
      watches.add(
          new Watched(
              store.watch(
                  new Degree(Direction.OUT).usingWeights(),
                  RunOptions.defaults(),
                  question.reading()),
              question));
    }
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
