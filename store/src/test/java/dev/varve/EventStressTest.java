package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.varve.core.Direction;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Degree;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Commits, readers, watches, snapshots and backups run together on real threads, and each is held
 * to the model of its version. A seed fixes the store and its commits, but not the timing.
 */
class EventStressTest {
  private static final int COMMITS = 400;

  /** A seed takes about a second, so one that takes this long is stuck. */
  private static final Duration WATCHDOG = Duration.ofMinutes(3);

  @TempDir Path directory;

  /** It goes on for -Dvarve.seconds, from the seed -Dvarve.seed. */
  @Test
  void everyThreadSeesExactlyItsVersion() throws Exception {
    Instant end = Instant.now().plusSeconds(Long.getLong("varve.seconds", 5));
    int seed = Integer.getInteger("varve.seed", 0);
    do {
      FutureTask<Boolean> trial =
          start("seed " + seed, new Trial(seed, directory.resolve("trial"))::run);
      try {
        trial.get(WATCHDOG.toSeconds(), TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        fail(
            "seed %s is stuck:%n%s",
            seed, Arrays.toString(ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)));
      }
      seed++;
    } while (Instant.now().isBefore(end));
    System.out.println("the next seed is " + seed);
  }

  private interface Work {
    void run() throws Exception;
  }

  private interface Turn {
    void take(Random random) throws Exception;
  }

  private static FutureTask<Boolean> start(String name, Work work) {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              try {
                work.run();
                return true;
              } catch (Exception | AssertionError e) {
                throw new AssertionError(name, e);
              }
            });
    Thread.ofPlatform().daemon().name(name).start(task);
    return task;
  }

  private static final class Trial {
    private final int seed;
    private final Path home;
    private final EventModel model;
    private final Map<Long, EventModel> versions = new ConcurrentHashMap<>();
    private final List<FutureTask<Boolean>> actors = new ArrayList<>();
    private volatile boolean writing = true;

    Trial(int seed, Path home) {
      this.seed = seed;
      this.home = home;
      model = EventModel.of(seed);
      versions.put(0L, model.copy());
    }

    void run() throws Exception {
      Config config = Stores.tiny(model.options().medium(Medium.FILE));
      config.pmemBytes = 160 << 10;
      config.reclaimBytes = seed % 2;
      config.spillsBeforeMerge = 1 + seed % 3;
      Path path = home.resolve("store");
      try (Store store = Store.open(path, config);
          VarveReader outside = VarveReader.open(path)) {
        act("view", random -> judge(store::view, store.version(), random));
        act("other process", random -> judge(outside::view, store.version(), random));
        act(
            "snapshot",
            random ->
                judge(
                    () -> store.snapshot(SnapshotOptions.defaults().full(random.nextInt(8) == 0)),
                    store.version(),
                    random));
        act("backup", random -> backUp(store, random));
        act(
            "upkeep",
            random ->
                List.<Runnable>of(store::compact, store::flushAll, store::merge)
                    .get(random.nextInt(3))
                    .run());
        watch(store, model.whole());
        watch(store, model.anyQuestion(new Random(seed), true));
        try {
          write(store);
        } finally {
          writing = false;
        }
        for (FutureTask<Boolean> actor : actors) {
          actor.get();
        }
      }
      assertThat(Maintenance.verify(path)).isEqualTo(COMMITS);
      try (Store store = Store.open(path, config)) {
        judge(store::view, COMMITS, new Random(seed));
      }
      Stores.files(home, "").forEach(file -> assertThat(file.toFile().delete()).isTrue());
    }

    private void write(Store store) {
      Random random = new Random(seed);
      CompletableFuture<Long> last = null;
      while (model.version < COMMITS) {
        var batch = model.change(random, 1 + random.nextInt(random.nextBoolean() ? 3 : 60));
        versions.put(model.version, model.copy());
        last = last == null ? store.commitAsync(batch) : store.commitAfter(last, batch);
        if (random.nextInt(3) == 0) {
          assertThat(last.join()).isEqualTo(model.version);
          LockSupport.parkNanos(random.nextInt(10_000_000));
        }
      }
      last.join();
    }

    /** Takes turns until the writer has ended, and then one more. */
    private void act(String name, Turn turn) {
      Random random = new Random(seed * 31L + actors.size());
      actors.add(
          start(
              name,
              () -> {
                for (boolean more = true; more; LockSupport.parkNanos(random.nextInt(20_000_000))) {
                  more = writing;
                  turn.take(random);
                }
              }));
    }

    private void watch(Store store, EventModel.Question question) {
      Watch watch =
          store.watch(
              new Degree(Direction.OUT).usingWeights(), RunOptions.defaults(), question.reading());
      act(
          "watch",
          _ -> {
            long acknowledged = store.version();
            try (Result result = watch.await(acknowledged)) {
              long version = result.summary().version();
              assertThat(version).isGreaterThanOrEqualTo(acknowledged);
              assertThat(EventJudge.values(result))
                  .as("%s at %s", question, version)
                  .isEqualTo(versions.get(version).totals(question));
            }
          });
    }

    private void backUp(Store store, Random random) {
      long acknowledged = store.version();
      Path copy = home.resolve("backup");
      long version = store.backup(copy);
      assertThat(version).isGreaterThanOrEqualTo(acknowledged);
      try (VarveReader reader = VarveReader.open(copy)) {
        judge(reader::view, version, random);
      }
    }

    private void judge(Supplier<View> open, long acknowledged, Random random) {
      try (View view = open.get()) {
        assertThat(view.version()).isGreaterThanOrEqualTo(acknowledged);
        EventModel then = versions.get(view.version());
        EventModel.Question question =
            random.nextBoolean() ? then.whole() : then.anyQuestion(random, false);
        try (View reading = view.read(question.reading())) {
          new EventJudge(then, question, reading, random).judge();
        }
      }
    }
  }
}
