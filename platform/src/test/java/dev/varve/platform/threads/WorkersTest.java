package dev.varve.platform.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WorkersTest {
  @Test
  void eachTaskRunsOnceAndNoTwoThreadsShareAWorkerNumber() {
    try (Workers workers = new Workers("test", 4, Node.ANY)) {
      for (int round = 0; round < 300; round++) {
        long[] sums = new long[4];
        workers.forEach(1000, (worker, index) -> sums[worker] += index);
        assertThat(Arrays.stream(sums).sum()).isEqualTo(999 * 1000 / 2);
      }
    }
  }

  @Test
  void aFailureIsThrownOnlyWhenNoTaskIsRunningAnyMore() {
    AtomicInteger running = new AtomicInteger();
    try (Workers workers = new Workers("test", 4, Node.ANY)) {
      assertThatThrownBy(
              () ->
                  workers.forEach(
                      200,
                      (worker, index) -> {
                        if (index == 100) {
                          throw new IllegalStateException("task 100");
                        }
                        running.incrementAndGet();
                        LockSupport.parkNanos(100_000);
                        running.decrementAndGet();
                      }))
          .hasMessage("task 100");
      assertThat(running).hasValue(0);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void tasksMayWaitForALockWhoseHolderNeedsThePool() {
    try (Workers workers = new Workers("test", 2, Node.ANY, true)) {
      for (int round = 0; round < 20; round++) {
        long[] sums = new long[2];
        workers.forEach(
            4,
            (_, _) -> {
              synchronized (sums) {
                workers.forEach(10, (worker, index) -> sums[worker] += index);
              }
            });
        assertThat(sums[0] + sums[1]).isEqualTo(4 * 45);
      }
    }
  }
}
