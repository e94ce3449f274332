package dev.varve.chunkstore.events;

import dev.varve.chunkstore.SortedVertices;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Some events of one layer, by their times and then by their commits. Any number of threads may
 * read them until they are closed.
 */
public final class EventRows implements AutoCloseable {
  public static final EventRows NONE =
      inMemory(EventFormat.BARE, 0, new Block(0, 0, () -> {}), () -> {});

  /** A pass over a file lets go of its pages after so many events. */
  private static final int ROWS_PER_EVICTION = 1 << 21;

  private static final int ROWS_PER_CHECK = 256;

  /** The pages of a copy are not shared with other reads, so it lets go of them sooner. */
  private static final int ROWS_PER_UNMAPPING = 1 << 16;

  final EventFormat format;
  final int size;
  private final int bytes;
  private final @Nullable CheckedFile file;
  private final @Nullable Block memory;
  private final Runnable unmap;

  /** The offset of the first event in the file, or else its address. */
  private final long start;

  /**
   * The address of a vertex's part of the {@link SpilledEvents}'s index, or 0 for consecutive
   * events.
   */
  private final long entries;

  private EventRows(
      EventFormat format,
      int size,
      @Nullable CheckedFile file,
      @Nullable Block memory,
      Runnable unmap,
      long start,
      long entries) {
    this.format = format;
    this.size = size;
    this.file = file;
    this.memory = memory;
    this.unmap = unmap;
    this.start = start;
    this.entries = entries;
    bytes = format.bytes();
  }

  /**
   * Takes over memory that has the events one after the other. A pass calls {@code unmap} now and
   * then.
   */
  public static EventRows inMemory(EventFormat format, int size, Block memory, Runnable unmap) {
    return new EventRows(format, size, null, memory, unmap, memory.address(), 0);
  }

  static EventRows inFile(
      EventFormat format, int size, CheckedFile file, long start, long entries) {
    return new EventRows(format, size, file, null, file::evict, start, entries);
  }

  public EventFormat format() {
    return format;
  }

  public int size() {
    return size;
  }

  /** Returns those in a range of time. They last as long as these. */
  EventRows between(long from, long to) {
    IntToLongFunction times = place -> EventFormat.time(event(place));
    int first = SortedVertices.firstNotBelow(0, size, times, from);
    int count = SortedVertices.firstNotBelow(first, size, times, to) - first;
    return entries == 0
        ? new EventRows(format, count, file, null, unmap, offset(first), 0)
        : new EventRows(
            format,
            count,
            file,
            null,
            unmap,
            start,
            entries + (long) first * SpilledEvents.ENTRY_BYTES);
  }

  boolean areConsecutive() {
    return entries == 0;
  }

  /** Returns the address of an event. */
  public long event(int place) {
    return file == null ? offset(place) : file.address(offset(place), bytes);
  }

  /** Checks some events from a place on, and returns the place after them. */
  int check(int place) {
    if (file == null) {
      unmap.run();
      return place + ROWS_PER_UNMAPPING;
    }
    int count = entries == 0 ? Math.min(size - place, ROWS_PER_CHECK) : 1;
    if (place / ROWS_PER_EVICTION != (place + count) / ROWS_PER_EVICTION) {
      unmap.run();
    }
    file.address(offset(place), (long) count * bytes);
    return place + count;
  }

  /** Returns the address of an event that is checked. */
  long checked(int place) {
    return file == null ? offset(place) : file.uncheckedAddress(offset(place));
  }

  private long offset(int place) {
    return start + (long) bytes * (entries == 0 ? place : SpilledEvents.row(entries, place));
  }

  /** Returns the other end of one of a vertex's events. A table has that in its index. */
  int neighbor(int place, int id) {
    if (entries != 0) {
      return SpilledEvents.neighbor(entries, place);
    }
    long event = event(place);
    return EventFormat.source(event) ^ EventFormat.target(event) ^ id;
  }

  @Override
  public void close() {
    if (memory != null) {
      memory.close();
    }
  }
}
