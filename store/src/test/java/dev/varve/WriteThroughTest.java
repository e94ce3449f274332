package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A backlog of over a quarter of the log goes past the buffers, and nothing else changes. */
class WriteThroughTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"true, true"})
  void bulksAfterBufferedRecordsKeepTheirOrderAndLeaveViewsAlone(
      boolean directed, boolean weighted) {
    Random random = new Random(7);
    Model model = new Model(directed, weighted);
    try (Store store = open(Options.defaults().directed(directed).weighted(weighted))) {
      for (int round = 0; round < 6; round++) {
        store.commit(model.change(random, 300, 200));
        Model before = model.copy();
        try (View old = store.view()) {
          for (int commit = 0; commit < (weighted ? 3 : 6); commit++) {
            store.commit(model.change(random, 2500, 200));
          }
          try (View now = store.view()) {
            model.assertEquals(now);
          }
          before.assertEquals(old);
        }
      }
      assertThat(store.counters().writtenThrough.sum()).isPositive();
    }
    try (VarveReader reader = VarveReader.open(directory)) {
      model.assertEquals(reader.view());
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"true, false", "false, true", "false, false"})
  void bulksAfterBufferedRecordsKeepTheirOrderAndLeaveViewsAloneInOtherShapes(
      boolean directed, boolean weighted) {
    bulksAfterBufferedRecordsKeepTheirOrderAndLeaveViewsAlone(directed, weighted);
  }

  @Test
  void aFewEdgesStayInTheBuffers() {
    try (Store store = open(Options.defaults())) {
      store.commit(new Batch().add(1, 2));
      try (View view = store.view()) {
        assertThat(view.tiers(Key.of(1), Direction.OUT))
            .containsExactly(new TierRecord(Tier.BUFFERS, Key.of(2), 1, false));
      }
    }
  }

  /** The store has no threads, so nothing is applied before a view or a full log asks for it. */
  private Store open(Options options) {
    Config config = Config.of(options.medium(Medium.FILE).logSize(256 << 10));
    config.machine = Stores.withoutThreads();
    return Store.open(directory, config);
  }
}
