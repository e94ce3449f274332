package dev.varve.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.internal.Updates;
import java.util.List;
import java.util.stream.IntStream;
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

  @Test
  void columnsGiveEachEdgeItsTimeKindAndWeight() {
    Batch batch =
        new Batch()
            .addAll(
                Edges.of(new String[] {"a", "7"}, new String[] {"b", "a"})
                    .times(new long[] {5, 3})
                    .kinds(new String[] {"card", ""})
                    .weights(new double[] {0.5, 2}));
    Updates updates = Updates.of(batch);
    assertThat(
            IntStream.range(0, 2)
                .mapToObj(
                    i ->
                        List.of(
                            updates.key(2 * i),
                            updates.key(2 * i + 1),
                            updates.events().time(i),
                            updates.events().kindName(i),
                            updates.weight(i))))
        .containsExactly(
            List.of(Key.of("a"), Key.of("b"), 5L, "card", 0.5),
            List.of(Key.of(7), Key.of("a"), 3L, "", 2.0));
  }

  @Test
  void oneBadValueRefusesAllColumnsAndIsNamedByItsIndex() {
    String[] keys = {"a", "b"};
    Batch batch = new Batch();
    for (Edges bad :
        List.of(
            Edges.of(keys, keys).times(new long[] {0, Long.MAX_VALUE}),
            Edges.of(keys, keys).weights(new double[] {0, Double.NaN}),
            Edges.of(keys, keys).kinds(new String[] {"", "k".repeat(256)}),
            Edges.of(keys, new String[] {"a", "é".repeat(40_000)}))) {
      assertThatThrownBy(() -> batch.addAll(bad))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith("the edge at index 1: ");
    }
    assertThat(batch.size()).isZero();
  }
}
