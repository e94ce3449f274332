package dev.varve.query.engine;

import dev.varve.query.state.Space;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Passes over vertices, which are the same on every engine. */
record VertexMaps(Crew crew, Space space) {
  /** A visit costs about as much as this many edges. */
  private static final int VISIT = 2;

  void visit(VertexSet vertices, IntConsumer action) {
    Loops loops = Loops.of(action);
    VertexSet set = arranged(vertices);
    forBlocks(
        set,
        (lane, from, to) -> {
          if (set.isRange()) {
            loops.visitRange(action, from, to);
          } else {
            loops.visit(action, lane.vertices, set.read(from, to, lane.vertices));
          }
        });
  }

  VertexSet filter(VertexSet vertices, IntPredicate test) {
    Loops loops = Loops.of(test);
    VertexSet set = arranged(vertices);
    boolean owned = !set.isSparse() || !shares(set);
    forBlocks(
        set,
        (lane, from, to) -> {
          int kept = loops.filter(test, lane.vertices, set.read(from, to, lane.vertices));
          if (owned) {
            lane.next.addOwned(lane.vertices, kept);
          } else {
            lane.next.addShared(lane.vertices, kept);
          }
        });
    return crew.next.take();
  }

  /** Adds the blocks' sums in a fixed order, so that timing has no effect on rounding. */
  double sum(VertexSet vertices, IntToDoubleFunction term) {
    Loops loops = Loops.of(term);
    VertexSet set = arranged(vertices);
    int[] starts = Crew.ranges(set.positions(), Long.SIZE);
    double[] sums = new double[starts.length];
    crew.forBlocks(
        set.positions(),
        Long.SIZE,
        shares(set),
        (lane, from, to) -> {
          int found = Arrays.binarySearch(starts, from);
          sums[found < 0 ? -found - 2 : found] +=
              set.isRange()
                  ? loops.sumRange(term, from, to)
                  : loops.sum(term, lane.vertices, set.read(from, to, lane.vertices));
          visited(set, lane, from, to);
        });
    double sum = 0;
    for (double part : sums) {
      sum += part;
    }
    return sum;
  }

  /** Covers the entries of a mapped table of the runs. */
  void forEntries(int entries, Layers layers, Crew.Block block) {
    crew.forBlocks(
        entries,
        Long.SIZE,
        crew.shares(entries),
        (lane, from, to) -> {
          block.run(lane, from, to);
          layers.passed(from, to);
        });
    layers.trim();
  }

  private void forBlocks(VertexSet set, Crew.Block block) {
    crew.forBlocks(
        set,
        shares(set),
        (lane, from, to) -> {
          block.run(lane, from, to);
          visited(set, lane, from, to);
        });
  }

  private void visited(VertexSet set, Lane lane, int from, int to) {
    if (space.isPaged() && (set.isRange() || set.read(from, to, lane.vertices) > 0)) {
      space.visited(to - from);
    }
  }

  private boolean shares(VertexSet set) {
    return crew.shares((long) set.size() * (set.isSparse() ? 4 * VISIT : VISIT));
  }

  /** Paged columns must be visited in order. */
  private VertexSet arranged(VertexSet set) {
    return space.isPaged() ? set.toDense() : set;
  }
}
