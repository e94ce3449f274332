package dev.varve.platform.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ReadersTest {
  private final ReaderCount readers = new ReaderCount();

  @Test
  void theLastToLeaveAfterTheBarIsTold() {
    assertThat(List.of(readers.enter(), readers.enter())).containsOnly(true);
    assertThat(readers.bar()).isFalse();

    assertThat(
            CompletableFuture.supplyAsync(() -> List.of(readers.enter(), readers.leave())).join())
        .containsOnly(false);
    assertThat(List.of(readers.leave(), readers.leave())).containsExactly(false, true);
  }

  @Test
  void noReaderSeesExclusiveWorkHalfDone() throws Exception {
    AtomicInteger steps = new AtomicInteger();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      Callable<Boolean> reader =
          () -> {
            int seen = 0;
            while (seen < 400 && seen % 2 == 0) {
              readers.enterWhenFree();
              seen = steps.get();
              readers.leave();
            }
            return seen % 2 == 0;
          };
      List<Future<Boolean>> all = Stream.generate(() -> threads.submit(reader)).limit(3).toList();
      while (steps.get() < 400) {
        readers.exclusively(
            () -> {
              steps.incrementAndGet();
              LockSupport.parkNanos(10_000);
              steps.incrementAndGet();
            });
      }
      for (Future<Boolean> each : all) {
        assertThat(each.get()).isTrue();
      }
    }
  }
}
