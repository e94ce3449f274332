package dev.varve.query.loops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinTest {

  @ParameterizedTest
  @ValueSource(ints = {2, 8, 64})
  void theFirstRanksAreSpreadOverAllBins(int threads) {
    int bins = Bin.count(threads);
    Map<Integer, Long> sizes =
        IntStream.range(0, 16 * bins)
            .boxed()
            .collect(Collectors.groupingBy(hub -> Bin.of(hub, bins), Collectors.counting()));

    assertThat(sizes).hasSize(bins);
    assertThat(Collections.max(sizes.values())).isLessThanOrEqualTo(32);
  }

  @Test
  void laterVerticesShareAWordOfABitmapOnlyWithinABin() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      int vertex = Math.max(Bin.FIRST_IN_OWN_WORD, random.nextInt() >>> (1 + random.nextInt(19)));
      assertThat(Bin.of(vertex & -64, 256)).isEqualTo(Bin.of(vertex | 63, 256));
    }
  }
}
