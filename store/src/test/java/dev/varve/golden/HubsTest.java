package dev.varve.golden;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Maintenance;
import dev.varve.SnapshotOptions;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Spmv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A store of format 1 with a list in a chunk of 2 MiB, and one in a stripe of its own. It is too
 * large for a {@link Content}.
 */
class HubsTest {
  static final int LARGEST = 466_000;
  static final int LARGE = 60_000;

  @TempDir Path directory;

  /** Joins vertex 0 to the next {@link #LARGEST}, and vertex 1 to the next {@link #LARGE}. */
  static void write(Varve store) {
    for (int first = 1; first <= LARGEST; first += 1000) {
      Batch batch = new Batch();
      IntStream.range(first, first + 1000).forEach(leaf -> batch.add(0, leaf));
      IntStream.range(first, first + 1000)
          .filter(leaf -> leaf <= LARGE)
          .forEach(leaf -> batch.add(1, leaf + 1));
      store.commit(batch);
    }
    store.snapshot(SnapshotOptions.defaults().full(true)).close();
  }

  @Test
  void itsListsAreReadByEveryEngineAndRewritten() throws IOException {
    Path path = Golden.HUBS.unpack(directory);
    Maintenance.verify(path);
    try (Varve store = Varve.open(path)) {
      assertThat(store.status().levels())
          .filteredOn(level -> level.lists() > 0)
          .extracting(Status.ChunkLevel::name)
          .contains("2m", "super");
      assertWhole(store);
      store.snapshot(SnapshotOptions.defaults().compress(true)).close();
      assertWhole(store);
    }
  }

  private static void assertWhole(Varve store) {
    try (View view = store.view()) {
      assertThat(view.edgeCount()).isEqualTo(LARGEST + LARGE);
      assertThat(neighbors(view, 0)).isEqualTo(LongStream.rangeClosed(1, LARGEST).toArray());
      assertThat(neighbors(view, 1))
          .isEqualTo(LongStream.rangeClosed(0, LARGE + 1).filter(leaf -> leaf != 1).toArray());
      for (Engine engine : List.of(Engine.MEMORY, Engine.CHUNKS, Engine.EXTERNAL)) {
        try (Result sums = view.run(new Spmv(), RunOptions.defaults().engine(engine))) {
          assertThat(List.of(sums.value(0), sums.value(1), sums.value(2), sums.value(LARGEST)))
              .containsExactly((double) LARGEST, LARGE + 1.0, 2.0, 1.0);
        }
      }
    }
  }

  private static long[] neighbors(View view, long vertex) {
    return view.outNeighbors(vertex).stream()
        .mapToLong(key -> Long.parseLong(key.toString()))
        .sorted()
        .toArray();
  }
}
