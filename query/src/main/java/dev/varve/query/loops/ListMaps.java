package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Outlined;
import dev.varve.query.ListFunction;
import dev.varve.query.lists.EdgeLookup;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.NeighborMerge;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.state.VertexSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A listMap over a source of lists. Selected vertices go to the workspace's frontier. */
public final class ListMaps implements AutoCloseable {
  /** What one worker needs for its visits. */
  static final class Visitor implements IntConsumer {
    final int thread;
    final NeighborMerge merge = new NeighborMerge();
    final @Nullable EdgeLookup lookup;
    private final Workspace.Worker worker;
    private final int[] selected = new int[256];
    private int selections;

    private Visitor(int thread, Workspace.Worker worker, @Nullable EdgeLookup lookup) {
      this.thread = thread;
      this.worker = worker;
      this.lookup = lookup;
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

  private final ListSource source;
  private final Visitor[] visitors;

  public ListMaps(ListSource source, Workspace workspace) {
    this.source = source;
    EdgeLookup lookup = source.lookup().orElse(null);
    visitors = new Visitor[workspace.team.size()];
    for (int i = 0; i < visitors.length; i++) {
      visitors[i] = new Visitor(i, workspace.worker(i), lookup);
    }
  }

  /** Visits vertices with the union of their lists of those directions. */
  public void visit(VertexSet vertices, List<Direction> directions, ListFunction function) {
    Loops loops = Loops.of(function);
    source.readWhole(
        directions,
        vertices,
        new ListSource.Sink<>() {
          @Override
          public void accept(int worker, WholeLists lists) {
            Visitor visitor = visitors[worker];
            Outlined.run(() -> loops.visitLists(function, lists, visitor));
            visitor.worker.records += lists.records();
            visitor.flush();
          }

          @Override
          public boolean readsInPlace(boolean compressed) {
            return true;
          }

          @Override
          public void acceptInPlace(int worker, InPlaceLists lists) {
            Visitor visitor = visitors[worker];
            visitor.worker.records +=
                lists.packed != null
                    ? loops.visitPacked(function, lists, visitor)
                    : loops.visitInPlace(function, lists, visitor);
            visitor.flush();
          }
        });
  }

  @Override
  public void close() {
    for (Visitor visitor : visitors) {
      visitor.merge.close();
    }
  }
}
