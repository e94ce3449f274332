package dev.varve.query.state;

import dev.varve.core.TooLargeException;
import dev.varve.platform.Pages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one run. They are in memory and within a budget, or else paged: mapped scratch
 * files, which are written back and dropped whenever a window's worth of vertices has been visited.
 */
public final class Space implements AutoCloseable {
  private final List<Cells> columns = new ArrayList<>();
  private final @Nullable Path directory;
  private final long budget;
  private final long declared;
  private final long window;
  private long reserved;
  private long allocated;
  private long visited;

  private Space(@Nullable Path directory, long budget, long reserved, long declared, long window) {
    this.directory = directory;
    this.budget = budget;
    this.reserved = reserved;
    this.declared = declared;
    this.window = window;
  }

  /** The engine has {@code reserved} bytes of the budget, and {@code declared} are promised. */
  public static Space resident(long budget, long reserved, long declared) {
    return new Space(null, budget, reserved, declared, Long.MAX_VALUE);
  }

  /** The entries of {@code window} vertices may be in memory at once. */
  public static Space paged(Path directory, long window) {
    return new Space(directory, 0, 0, 0, window);
  }

  /** Returns a size as the options write it, rounded up. */
  public static String size(long bytes) {
    return bytes > 8 << 20
        ? Math.ceilDiv(bytes, 1 << 20) + "m"
        : Math.ceilDiv(bytes, 1 << 10) + "k";
  }

  public boolean isPaged() {
    return directory != null;
  }

  public Ints ints(int length) {
    return allocate(length, Integer.BYTES, Ints::new);
  }

  /** Allocates for a result that is being read, when the run and its budget are over. */
  public synchronized Ints extraInts(int length) {
    return add(length, Integer.BYTES, Ints::new);
  }

  public Longs longs(int length) {
    return allocate(length, Long.BYTES, Longs::new);
  }

  public Floats floats(int length) {
    return allocate(length, Float.BYTES, Floats::new);
  }

  public Doubles doubles(int length) {
    return allocate(length, Double.BYTES, Doubles::new);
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

  /** Takes back all that the engine had. */
  public synchronized void releaseReserved() {
    reserved = 0;
  }

  public synchronized boolean owns(Cells column) {
    return columns.contains(column);
  }

  public synchronized void free(Cells column) {
    columns.remove(column);
    allocated -= column.pages().size();
    column.discard();
  }

  /** Frees every column but one. */
  public synchronized void keepOnly(Cells kept) {
    List.copyOf(columns).stream().filter(column -> column != kept).forEach(this::free);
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
    columns.forEach(column -> column.pages().evict());
  }

  @Override
  public synchronized void close() {
    columns.forEach(Cells::discard);
    columns.clear();
  }

  private synchronized <T extends Cells> T allocate(
      int length, int width, BiFunction<Pages, Integer, T> type) {
    if (length < 0) {
      throw new IllegalArgumentException("a column cannot have the length " + length);
    }
    long bytes = (long) length * width;
    if (directory == null && reserved + allocated + bytes > budget) {
      throw new TooLargeException(
          "the algorithm allocates at least "
              + size(allocated + bytes)
              + " of columns, more than the "
              + size(declared)
              + " that its needs() declare and the budget has room for; declare them, or allow"
              + " more memory");
    }
    return add(length, width, type);
  }

  private <T extends Cells> T add(int length, int width, BiFunction<Pages, Integer, T> type) {
    long bytes = (long) length * width;
    T column =
        type.apply(
            directory == null ? Pages.allocate(bytes) : Pages.onDisk(directory, bytes), length);
    columns.add(column);
    allocated += bytes;
    return column;
  }
}
