package dev.varve.query.loops;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Vertices by priority, in a heap for each worker. A vertex whose priority has fallen is added
 * again, and its old entry is dropped when it comes up.
 */
public final class BucketQueue {
  /** Looking at one entry takes about as long as following this many edges. */
  private static final int ENTRY_WORK = 4;

  private final IntToLongFunction priority;
  private final Loops loops;
  private final VertexMaps maps;
  private final Workspace workspace;
  private final RadixHeap[] heaps;
  private final long[][] priorities;
  private long current;

  public BucketQueue(IntToLongFunction priority, VertexMaps maps) {
    this.priority = priority;
    this.maps = maps;
    loops = Loops.of(priority);
    workspace = maps.workspace();
    heaps = new RadixHeap[workspace.team.size()];
    Arrays.setAll(heaps, _ -> new RadixHeap());
    priorities = new long[heaps.length][Ranges.BLOCK];
  }

  public void add(VertexSet vertices) {
    VertexSet set = maps.arranged(vertices);
    workspace.team.forBlocks(
        maps.ranges(set),
        (worker, from, to) -> {
          int[] members = workspace.worker(worker).vertices;
          int count = set.read(from, to, members);
          if (loops.priorities(priority, members, count, priorities[worker]) < current) {
            throw new IllegalArgumentException(
                "a vertex is added with a priority below " + current + ", which has had its turn");
          }
          heaps[worker].add(members, priorities[worker], count, current);
          maps.visited(set, worker, from, to);
        });
  }

  /** Removes the vertices of the lowest priority, and returns them; none if there are none. */
  public VertexSet takeLowest() {
    long taken = current;
    for (int slot; (slot = lowestSlot()) < RadixHeap.SLOTS; ) {
      current = RadixHeap.least(slot, current);
      drain(slot);
      if (slot < RadixHeap.SLOTS_PER_BYTE) {
        VertexSet lowest = workspace.takeFrontier();
        if (!lowest.isEmpty()) {
          return lowest;
        }
      }
    }
    current = taken;
    return workspace.takeFrontier();
  }

  private int lowestSlot() {
    int slot = RadixHeap.SLOTS;
    for (RadixHeap heap : heaps) {
      slot = Math.min(slot, heap.lowest());
    }
    return slot;
  }

  /** A slot of one priority goes to the frontier, and any other to lower slots. */
  private void drain(int slot) {
    long entries = 0;
    for (RadixHeap heap : heaps) {
      entries += heap.size(slot);
    }
    workspace.team.forEach(
        heaps.length,
        workspace.team.shares(ENTRY_WORK * entries),
        (number, heap) -> {
          Workspace.Worker worker = workspace.worker(number);
          long[] found = priorities[number];
          heaps[heap].drain(
              slot,
              worker.vertices,
              count -> {
                Outlined.run(() -> loops.priorities(priority, worker.vertices, count, found));
                if (slot < RadixHeap.SLOTS_PER_BYTE) {
                  worker.next.addShared(
                      worker.vertices, keepCurrent(worker.vertices, found, count));
                } else {
                  heaps[heap].add(worker.vertices, found, count, current);
                }
                maps.columns().visited(count);
              });
        });
  }

  private int keepCurrent(int[] vertices, long[] found, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      vertices[kept] = vertices[i];
      kept += 1 - (int) ((found[i] - current) >>> 63);
    }
    return kept;
  }
}
