package dev.varve.crashtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import java.time.Instant;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  /** Follows a stream of which each record is one edge, and keeps its place in the store. */
  private static final class Follower implements Workload {
    @Override
    public Batch next(Varve store, RandomGenerator random) {
      long offset = store.position("stream").orElse(0);
      return new Batch().add(offset, offset + 1).position("stream", offset + 1);
    }

    @Override
    public void check(Varve store) {
      try (View view = store.view()) {
        assertThat(view.edgeCount()).isEqualTo(store.position("stream").orElse(0));
      }
    }
  }

  /** Commits its place apart from its edge, so that a crash can come between them. */
  private static final class CarelessFollower implements Workload {
    @Override
    public Batch next(Varve store, RandomGenerator random) {
      long offset = store.version() / 2;
      return store.version() % 2 == 0
          ? new Batch().position("stream", offset + 1)
          : new Batch().add(offset, offset + 1);
    }

    @Override
    public void check(Varve store) {
      new Follower().check(store);
    }
  }

  private final CrashTest test = CrashTest.withSeed(1).crashes(60);

  @Test
  void aSoundProgramPasses() {
    Report report =
        test.options(Options.defaults().medium(Medium.PMEM))
            .simulate(new Follower())
            .requireClean();

    assertThat(report.media()).containsOnlyKeys("pmem");
    assertThat(report.commits()).isPositive();
  }

  @Test
  void aRuleForWeightsAndAWindowAreEnoughForPayments() {
    Report report =
        CrashTest.withSeed(1)
            .crashes(40)
            .options(Options.defaults().combine(Combine.SUM).windowOfAllTime())
            .simulate((_, random) -> new Batch().at(Instant.EPOCH).add(random.nextInt(9), 9, 5));
    report.requireClean();
    assertThat(report.crashes()).isEqualTo(40);
  }

  @Test
  void aProgramsOwnFaultIsReportedWithItsSeed() {
    Report report = test.simulate(new CarelessFollower());

    assertThatThrownBy(report::requireClean)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("seed " + report.failures().getFirst().seed(), "expected");
  }

  @Test
  void aProgramThatCommitsByItselfIsToldSo() {
    Report report =
        test.simulate(
            (store, _) -> {
              store.commit(new Batch().add(1, 2));
              return new Batch();
            });

    assertThat(report.failures()).anyMatch(failure -> failure.message().contains("by itself"));
  }

  @Tag("slow")
  @Test
  void largeCommitsNeedALargerLogAndWorkWithOne() {
    Workload large =
        (_, random) ->
            new Batch()
                .addAll(
                    random.longs(30_000, 0, 3000).toArray(),
                    random.longs(30_000, 0, 3000).toArray());

    assertThat(test.simulate(large).failures().getFirst().message()).contains("larger log");
    Report report =
        test.crashes(3).options(Options.defaults().logSize(4 << 20)).simulate(large).requireClean();
    assertThat(report.commits()).isPositive();
  }
}
