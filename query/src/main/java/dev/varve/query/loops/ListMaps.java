package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Outlined;
import dev.varve.query.ListFunction;
import dev.varve.query.lists.EdgeLookup;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.NeighborMerge;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A listMap over a source of lists. Selected vertices go to the workspace's frontier. */
public final class ListMaps implements AutoCloseable {
  /** What one worker needs for its visits. */
  static final class Visitor implements IntConsumer {
    final int thread;
    final NeighborMerge merge = new NeighborMerge();
    @Nullable EdgeLookup lookup;
    private final Workspace.Worker worker;
    private final int[] selected = new int[256];
    private int selections;

    private Visitor(int thread, Workspace.Worker worker) {
      this.thread = thread;
      this.worker = worker;
    }

    /** Selects a vertex. */
    @Override
    public void accept(int vertex) {
      selected[selections++] = vertex;
      if (selections == selected.length) {
        flush();
      }
    }

    private void flush() {
      if (selections > 0) {
        worker.next.addShared(selected, selections);
        selections = 0;
      }
    }
  }

  /** Visits the first so many of some vertices, on a worker. */
  @FunctionalInterface
  public interface Visit {
    void run(int worker, Adjacency lists, int[] vertices, int count);
  }

  private final ListSource source;
  private final Visitor[] visitors;

  public ListMaps(ListSource source, Workspace workspace) {
    this.source = source;
    visitors = new Visitor[workspace.team.size()];
    for (int i = 0; i < visitors.length; i++) {
      visitors[i] = new Visitor(i, workspace.worker(i));
    }
  }

  /** Lets the visits look single edges up, and tells whether they can. */
  public boolean allowLookups() {
    EdgeLookup lookup = source.lookup().orElse(null);
    Stream.of(visitors).forEach(visitor -> visitor.lookup = lookup);
    return lookup != null;
  }

  /**
   * Visits vertices with the union of their lists of those directions, in the engine's own way if
   * it has one.
   */
  public void visit(
      VertexSet vertices,
      List<Direction> directions,
      ListFunction function,
      @Nullable EdgeEngine engine) {
    VertexLoops loops = VertexLoops.of(function);
    Visit direct =
        (worker, lists, members, count) -> {
          Visitor visitor = visitors[worker];
          visitor.worker.records += loops.visitLists(function, lists, members, count, visitor);
          visitor.flush();
        };
    if (engine == null || !engine.visit(vertices, directions, direct)) {
      source.readWhole(
          directions,
          vertices,
          (worker, lists) -> {
            Visitor visitor = visitors[worker];
            Outlined.run(() -> loops.visitLists(function, lists, visitor));
            visitor.worker.records += lists.records();
            visitor.flush();
          });
    }
  }

  @Override
  public void close() {
    for (Visitor visitor : visitors) {
      visitor.merge.close();
    }
  }
}
