package dev.varve.query.loops;

import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.VertexSet;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Vertices by priority, in a heap for each worker. A vertex whose priority has fallen is added
 * again, and its old entry is dropped when it comes up.
 */
public final class BucketQueue {
  /** Looking at one entry takes about as long as following this many edges. */
  private static final int ENTRY_WORK = 4;

  private final IntToLongFunction priority;
  private final VertexLoops loops;
  private final VertexMaps maps;
  private final Workspace workspace;
  private final RadixHeap[] heaps;
  private final long[][] priorities;
  private long current;

  /**
   * For each vertex, whether it was {@link #claim claimed} since it was last added. It is empty
   * until {@link #allowClaims}.
   */
  private boolean[] claimed = {};

  public BucketQueue(IntToLongFunction priority, VertexMaps maps) {
    this.priority = priority;
    this.maps = maps;
    loops = VertexLoops.of(priority);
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
          add(worker, members, set.read(from, to, members));
          maps.visited(set, worker, from, to);
        });
  }

  /** Adds up to a block of vertices, on a worker. */
  public void add(int worker, int[] vertices, int count) {
    if (loops.priorities(priority, vertices, count, priorities[worker]) < current) {
      throw new IllegalArgumentException(
          "a vertex is added with a priority below " + current + ", which has had its turn");
    }
    heaps[worker].add(vertices, priorities[worker], count, current);
    VarHandle.releaseFence();
    for (int i = 0; claimed.length > 0 && i < count; i++) {
      claimed[vertices[i]] = false;
    }
  }

  public void allowClaims(int bound) {
    claimed = claimed.length == bound ? claimed : new boolean[bound];
  }

  /**
   * Keeps those of some entries at the front that nobody has taken since their vertex last woke,
   * and returns their number. Whoever wakes one meanwhile either adds it again, or has written its
   * state in time for the caller.
   */
  public int claim(int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += claimed[vertex] ? 0 : 1;
      claimed[vertex] = true;
    }
    VarHandle.fullFence();
    return kept;
  }

  /** Removes the vertices of the lowest priority, and returns them; none if there are none. */
  public VertexSet takeLowest() {
    long taken = current;
    for (VertexSet entries; (entries = takeEntries()) != null; ) {
      VertexSet lowest = distinct(entries);
      if (!lowest.isEmpty()) {
        return lowest;
      }
    }
    current = taken;
    return workspace.takeFrontier();
  }

  /**
   * Removes the entries of the lowest priority, of which some may be out of date and some the same.
   * Returns null if there are none.
   */
  public @Nullable VertexSet takeEntries() {
    int slot;
    while ((slot = lowestSlot()) >= RadixHeap.SLOTS_PER_BYTE && slot < RadixHeap.SLOTS) {
      current = RadixHeap.least(slot, current);
      spread(slot);
    }
    if (slot == RadixHeap.SLOTS) {
      return null;
    }
    current = RadixHeap.least(slot, current);
    int[][] parts = new int[heaps.length][];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = heaps[i].take(slot);
    }
    return workspace.listOf(parts);
  }

  /** Returns those of some entries that are up to date, each once. */
  public VertexSet distinct(VertexSet entries) {
    workspace.team.forBlocks(
        maps.ranges(entries),
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int count = entries.read(from, to, worker.vertices);
          int kept = keepCurrent(number, worker.vertices, count);
          worker.next.addShared(
              worker.vertices, claimed.length > 0 ? claim(worker.vertices, kept) : kept);
          maps.columns().visited(count);
        });
    return workspace.takeFrontier();
  }

  /** Keeps the entries that are up to date at the front, and returns their number. */
  private int keepCurrent(int worker, int[] vertices, int count) {
    long[] found = priorities[worker];
    loops.priorities(priority, vertices, count, found);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      vertices[kept] = vertices[i];
      kept += 1 - (int) ((found[i] - current) >>> 63);
    }
    return kept;
  }

  /**
   * Takes a worker's own new entries of the current priority, so that it goes on without waiting
   * for the others (bucket fusion). Returns their number, or -1 if there are none, or enough to
   * share.
   */
  public int takeOwn(int worker, int[] into) {
    int slot = RadixHeap.slot(current, current);
    int size = heaps[worker].size(slot);
    if (size == 0 || size > into.length) {
      return -1;
    }
    heaps[worker].drain(slot, into, _ -> {});
    return claim(into, size);
  }

  private int lowestSlot() {
    int slot = RadixHeap.SLOTS;
    for (RadixHeap heap : heaps) {
      slot = Math.min(slot, heap.lowest());
    }
    return slot;
  }

  /** Moves the entries of a slot with several priorities to lower slots. */
  private void spread(int slot) {
    long entries = 0;
    for (RadixHeap heap : heaps) {
      entries += heap.size(slot);
    }
    workspace.team.forEach(
        heaps.length,
        workspace.team.shares(ENTRY_WORK * entries),
        (number, heap) -> {
          int[] vertices = workspace.worker(number).vertices;
          long[] found = priorities[number];
          heaps[heap].drain(
              slot,
              vertices,
              count -> {
                loops.priorities(priority, vertices, count, found);
                heaps[heap].add(vertices, found, count, current);
                maps.columns().visited(count);
              });
        });
  }
}
