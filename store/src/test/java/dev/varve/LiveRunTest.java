package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.platform.threads.Uninterrupted;
import dev.varve.query.Algorithm;
import dev.varve.query.Progress;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.query.algorithms.PageRank;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Algorithms on a view whose changes are in no run yet. */
class LiveRunTest {
  private static final int VERTICES = 30_000;

  @TempDir Path directory;
  private final AtomicInteger newRuns = new AtomicInteger();
  private Varve store;

  @BeforeEach
  void open() {
    Config config = Config.of(Options.defaults().medium(Medium.FILE));
    config.machine = counting(new RealMachine());
    store = Store.open(directory, config);
    Batch ring = new Batch();
    for (int v = 0; v < VERTICES; v++) {
      ring.add(v, (v + 1) % VERTICES).add(v, (v + 7) % VERTICES);
    }
    store.commit(ring);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNeighborhoodIsReadVertexByVertex(boolean onASnapshot) {
    if (onASnapshot) {
      store.snapshot().close();
    }
    store.commit(new Batch().remove(1, 2).add(7, 100));
    newRuns.set(0);
    try (View view = store.view();
        Result near = view.run(new Neighborhood(Key.of(0), 2))) {
      assertThat(
              near.entries(0, near.size()).stream().map(each -> each.vertex() + ":" + each.text()))
          .containsExactlyInAnyOrder("0:0", "1:1", "7:1", "8:2", "14:2", "100:2");
      assertThat(newRuns).hasValue(0);

      view.run(new Bfs(0)).close();
      assertThat(newRuns).hasPositiveValue();
    }
  }

  @Test
  void theTemporaryRunReportsProgressBeforeTheFirstRound() {
    List<Progress> heard = new ArrayList<>();
    // Reports come ten times a second at most, so the listener makes the work last.
    RunOptions options =
        RunOptions.defaults()
            .onProgress(
                progress -> {
                  heard.add(progress);
                  Uninterrupted.sleep(heard.size() < 4 ? 110_000_000 : 0);
                });
    try (View view = store.view()) {
      view.run(new PageRank(1), options).close();
    }

    assertThat(heard).isSortedAccordingTo(Comparator.comparingDouble(Progress::done));
    assertThat(heard.getFirst()).isEqualTo(new Progress(0, 0));
    assertThat(heard).filteredOn(progress -> progress.rounds() == 0).hasSizeGreaterThan(3);
  }

  @Test
  void theTemporaryRunIsCancelledAnywhereAndWrittenAfterAll() {
    AtomicInteger cancelled = new AtomicInteger();
    AtomicBoolean started = new AtomicBoolean();
    Algorithm algorithm =
        graph -> {
          started.set(true);
          return Values.of(graph.degrees(Direction.IN));
        };
    try (View view = store.view()) {
      for (int looks = 0; !started.get(); looks += 1 + looks / 4) {
        AtomicInteger left = new AtomicInteger(looks);
        try {
          view.run(algorithm, RunOptions.defaults().cancelWhen(() -> left.decrementAndGet() < 0))
              .close();
        } catch (CancellationException e) {
          cancelled.incrementAndGet();
        }
      }
      try (Result degrees = view.run(algorithm)) {
        assertThat(degrees.entries(0, VERTICES))
            .hasSize(VERTICES)
            .allMatch(each -> each.value() == 2);
      }
    }
    assertThat(cancelled).hasValueGreaterThan(8);
    assertThat(Stores.files(directory, "run-")).isEmpty();
  }

  /** Counts the ids that the store draws, of which each new run takes one. */
  private Machine counting(Machine real) {
    return Stores.intercepted(
        Machine.class,
        real,
        (method, _, call) -> {
          newRuns.addAndGet(method.equals("newId") ? 1 : 0);
          return call.call();
        });
  }
}
