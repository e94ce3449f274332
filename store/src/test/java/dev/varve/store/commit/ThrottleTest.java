package dev.varve.store.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  @Test
  void anInterruptedCallerWaitsLikeAnyOtherAndStaysInterrupted() {
    Counters counters = new Counters();
    Throttle throttle =
        new Throttle(() -> 30, 8, true, Path.of("."), new Health(_ -> {}), counters);
    Thread.currentThread().interrupt();
    long start = System.nanoTime();

    throttle.admit(1);

    long waited = System.nanoTime() - start;
    assertThat(Thread.interrupted()).isTrue();
    assertThat(counters.chunkStallNanos.sum()).isPositive().isLessThanOrEqualTo(waited);
  }
}
