package dev.varve.crashtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.store.Config;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SimulationTest {
  @Test
  void theStoreKeepsItsPromises() {
    Report report = CrashTest.withSeed(1).crashes(300).simulate().requireClean();

    assertThat(report.crashes()).isEqualTo(300);
    assertThat(report.commits()).isGreaterThan(report.crashes());
    assertThat(report.faults())
        .containsOnlyKeys("power-cut", "kill", "io-error", "failed-sync", "full-disk");
  }

  @Tag("slow")
  @Test
  void itKeepsThemAtEveryKindOfPointOnEveryMedium() {
    Report report = CrashTest.withSeed(2).crashes(5000).simulate().requireClean();

    assertThat(report.media()).containsOnlyKeys("file", "pmem", "memory", "battery-backed");

    assertThat(report.points())
        .containsOnlyKeys(
            "creation",
            "commit",
            "wrap-around",
            "write-through",
            "arena-growth",
            "flush",
            "checkpoint",
            "compaction",
            "key-index",
            "key-text",
            "evacuation",
            "snapshot",
            "renumbering",
            "shrinking",
            "merge",
            "drop",
            "backup",
            "close",
            "recovery",
            "idle");
  }

  /** A seed leads to a large trial too seldom for the test above to take all their paths. */
  @Tag("slow")
  @Test
  void itKeepsThemOnThePathsThatOnlyMuchWorkTakes() {
    List<String> paths =
        List.of(
            "write-through",
            "write-through of several slices",
            "evacuation",
            "renumbering",
            "locality by choice",
            "lists in 32k",
            "lists in 256k");
    ReportBuilder tally = new ReportBuilder(_ -> {});
    Supplier<Collection<String>> taken =
        () -> ((ReportBuilder.Outcome) tally.report().requireClean()).paths();
    long[] seeds =
        LongStream.iterate(0, seed -> seed + 1)
            .filter(
                seed -> Scale.draw(new Config(), false, new SplittableRandom(seed)) == Scale.LARGE)
            .limit(150)
            .toArray();
    for (int i = 0; i < seeds.length && (i < 40 || !taken.get().containsAll(paths)); i++) {
      new Trial(seeds[i], Options.defaults(), null, () -> false, tally)
          .run(Scale.LARGE.mostCrashes);
    }

    assertThat(taken.get()).containsAll(paths);
  }

  @Tag("slow")
  @Test
  void aSeedDecidesEverything() {
    Report report = CrashTest.withSeed(3).crashes(50).simulate();

    assertThat(CrashTest.withSeed(3).crashes(50).simulate()).isEqualTo(report);
    assertThat(CrashTest.withSeed(4).crashes(50).simulate()).isNotEqualTo(report);
  }
}
