package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.StoreLockedException;
import dev.varve.core.TooLargeException;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.PageRank;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public API, one promise at a time. */
class StoreTest {
  private static final Options FILE = Options.defaults().medium(Medium.FILE);

  @TempDir Path path;

  @Test
  void anEdgeGoesFromACommitToPageRankAndTheResultOutlivesTheStore() {
    Result ranks;
    try (Varve store = Varve.open(path)) {
      store.commit(new Batch().add("ada", "grace").add("7", "grace").remove(7, 9));
      try (View view = store.view()) {
        assertThat(view.outNeighbors(7)).containsExactly(Key.of("grace"));
        assertThat(view.contains(Key.of(9))).isFalse();
        assertThatThrownBy(() -> view.outNeighbors(9))
            .isInstanceOf(NotFoundException.class)
            .hasMessage("no vertex has the key '9'");
      }
      try (Snapshot snapshot = store.snapshot()) {
        ranks = snapshot.run(new PageRank());
      }
    }
    assertThat(ranks.top(1).getFirst().vertex()).isEqualTo(Key.of("grace"));
  }

  @Test
  void aSecondWriterIsToldWhoHoldsTheStore() {
    try (Varve _ = Varve.open(path)) {
      assertThatThrownBy(() -> Varve.open(path))
          .isInstanceOf(StoreLockedException.class)
          .hasMessageContaining(Long.toString(ProcessHandle.current().pid()));
    }
    Varve.open(path).close();
  }

  @Test
  void aDirectoryOfOtherFilesIsLeftAlone() throws IOException {
    Files.writeString(path.resolve("notes.txt"), "mine");

    assertThatThrownBy(() -> Varve.open(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not a Varve store");
    assertThatThrownBy(() -> VarveReader.open(path)).isInstanceOf(NotFoundException.class);
    assertThat(Stores.files(path, "")).containsExactly(path.resolve("notes.txt"));
  }

  @Test
  void whatWasFixedAtCreationIsRememberedAndCannotChange() {
    Varve.open(path, FILE.directed(false).weighted(true)).close();

    assertThatThrownBy(() -> Varve.open(path, FILE.directed(true)))
        .hasMessageContaining("is undirected");
    assertThatThrownBy(() -> Varve.open(path, FILE.chunkDirs(List.of(path.resolve("ssd")))))
        .hasMessageContaining("has no chunk directories");
    try (Varve store = Varve.open(path)) {
      assertThat(store.status())
          .extracting(Status::directed, Status::weighted, Status::medium)
          .containsExactly(false, true, Medium.FILE);
    }
  }

  @Test
  void aRefusedCommitLeavesNoTraceAndFailsThoseChainedToIt() {
    try (Store store = Stores.openTiny(path, FILE)) {
      Batch huge = new Batch();
      for (int i = 0; i < 600; i++) {
        huge.add(i, -i);
      }
      CompletableFuture<Long> refused =
          store.commitAfter(store.commitAsync(new Batch().add(1, 2)), huge);
      CompletableFuture<Long> chained = store.commitAfter(refused, new Batch().add(3, 4));

      assertThatThrownBy(chained::join)
          .hasCauseInstanceOf(TooLargeException.class)
          .hasMessageContaining("a quarter of the log");
      assertThatThrownBy(() -> store.commit(new Batch().add(5, 6, 0.5)))
          .hasMessageContaining("the store is unweighted");
      assertThat(store.commit(new Batch().add(2, 1))).isEqualTo(2);
      assertThat(store.view().vertexCount()).isEqualTo(2);
    }
  }

  @Test
  void aBudgetTooSmallForTheVerticesIsRefusedWithWhatTheyNeed() {
    assertThatThrownBy(() -> Varve.open(path, FILE.memory(1 << 20)))
        .isInstanceOf(TooLargeException.class)
        .hasMessageContaining("at least 16m");
    try (Varve store = Varve.open(path, FILE.memory(16 << 20))) {
      store.commit(path(0, 250_000));
      assertThatThrownBy(() -> store.commit(path(250_000, 350_000)))
          .isInstanceOf(TooLargeException.class)
          .hasMessageContaining("at least 19m");
      store.commit(path(0, 250_000));
    }
  }

  @Test
  void aRecordIsShownInEachTierThatItPasses() {
    try (Varve store = Varve.open(path, FILE)) {
      store.commit(new Batch().add(1, 2));
      store.compact();
      store.commit(new Batch().add(1, 3));
      store.flushAll();
      store.commit(new Batch().remove(1, 2));
      store.bufferAll();
      List<LoggedEdge> logged = new ArrayList<>();
      store.forEachLoggedEdge(logged::add);

      assertThat(logged).containsExactly(new LoggedEdge(3, Key.of(1), Key.of(2), 1, true, true));
      assertThat(store.view().tiers(Key.of(1), Direction.OUT))
          .containsExactly(
              new TierRecord(Tier.CHUNKS, Key.of(2), 1, false),
              new TierRecord(Tier.PMEM, Key.of(3), 1, false),
              new TierRecord(Tier.BUFFERS, Key.of(2), 1, true));
    }
  }

  @Test
  void aSmallStoreStaysSmallHoweverOftenItIsOpened() {
    for (int i = 0; i < 20; i++) {
      try (Varve store = Varve.open(path, FILE)) {
        store.commit(path(10 * i, 10 * i + 10));
      }
    }
    assertThat(Stores.bytes(path, "")).isLessThan(400_000);
  }

  @Test
  void anythingUsedAfterClosingThrows() {
    Varve store = Varve.open(path);
    store.commit(new Batch().add(1, 2));
    View view = store.view();
    List<Neighbor> leaked = new ArrayList<>();
    view.forEachNeighbor(Key.of(1), Direction.OUT, leaked::add);
    store.close();
    store.close();

    assertThatThrownBy(() -> store.commit(new Batch())).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(store::view).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> view.outNeighbors(1)).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(leaked.getFirst()::key).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void theMemoryMediumKeepsItsLastSnapshotAndTakesOneAtClosing(@TempDir Path crashed)
      throws IOException {
    try (Varve store = Varve.open(path, Options.defaults().medium(Medium.MEMORY))) {
      store.commit(new Batch().add("a", "b").position("feed", 1));
      store.snapshot().close();
      store.commit(new Batch().add("c", "d").position("feed", 2));
      store.flushAll();
      Stores.image(path, crashed);
    }
    try (Varve closed = Varve.open(path);
        Varve recovered = Varve.open(crashed)) {
      assertThat(closed.position("feed")).hasValue(2);
      assertThat(recovered.position("feed")).hasValue(1);
      assertThat(recovered.view().vertexCount()).isEqualTo(2);
    }
  }

  @Test
  void aStoreWithHotCommitsDoesNotMoveToTheMemoryMedium() {
    try (Varve store = Varve.open(path, FILE)) {
      store.commit(new Batch().add(1, 2));
    }
    assertThatThrownBy(() -> Varve.open(path, Options.defaults().medium(Medium.MEMORY)))
        .hasMessageContaining("take a snapshot first");
  }

  /** Returns the edges from each vertex in a range to the next. */
  static Batch path(int from, int to) {
    Batch batch = new Batch();
    for (int vertex = from; vertex < to; vertex++) {
      batch.add(vertex, vertex + 1);
    }
    return batch;
  }

  @Test
  void aMethodThatTakesAKeyAlsoTakesItsTextOrItsNumber() {
    for (Class<?> type :
        List.of(Batch.class, View.class, Result.class, EventQuery.class, CycleQuery.class)) {
      for (var method : type.getMethods()) {
        for (Class<?> form : List.<Class<?>>of(String.class, long.class)) {
          Class<?>[] twin =
              Arrays.stream(method.getParameterTypes())
                  .map(each -> each == Key.class ? form : each)
                  .toArray(Class<?>[]::new);
          assertThatCode(() -> type.getMethod(method.getName(), twin)).doesNotThrowAnyException();
        }
      }
    }
    try (Varve store = Varve.open(path.resolve("keys"), Options.defaults().weighted(true))) {
      store.commit(new Batch().add("a", "7", 2.5));
      View view = store.view();
      assertThat(List.of(view.degree("a"), view.degree(7), view.degree(7, Direction.IN)))
          .containsExactly(1, 0, 1);
      assertThat(view.weight("a", "7")).hasValue(2.5);
      assertThat(view.run(new Bfs("a")).get(7).value()).isOne();
    }
  }
}
