package dev.varve.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.internal.Updates;
import org.junit.jupiter.api.Test;

class BatchTest {
  @Test
  void edgesWithoutAWeightWeighOne() {
    Updates updates = Updates.of(new Batch().add(1, 2).add("a", "3", 0.5).add(4, 5));

    assertThat(new double[] {updates.weight(0), updates.weight(1), updates.weight(2)})
        .containsExactly(1, 0.5, 1);
    assertThat(updates.key(2)).isEqualTo(Key.of("a"));
    assertThat(updates.key(3)).isEqualTo(Key.of(3));
  }

  @Test
  void aRefusedUpdateLeavesTheBatchAsItWas() {
    Batch batch = new Batch().add(1, 2);

    assertThatThrownBy(() -> batch.add(1, 2, Double.NaN)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> batch.add("a", "x".repeat(Limits.MAX_KEY_BYTES + 1)))
        .isInstanceOf(TooLargeException.class);
    assertThatThrownBy(() -> batch.addAll(new long[2], new long[1]))
        .hasMessage("there are 2 sources but 1 targets");
    assertThat(batch.size()).isEqualTo(1);
  }
}
