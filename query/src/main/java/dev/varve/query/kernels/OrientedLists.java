package dev.varve.query.kernels;

import dev.varve.query.Along;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Neighbors;
import java.util.Arrays;

/**
 * Counts the triangles of any graph. Each is found once, from its corner of least degree, by
 * intersecting the lists of "higher" neighbours. As many of those lists as fit in memory are
 * copied, and all vertices are streamed past them; then the next lists follow (Hu, Tao and Chung,
 * 2013).
 */
public final class OrientedLists {

  /** In a list, the sign bit marks a neighbour that is joined by two edges. */
  private static final int VERTEX = Integer.MAX_VALUE;

  /** A filter has at least this many bits for each neighbour, so few others pass it. */
  private static final int FILTER_BITS_PER_NEIGHBOR = 128;

  /** A larger filter would not stay in the first cache. */
  private static final int MOST_FILTER_WORDS = 1 << 11;

  /** The number of distinct neighbours, not counting the vertex itself. */
  private final IntColumn degree;

  /** The number of edges among them. */
  private final LongColumn closed;

  private final Graph graph;
  private final boolean bothWays;
  private final IntColumn length;
  private final IntColumn start;
  private final IntColumn copies;
  private final int room;
  private final Corner[] corners;

  /** With {@code bothWays}, two edges between a pair of neighbours count as two. */
  public OrientedLists(Graph graph, boolean bothWays, LongColumn closed) {
    this.closed = closed;
    this.graph = graph;
    this.bothWays = bothWays;
    degree = graph.ints();

    length = graph.ints();
    start = graph.ints();
    corners = new Corner[graph.threads()];
    Arrays.setAll(corners, thread -> new Corner(graph.ints()));
    // The needs include one int per vertex for copies, so the longest list fits.
    long affordable = Math.min(Integer.MAX_VALUE, graph.bound() + graph.spareBytes() / 4);
    room = (int) Math.min(graph.edgeCount(), affordable);
    copies = graph.ints(room);
  }

  /** Counts the neighbours other than the vertex itself. */
  public static int others(int vertex, Neighbors neighbors) {
    int count = 0;
    for (int other; (other = neighbors.next()) >= 0; ) {
      count += other == vertex ? 0 : 1;
    }
    return count;
  }

  void count() {
    Frontier all = graph.all();
    graph.listMap(all, Along.BOTH, (thread, v, list) -> degree.set(v, others(v, list)));
    graph.listMap(
        all, Along.BOTH, (thread, v, list) -> length.set(v, corners[thread].read(v, list)));
    Frontier open = graph.filter(all, v -> length.get(v) > 1);
    double total = graph.sum(all, length::get);
    double done = 0;
    for (int from = 0, to; from < graph.bound(); from = to) {
      int used = 0;
      for (to = from; to < graph.bound() && length.get(to) <= room - used; to++) {
        start.set(to, used);
        used += length.get(to);
      }
      int first = from;
      int end = to;
      Frontier block = graph.filter(all, v -> v >= first && v < end && length.get(v) > 0);
      graph.listMap(block, Along.BOTH, (thread, v, list) -> corners[thread].copy(v, list));
      // In slices, so that the longest pass shows progress.
      int slices = Math.clamp(open.size() >> 16, 1, 16);
      for (int slice = 0; slice < slices; slice++) {
        long low = (long) graph.bound() * slice * slice / slices / slices;
        long high = (long) graph.bound() * (slice + 1) * (slice + 1) / slices / slices;
        graph.listMap(
            graph.filter(open, v -> v >= low && v < high),
            Along.BOTH,
            (thread, v, list) -> corners[thread].close(v, list, first, end));
        done += (double) used / slices;
        graph.progress(done / total);
      }
    }
  }

  /** One thread's work on a vertex. */
  private final class Corner {
    /** For a higher neighbour: its edges to the vertex in two bits, and its gains above them. */
    private final IntColumn marks;

    private int[] higher = new int[16];
    private int[] common = {};

    /**
     * A bit for the low bits of each higher neighbour. It spares most looks at the marks, which
     * miss the cache.
     */
    private final long[] filter = new long[MOST_FILTER_WORDS];

    private int filterMask;

    /** Keeps the compiler from dropping reads that only warm the cache. */
    @SuppressWarnings("UnusedVariable")
    private int warmed;

    Corner(IntColumn marks) {
      this.marks = marks;
    }

    int read(int vertex, Neighbors neighbors) {
      long own = (long) degree.get(vertex) << 32 | (VERTEX - vertex);
      int size = 0;
      for (int other; (other = neighbors.next()) >= 0; ) {
        if (size == higher.length) {
          higher = Arrays.copyOf(higher, 2 * size);
        }
        higher[size] = bothWays && neighbors.isMutual() ? other | ~VERTEX : other;
        size += ((long) degree.get(other) << 32 | (VERTEX - other)) > own ? 1 : 0;
      }
      return size;
    }

    void copy(int vertex, Neighbors neighbors) {
      for (int i = 0, size = read(vertex, neighbors), at = start.get(vertex); i < size; i++) {
        copies.set(at + i, higher[i]);
      }
    }

    void close(int vertex, Neighbors neighbors, int first, int end) {
      int size = read(vertex, neighbors);
      mark(size);
      warm(size, first, end);

      long own = 0;
      for (int i = 0; i < size; i++) {
        int second = higher[i] & VERTEX;
        if (second >= first && second < end) {
          own += intersect(second, edges(higher[i]));
        }
      }
      for (int i = 0; i < size; i++) {
        int other = higher[i] & VERTEX;
        if (marks.get(other) > 3) {
          closed.addAtomically(other, marks.get(other) >>> 2);
        }
        marks.set(other, 0);
        filter[other >>> 6 & filterMask] = 0;
      }
      if (own > 0) {
        closed.addAtomically(vertex, own);
      }
    }

    private void mark(int size) {
      long words = Long.highestOneBit((long) size * FILTER_BITS_PER_NEIGHBOR / Long.SIZE) * 2;
      filterMask = Math.clamp(words, 1, MOST_FILTER_WORDS) - 1;
      for (int i = 0; i < size; i++) {
        int other = higher[i] & VERTEX;
        marks.set(other, edges(higher[i]));
        filter[other >>> 6 & filterMask] |= 1L << other;
      }
    }

    /** Starts loading the neighbours' lists, so that their cache misses overlap. */
    private void warm(int size, int first, int end) {
      int sum = 0;
      for (int i = 0; i < size; i++) {
        int other = higher[i] & VERTEX;
        if (other >= first && other < end) {
          int at = Math.min(start.get(other), room - 1);
          sum += copies.get(at) + copies.get(at + Math.max(0, length.get(other) - 1));
        }
      }
      warmed = sum;
    }

    /** Each corner of a triangle gains the edges opposite it. Returns the vertex's gain. */
    private int intersect(int second, int edgesToSecond) {
      int own = 0;
      int seconds = 0;
      int count = length.get(second);
      common = common.length > count ? common : new int[2 * count + 1];
      int hits = filtered(copies, start.get(second), count, filter, filterMask, common);
      for (int i = 0; i < hits; i++) {
        int mark = marks.get(common[i] & VERTEX);
        if (mark != 0) {
          own += edges(common[i]);
          seconds += mark & 3;
          marks.set(common[i] & VERTEX, mark + (edgesToSecond << 2));
        }
      }
      marks.set(second, marks.get(second) + (seconds << 2));
      return own;
    }

    /** Nearly all time goes here, so the loop is small and alone. Returns how many it found. */
    private static int filtered(
        IntColumn lists, int from, int count, long[] filter, int mask, int[] into) {
      int hits = 0;
      for (int at = from, end = from + count; at < end; at++) {
        int third = lists.get(at);
        into[hits] = third;
        hits += (int) (filter[third >>> 6 & mask] >>> third) & 1;
      }
      return hits;
    }

    private static int edges(int listed) {
      return 1 + (listed >>> 31);
    }
  }
}
