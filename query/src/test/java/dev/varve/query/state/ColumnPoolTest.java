package dev.varve.query.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.memory.Pages;
import org.junit.jupiter.api.Test;

class ColumnPoolTest {
  @Test
  void aGrowingGraphLeavesNoColumnsOfEarlierSizesBehind() {
    try (ColumnPool pool = new ColumnPool()) {
      pool.limit(Long.MAX_VALUE);
      for (int pages = 1; pages <= 10; pages++) {
        assertThat(pool.take(4096L * pages)).isNull();
        pool.give(Pages.allocate(4096L * pages));
      }
      assertThat(pool.take(4096L * 10)).isNotNull();
      assertThat(pool.take(4096L * 9)).isNull();
    }
  }
}
