package dev.varve.keys;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DirectTableTest {
  @Test
  void keepsItsIdsWhetherItGrowsInPlaceOrMoves() {
    DirectTable table = new DirectTable(256);
    for (int bits = 9; bits <= 25; bits++) {
      table.put(table.size() - 1, bits);
      DirectTable old = table;
      table = old.grown(1L << bits);
      old.giveWayTo(table);
      assertThat(table.get(table.size() - 1)).isEqualTo(-1);
      for (int earlier = 9; earlier <= bits; earlier++) {
        assertThat(table.get((1L << (earlier - 1)) - 1)).isEqualTo(earlier);
      }
    }
    table.close();
  }
}
