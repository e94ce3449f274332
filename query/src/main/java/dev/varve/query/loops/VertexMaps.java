package dev.varve.query.loops;

import dev.varve.query.lists.StackLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Columns;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Passes over vertices, which are the same on every engine. */
public record VertexMaps(Workspace workspace, Columns columns) {
  /** A visit costs about as much as this many edges: one of a list, which misses the cache. */
  private static final int LISTED_VISIT = 4;

  public void visit(VertexSet vertices, IntConsumer action) {
    VertexLoops loops = VertexLoops.of(action);
    VertexSet set = arranged(vertices);
    team()
        .forBlocks(
            ranges(set),
            (worker, from, to) -> {
              if (set.isRange()) {
                loops.visitRange(action, from, to);
              } else {
                int[] members = workspace.worker(worker).vertices;
                loops.visit(action, members, set.read(from, to, members));
              }
              visited(set, worker, from, to);
            });
  }

  public VertexSet filter(VertexSet vertices, IntPredicate test) {
    VertexSet set = arranged(vertices);
    return set.isSparse() ? filterList(set, test) : filterBitmap(set, test);
  }

  /** Adds the tasks' sums in a fixed order, so that timing has no effect on rounding. */
  public double sum(VertexSet vertices, IntToDoubleFunction term) {
    VertexLoops loops = VertexLoops.of(term);
    VertexSet set = arranged(vertices);
    return total(
        ranges(set),
        (worker, from, to) -> {
          int[] members = workspace.worker(worker).vertices;
          double sum =
              set.isRange()
                  ? loops.sumRange(term, from, to)
                  : loops.sum(term, members, set.read(from, to, members));
          visited(set, worker, from, to);
          return sum;
        });
  }

  /** Covers the entries of a mapped table of the runs. */
  public void forEntries(int entries, StackLists layers, Team.Portion block) {
    team()
        .forBlocks(
            Ranges.even(entries, Long.SIZE, team().tasks(entries)),
            (worker, from, to) -> {
              block.run(worker, from, to);
              layers.passed(from, to);
            });
  }

  /**
   * Returns a set in a form that suits the columns: paged ones are visited in order, unless few of
   * their pages are needed.
   */
  VertexSet arranged(VertexSet set) {
    return columns.isPaged() && set.isSparse() && !columns.admitAll(set) ? set.toDense() : set;
  }

  Ranges ranges(VertexSet set) {
    long size = set.size();
    return set.ranges(
        team().tasks(set.isSparse() ? LISTED_VISIT * size : size + set.bound() / Long.SIZE));
  }

  void visited(VertexSet set, int worker, int from, int to) {
    if (columns.isPaged()
        && !set.isSparse()
        && set.read(from, to, workspace.worker(worker).vertices) > 0) {
      columns.visited(to - from);
    }
  }

  private VertexSet filterList(VertexSet set, IntPredicate test) {
    VertexLoops loops = VertexLoops.of(test);
    Ranges ranges = ranges(set);
    int[][] parts = new int[ranges.count()][];
    team()
        .forEach(
            parts.length,
            true,
            (worker, task) -> {
              int[] members = workspace.worker(worker).vertices;
              IntArrayList kept = new IntArrayList(0);
              team()
                  .cover(
                      ranges,
                      task,
                      worker,
                      (_, from, to) -> {
                        int count = loops.filter(test, members, set.read(from, to, members));
                        kept.addElements(kept.size(), members, 0, count);
                      });
              parts[task] = kept.toIntArray();
            });
    return set.ofParts(parts);
  }

  private VertexSet filterBitmap(VertexSet set, IntPredicate test) {
    VertexLoops loops = VertexLoops.of(test);
    long[] bits = VertexSet.bitmap(set.bound());
    double size =
        total(
            ranges(set),
            (worker, from, to) -> {
              int kept = loops.filterWords(test, set, from, to, bits);
              visited(set, worker, from, to);
              return kept;
            });
    return set.ofBits(bits, (int) size);
  }

  @FunctionalInterface
  private interface BlockSum {
    double of(int worker, int from, int to);
  }

  private double total(Ranges ranges, BlockSum block) {
    double[] sums = new double[ranges.count()];
    team()
        .forEach(
            sums.length,
            true,
            (worker, task) ->
                team()
                    .cover(
                        ranges,
                        task,
                        worker,
                        (_, from, to) -> sums[task] += block.of(worker, from, to)));
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }

  private Team team() {
    return workspace.team;
  }
}
