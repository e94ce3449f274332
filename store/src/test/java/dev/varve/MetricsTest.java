package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.store.Store;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();

  @Test
  void everyTierReportsUntilTheStoreCloses(@TempDir Path path) {
    try (Store store =
        Stores.openTiny(path, Options.defaults().medium(Medium.FILE).meterRegistry(registry))) {
      store.commit(StoreTest.path(0, 50));
      store.commit(StoreTest.path(50, 100));
      store.flushAll();

      assertThat(registry.get("varve.commits").functionCounter().count()).isEqualTo(2);
      assertThat(registry.get("varve.edges").functionCounter().count()).isEqualTo(100);
      assertThat(registry.get("varve.commit.latency").timer().count()).isEqualTo(2);
      assertThat(registry.get("varve.written").tag("tier", "log").functionCounter().count())
          .isEqualTo(2 * 4096);
      assertThat(gauge("varve.write.amplification", "log")).isEqualTo(2 * 4096 / 800.0);
      assertThat(gauge("varve.tier.lag", "pmem")).isZero();
      assertThat(gauge("varve.tier.lag", "chunks")).isEqualTo(2);
      assertThat(gauge("varve.tier.fill", "pmem")).isStrictlyBetween(0.0, 1.0);
      assertThat(registry.get("varve.recovery").gauge().value()).isPositive();

      store.compact();

      assertThat(gauge("varve.tier.used", "pmem")).isZero();
      assertThat(gauge("varve.tier.used", "chunks")).isEqualTo((double) Stores.bytes(path, "run"));
    }
    assertThat(registry.getMeters()).isEmpty();
  }

  private double gauge(String name, String tier) {
    return registry.get(name).tag("tier", tier).gauge().value();
  }

  @Test
  void quantilesOutlastAnIdleTime(@TempDir Path path) {
    MockClock clock = new MockClock();
    MeterRegistry timed = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
    try (Store store = Stores.openTiny(path, Options.defaults().meterRegistry(timed))) {
      store.commit(StoreTest.path(0, 5));
      clock.add(Duration.ofDays(3));
      assertThat(timed.get("varve.commit.latency").timer().takeSnapshot().percentileValues())
          .hasSize(2)
          .allMatch(quantile -> quantile.value() > 0);
    }
  }
}
