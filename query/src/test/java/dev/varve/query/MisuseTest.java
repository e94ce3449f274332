package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.TooLargeException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mistakes in a user's algorithm end in exceptions, although all memory is native. */
class MisuseTest {
  @TempDir Path directory;
  private Tiers tiers;
  private Graph keptGraph;
  private IntColumn keptColumn;
  private Neighbors keptNeighbors;

  @BeforeEach
  void build() {
    tiers = new Tiers(directory, true, false).add(1, 2).add(2, 3).add(3, 1).snapshot();
  }

  @AfterEach
  void close() {
    tiers.close();
  }

  @Test
  void anIndexOutOfBoundsThrows() {
    for (int index : new int[] {-1, 3, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
      fails(graph -> graph.ints().set(index, 1), IndexOutOfBoundsException.class);
      fails(graph -> graph.longs().addAtomically(index, 1), IndexOutOfBoundsException.class);
      fails(graph -> graph.floats().get(index), IndexOutOfBoundsException.class);
      fails(graph -> graph.doubles().add(index, 1), IndexOutOfBoundsException.class);
      fails(graph -> graph.frontier(index), IllegalArgumentException.class);
    }
  }

  @Test
  void whatIsKeptPastTheRunThrows() {
    run(
        graph -> {
          keptGraph = graph;
          keptColumn = graph.ints(1 << 20);
          graph.listMap(graph.all(), Along.OUT, (thread, vertex, list) -> keptNeighbors = list);
        });

    assertThatThrownBy(() -> keptColumn.set(0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> keptGraph.degrees(Direction.IN)).hasMessage("the run has ended");
    assertThatThrownBy(() -> keptGraph.vertex(Key.of(1))).hasMessage("the run has ended");
    assertThatThrownBy(keptNeighbors::next).isInstanceOf(IllegalStateException.class);
    fails(graph -> graph.vertexMap(keptGraph.all(), v -> {}), IllegalArgumentException.class);
    assertThatThrownBy(() -> tiers.run(graph -> Values.of(keptColumn)))
        .hasMessage("the values are not in a column of this run");
  }

  @Test
  void theGraphRefusesNestedCallsAndOtherThreads() {
    fails(graph -> graph.vertexMap(graph.all(), v -> graph.ints()), IllegalStateException.class);
    run(
        graph ->
            assertThatThrownBy(
                    CompletableFuture.runAsync(graph::ints, Thread.ofPlatform()::start)::join)
                .hasCauseInstanceOf(IllegalStateException.class));
  }

  @Test
  void columnsBeyondTheBudgetAreRefused() {
    fails(graph -> graph.ints(1 << 29), TooLargeException.class);
  }

  @Test
  void aLabelThatIsNoVertexThrows() {
    Algorithm wrong =
        graph -> {
          IntColumn labels = graph.ints();
          labels.set(0, 1 << 30);
          return Values.labels(labels);
        };
    Result result = tiers.run(wrong);

    assertThat(result.kind()).isEqualTo(Result.Kind.KEY);
    assertThatThrownBy(() -> result.top(3)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  private void fails(Consumer<Graph> body, Class<? extends Exception> expected) {
    assertThatThrownBy(() -> run(body)).isInstanceOf(expected);
  }

  private void run(Consumer<Graph> body) {
    Algorithm algorithm =
        graph -> {
          body.accept(graph);
          return Values.of(graph.ints());
        };
    tiers.run(algorithm).close();
  }
}
