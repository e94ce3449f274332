package dev.varve.store.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void failuresInARowSkipMoreAndMoreLargeRoundsButNoSmallOnes() {
    Backoff backoff = new Backoff();
    List<Integer> tried = new ArrayList<>();
    for (int round = 0; round < 70; round++) {
      if (backoff.tries(1000)) {
        tried.add(round);
        backoff.failed();
      }
      assertThat(backoff.tries(10)).isTrue();
      backoff.succeeded();
    }
    assertThat(tried).containsExactly(0, 17, 50);
  }

  @Test
  void oneFailureOfASmallRoundSkipsNothing() {
    Backoff backoff = new Backoff();
    assertThat(backoff.tries(10)).isTrue();
    backoff.failed();
    assertThat(backoff.tries(10)).isTrue();
    backoff.failed();
    assertThat(backoff.tries(10)).isFalse();
  }

  @Test
  void oneSlowRoundIsForgivenAndTwoAreNot() {
    Backoff backoff = new Backoff();
    assertThat(backoff.tries(1000)).isTrue();
    backoff.tookTooLong();
    assertThat(backoff.tries(1000)).isTrue();
    backoff.succeeded();
    assertThat(backoff.tries(1000)).isTrue();
    backoff.tookTooLong();
    assertThat(backoff.tries(1000)).isTrue();
    backoff.tookTooLong();
    assertThat(backoff.tries(1000)).isFalse();
  }
}
