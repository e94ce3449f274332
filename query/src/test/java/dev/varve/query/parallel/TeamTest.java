package dev.varve.query.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class TeamTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stop() {
    threads.shutdown();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void eachTaskOfEachJobRunsOnceOnAWorkerThatIsOneThread(int size) {
    Map<Integer, Thread> owners = new ConcurrentHashMap<>();
    Random random = new Random(size);
    try (Team team = new Team(size, threads, List.of(), () -> {})) {
      for (int job = 0; job < 2000; job++) {
        AtomicIntegerArray runs = new AtomicIntegerArray(random.nextInt(20));
        team.forEach(
            runs.length(),
            true,
            (worker, task) -> {
              assertThat(owners.computeIfAbsent(worker, _ -> Thread.currentThread()))
                  .isSameAs(Thread.currentThread());
              runs.incrementAndGet(task);
            });
        assertThat(IntStream.range(0, runs.length()).allMatch(task -> runs.get(task) == 1))
            .isTrue();
      }
    }
  }

  @Test
  void aJobDoesNotWaitForHelpersThatNeverCome() {
    AtomicInteger runs = new AtomicInteger();
    try (Team team = new Team(4, _ -> {}, List.of(), () -> {})) {
      team.forEach(100, true, (_, _) -> runs.incrementAndGet());
    }
    assertThat(runs).hasValue(100);
  }

  @Test
  void allWorkersComeBackAfterTheyHaveSlept() {
    Set<Thread> helpers = ConcurrentHashMap.newKeySet();
    try (Team team = new Team(4, threads, List.of(), () -> {})) {
      for (int job = 0; job < 3; job++) {
        Phaser all = new Phaser(4);
        team.forEach(
            4,
            true,
            (_, _) -> {
              helpers.add(Thread.currentThread());
              all.arriveAndAwaitAdvance();
            });
        helpers.remove(Thread.currentThread());
        while (!helpers.stream().allMatch(helper -> helper.getState() == Thread.State.WAITING)) {
          Thread.onSpinWait();
        }
      }
    }
    assertThat(helpers).hasSize(3);
  }

  @Test
  void aFailureIsThrownOnlyOnceNoTaskRuns() {
    Phaser both = new Phaser(2);
    AtomicBoolean otherEnded = new AtomicBoolean();
    try (Team team = new Team(2, threads, List.of(), () -> {})) {
      assertThatThrownBy(
              () ->
                  team.forEach(
                      2,
                      true,
                      (worker, _) -> {
                        both.arriveAndAwaitAdvance();
                        if (worker == 0) {
                          throw new ArithmeticException("as planned");
                        }
                        LockSupport.parkNanos(20_000_000);
                        otherEnded.set(true);
                      }))
          .hasMessage("as planned");
      assertThat(otherEnded).isTrue();
    }
  }
}
