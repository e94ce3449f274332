package dev.varve.query.state;

import static java.util.Objects.requireNonNull;

import dev.varve.core.TooLargeException;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.parallel.Team;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one run. They are in memory and within a budget, or else paged: mapped scratch
 * files, which are written back and dropped whenever a window's worth of vertices has been visited.
 */
public final class Columns implements AutoCloseable {
  /** Clearing this many bytes takes about as long as following an edge. */
  private static final int CLEARED_PER_EDGE = 32;

  /** A page of a column that is touched brings those of about so many vertices into memory. */
  private static final int AROUND_SHIFT = 14;

  /** Which of those ranges have been counted since the columns were last dropped. */
  private final BitSet touched = new BitSet();

  /** The bytes that each column asked for. */
  private final Map<Cells, Long> columns = new LinkedHashMap<>();

  private final ColumnPool pool;
  private final @Nullable Path directory;
  private final long budget;

  private final long window;
  private @Nullable Team team;
  private long declared;
  private long tolerated;
  private long reserved;
  private long allocated;
  private long visited;

  private Columns(
      ColumnPool pool, @Nullable Path directory, long budget, long declared, long window) {
    this.pool = pool;
    this.directory = directory;
    this.budget = budget;
    this.declared = declared;
    this.window = window;
  }

  /**
   * The engine has {@code reserved} bytes of the budget, and {@code declared} are promised. Up to
   * {@code tolerated} are never refused.
   */
  public static Columns resident(
      ColumnPool pool, Team team, long budget, long reserved, long declared, long tolerated) {
    Columns columns = new Columns(pool, null, budget, declared, Long.MAX_VALUE);
    columns.reserved = reserved;
    columns.tolerated = tolerated;
    columns.team = team;
    return columns;
  }

  /** The entries of {@code window} vertices may be in memory at once. */
  public static Columns paged(Path directory, long window) {
    return new Columns(new ColumnPool(), directory, 0, 0, Math.min(window, Long.MAX_VALUE - 1));
  }

  /**
   * Columns in files that the page cache holds, or not, as the system likes. They may be read in
   * any order.
   */
  public static Columns spilled(Path directory) {
    return new Columns(new ColumnPool(), directory, 0, 0, Long.MAX_VALUE);
  }

  /** Returns a size as the options write it, rounded up. */
  public static String size(long bytes) {
    return bytes > 8 << 20
        ? Math.ceilDiv(bytes, 1 << 20) + "m"
        : Math.ceilDiv(bytes, 1 << 10) + "k";
  }

  /**
   * Tells whether only a window of the columns may be in memory, so that they must be read in
   * order.
   */
  public boolean isPaged() {
    return window < Long.MAX_VALUE;
  }

  /** Allocates a copy of a column. */
  public Cells copyOf(Cells column) {
    int length = column.length();
    Cells copy =
        switch (column) {
          case Ints _ -> ints(length);
          case Floats _ -> floats(length);
          case Longs _ -> longs(length);
          default -> doubles(length);
        };
    Memory.copy(column.pages().address(), copy.pages().address(), bytesOf(copy));
    return copy;
  }

  public synchronized long bytesOf(Cells column) {
    return requireNonNull(columns.get(column));
  }

  /** Takes what has been read of spilled columns out of the resident set. */
  public void unmap() {
    if (directory != null && !isPaged()) {
      synchronized (this) {
        columns.keySet().forEach(column -> column.pages().unmap());
      }
    }
  }

  public Ints ints(int length) {
    return add(length, Integer.BYTES, Ints::new);
  }

  public Longs longs(int length) {
    return add(length, Long.BYTES, Longs::new);
  }

  public Floats floats(int length) {
    return add(length, Float.BYTES, Floats::new);
  }

  public Doubles doubles(int length) {
    return add(length, Double.BYTES, Doubles::new);
  }

  /** Returns the bytes that are neither in use nor promised. */
  public synchronized long spare() {
    return Math.max(0, budget - reserved - Math.max(declared, allocated));
  }

  /** Gives the engine spare bytes, at most {@code wanted}, and returns how many. */
  public synchronized long reserve(long wanted) {
    long granted = Math.min(wanted, spare());
    reserved += granted;
    return granted;
  }

  public synchronized boolean owns(Cells column) {
    return columns.containsKey(column);
  }

  public synchronized void free(Cells column) {
    allocated -= requireNonNull(columns.remove(column));
    pool.give(column.release());
  }

  /** Ends the run, and its budget: frees every column but the result's. */
  public synchronized void keepOnly(Cells kept) {
    team = null;
    for (Cells column : List.copyOf(columns.keySet())) {
      if (column != kept) {
        free(column);
      }
    }
  }

  /** Notes that the entries of that many neighbouring vertices have come into memory. */
  public void visited(long vertices) {
    if (isPaged()) {
      synchronized (this) {
        visited += vertices;
        if (visited >= window) {
          evict();
        }
      }
    }
  }

  /**
   * Notes that the entries of some vertices are about to be used. They should lie in few ranges, or
   * rise.
   */
  public void touch(int[] vertices, int count) {
    if (isPaged()) {
      synchronized (this) {
        for (int i = 0; i < count; i++) {
          int range = vertices[i] >>> AROUND_SHIFT;
          if (!touched.get(range)) {
            admit(Math.min(1 << AROUND_SHIFT, window / 8));
            touched.set(range);
          }
        }
      }
    }
  }

  /**
   * Makes room for the entries of a sparse set, if they take no more than half the window, and
   * tells whether they do.
   */
  public boolean admitAll(VertexSet set) {
    BitSet ranges = new BitSet();
    set.forEach(vertex -> ranges.set(vertex >>> AROUND_SHIFT));
    boolean fits = (long) ranges.cardinality() << AROUND_SHIFT <= window / 2;
    if (fits) {
      touch(ranges.stream().map(range -> range << AROUND_SHIFT).toArray(), ranges.cardinality());
    }
    return fits;
  }

  /** Makes room for the entries of that many vertices, which are then used for a while. */
  public synchronized void admit(long vertices) {
    if (visited + vertices > window) {
      evict();
    }
    visited += vertices;
  }

  /** Takes all paged columns out of memory. */
  public synchronized void evict() {
    visited = 0;
    touched.clear();
    columns.keySet().forEach(column -> column.pages().evict());
  }

  @Override
  public synchronized void close() {
    List.copyOf(columns.keySet()).forEach(this::free);
  }

  private synchronized <T extends Cells> T add(
      int length, int width, BiFunction<Pages, Integer, T> type) {
    if (length < 0) {
      throw new IllegalArgumentException("a column cannot have the length " + length);
    }
    long bytes = (long) length * width;
    if (team != null && allocated + bytes > Math.max(tolerated, budget - reserved)) {
      throw new TooLargeException(
          "the algorithm allocates at least "
              + size(allocated + bytes)
              + " of columns, more than the "
              + size(declared)
              + " that its needs() declare and the budget has room for; declare them, or allow"
              + " more memory");
    }
    T column =
        type.apply(directory == null ? zeros(bytes) : Pages.onDisk(directory, bytes), length);
    columns.put(column, bytes);
    allocated += bytes;
    return column;
  }

  private Pages zeros(long bytes) {
    long size = ColumnPool.sizeFor(bytes);
    Pages used = team == null ? null : pool.take(size);
    if (team == null || used == null) {
      return Pages.allocate(size);
    }
    int tasks = team.tasks(bytes / CLEARED_PER_EDGE);
    long step = Memory.align(Math.ceilDiv(bytes, tasks), Memory.PAGE);
    team.forEach(
        (int) Math.ceilDiv(bytes, step),
        true,
        (_, i) -> Memory.zero(used.address() + i * step, Math.min(step, bytes - i * step)));
    return used;
  }
}
