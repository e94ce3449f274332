package dev.varve.chunkstore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.chunkstore.history.IdTable;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdTableTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 10, 1500, 1600, 100_000})
  void countsAlikeBeforeAndAfterItBecomesAnArray(int touched) {
    try (IdTable table = new IdTable(100_000)) {
      IntStream.range(0, touched)
          .parallel()
          .forEach(i -> IntStream.of(1, i).forEach(amount -> table.add(99_999 - i, amount)));

      assertThat(IntStream.range(0, 100_000).map(i -> table.get(99_999 - i)).toArray())
          .isEqualTo(IntStream.range(0, 100_000).map(i -> i < touched ? i + 1 : 0).toArray());
      assertThat(table.fewIds().isPresent()).isEqualTo(touched <= 1500);
    }
  }
}
