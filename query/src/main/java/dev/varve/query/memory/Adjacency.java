package dev.varve.query.memory;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The live lists of one direction of a stack as plain arrays, whatever runs and compression they
 * come from. The offsets are there from the start. The lists of each 64 vertices are copied when
 * they are first needed, and that is when their pages are checked.
 */
public final class Adjacency {
  /** A vertex costs about as much as this many edges. */
  private static final int VERTEX_WORK = 4;

  /** The work between two cuts, unless that would make too many. */
  private static final long LEAST_WORK = 1 << 11;

  /** So many neighbours are searched one by one. */
  private static final int SCANNED = 6;

  private static final int MOST_CUTS = 1 << 13;
  private static final VarHandle COPIED = MethodHandles.arrayElementVarHandle(boolean[].class);

  /**
   * The addresses of the arrays. That of the weights is 0 if there are none. Each has an entry to
   * spare.
   */
  public final long neighbors;

  public final long weights;

  private final long offsets;

  /** Whether the offsets are longs, and not ints. */
  private final boolean wide;

  final int bound;
  final long records;
  final RefCount users;

  /** A bitmap of the vertices whose lists are not empty. */
  final long[] listed;

  /** Vertices at which tasks may start, with about equal work between them. */
  final int[] cuts;

  /** No list is longer. */
  int longest;

  private final boolean[] copied;
  private final AtomicInteger missing = new AtomicInteger();

  Adjacency(RunStack stack, Direction direction, int bound, boolean weighted, Team team) {
    this.bound = bound;
    records = stack.records();
    wide = records > Integer.MAX_VALUE;
    listed = VertexSet.bitmap(bound);
    copied = new boolean[listed.length];
    try (Resources arrays = new Resources()) {
      offsets = arrays.add(Block.allocate((wide ? 8 : 4) * (bound + 1L)), Block::close).address();
      neighbors = arrays.add(Block.allocate(4 * records + 4), Block::close).address();
      weights = weighted ? arrays.add(Block.allocate(8 * records + 8), Block::close).address() : 0;
      for (Run run : stack.runs()) {
        addDegrees(run.added(direction), 1, team);
        addDegrees(run.removed(direction), -1, team);
      }
      cuts = addUp();
      users = new RefCount(arrays.transfer()::close);
    }
  }

  /** Returns the memory that the lists of one direction take. */
  public static long bytes(int bound, long records, boolean weighted) {
    return (records > Integer.MAX_VALUE ? 8L : 4L) * bound
        + records * Records.width(weighted) * Integer.BYTES;
  }

  long bytes() {
    return bytes(bound, records, weights != 0);
  }

  /** Returns the place of a vertex's first neighbour, which is where the list before it ends. */
  public long start(int vertex) {
    return wide ? Memory.getLong(offsets + 8L * vertex) : Memory.intAt(offsets, vertex);
  }

  public int degree(int vertex) {
    return (int) (start(vertex + 1) - start(vertex));
  }

  boolean isComplete() {
    return missing.get() == 0;
  }

  /**
   * Sees to it that the lists of the vertices in a word of a bitmap are there. Threads that race
   * write the same bytes.
   */
  void require(int word, ListCopier copier) {
    if (!(boolean) COPIED.getAcquire(copied, word)) {
      copier.copy(this, word);
      if (COPIED.compareAndSet(copied, word, false, true)) {
        missing.decrementAndGet();
      }
    }
  }

  /** Tells whether a list, which is there, has a neighbour. */
  boolean contains(int vertex, int neighbor) {
    long list = neighbors + 4 * start(vertex);
    int count = degree(vertex);
    for (; count > SCANNED; count -= count >>> 1) {
      // Steps over the lower half unless the upper one starts above the neighbour.
      list += 4L * ((count >>> 1) & ~((neighbor - Memory.intAt(list, count >>> 1)) >> 31));
    }
    for (long end = list + 4L * count; list != end; list += 4) {
      if (Memory.getInt(list) >= neighbor) {
        return Memory.getInt(list) == neighbor;
      }
    }
    return false;
  }

  /** Until {@link #addUp}, each vertex has its degree in the offset of the next. */
  private void addDegrees(Lists lists, int sign, Team team) {
    int[][] degrees = new int[team.size()][Ranges.BLOCK];
    team.forBlocks(
        Ranges.even(lists.entries(), Long.SIZE, team.tasks(lists.entries())),
        (worker, from, to) -> {
          lists.degrees(from, to, degrees[worker]);
          for (int entry = from; entry < to; entry++) {
            int next = lists.vertex(entry) + 1;
            setStart(next, start(next) + sign * (long) degrees[worker][entry - from]);
          }
        });
  }

  /** Turns the degrees into offsets, and returns the cuts. */
  private int[] addUp() {
    long step = Math.max(LEAST_WORK, (records + (long) VERTEX_WORK * bound) / MOST_CUTS);
    IntArrayList starts = IntArrayList.of(0);
    for (int word = 0; word < listed.length; word++) {
      addUp(word, step, starts);
      copied[word] = listed[word] == 0;
      missing.addAndGet(copied[word] ? 0 : 1);
    }
    return starts.toIntArray();
  }

  private void addUp(int word, long step, IntArrayList starts) {
    long total = start(word << 6);
    long due = start(starts.topInt()) + (long) VERTEX_WORK * starts.topInt() + step;
    for (int vertex = word << 6; vertex < bound && vertex >>> 6 == word; vertex++) {
      if (total + (long) VERTEX_WORK * vertex >= due) {
        starts.add(vertex);
        due = total + (long) VERTEX_WORK * vertex + step;
      }
      int degree = (int) start(vertex + 1);
      listed[word] |= (long) (-degree >>> 31) << vertex;
      longest = Math.max(longest, degree);
      total += degree;
      setStart(vertex + 1, total);
    }
  }

  private void setStart(int vertex, long start) {
    if (wide) {
      Memory.putLong(offsets + 8L * vertex, start);
    } else {
      Memory.putIntAt(offsets, vertex, (int) start);
    }
  }
}
