package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Presence;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.SpilledEvents;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Times;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** Writes an {@link SpilledEvents} into a run's index file: first its rows, and then each index. */
final class SpilledEventsWriter {
  /** So many rows are a whole number of pages in any format. */
  private static final int ROWS_AT_ONCE = 8 * Memory.PAGE;

  private final EventScan scan;
  private final Ranking ids;
  private final CheckedFileWriter file;
  private final boolean directed;
  private final Runnable requireWanted = Supervision.checkOfCaller();

  /** The vertices of each index. */
  private final List<BitSet> ends;

  private int rows;
  private long first = Times.NONE;
  private long last = Times.NONE;
  private final LongSummaryStatistics removals = new LongSummaryStatistics();

  /** The ranks of {@code ids} are the ids that the events get. */
  SpilledEventsWriter(EventScan scan, Ranking ids, boolean directed, CheckedFileWriter file) {
    this.scan = scan;
    this.ids = ids;
    this.directed = directed;
    this.file = file;
    ends = directed ? List.of(new BitSet(), new BitSet()) : List.of(new BitSet());
  }

  /** An index has so many bytes of entries in memory at a time. */
  SpilledEvents.Header write(BitSet lone, Workers workers, long allowance) {
    if (scan.bound() > SpilledEvents.MOST_ROWS) {
      throw new TooLargeException("a spill has at most " + SpilledEvents.MOST_ROWS + " events");
    }
    long rowsAt = file.claim(0);
    writeRows();
    SpilledEvents.Index[] indexes = new SpilledEvents.Index[ends.size()];
    long window = Math.max(Memory.PAGE, allowance / ends.size() & -Memory.PAGE);
    workers.forEach(indexes.length, (_, side) -> indexes[side] = writeIndex(side, window));
    long loneAt = append(lone.cardinality(), lone.stream().map(ids::rank));
    return new SpilledEvents.Header(
        scan.format(),
        rows,
        first,
        last,
        removals.getMin(),
        removals.getMax(),
        rowsAt,
        lone.cardinality(),
        loneAt,
        List.of(indexes));
  }

  private void writeRows() {
    int bytes = scan.format().bytes();
    try (Block piece = Block.allocate((long) ROWS_AT_ONCE * bytes)) {
      int used = 0;
      EventFormat format = scan.format();
      for (EventCursor events = scan.cursor(); events.next(); ) {
        int count = events.stretch(ROWS_AT_ONCE - used);
        copy(
            events.address(),
            events.format(),
            count,
            piece.address() + (long) used * bytes,
            format);
        if ((used += count) == ROWS_AT_ONCE) {
          file.append(piece.address(), piece.size());
          used = 0;
          Supervision.poll();
        }
      }
      long rest = (long) used * bytes;
      Memory.zero(piece.address() + rest, Memory.align(rest, Memory.PAGE) - rest);
      file.append(piece.address(), rest);
    }
  }

  /** Copies some events with their new ids, and takes note of them. */
  private void copy(long events, EventFormat own, int count, long to, EventFormat format) {
    BitSet sources = ends.getFirst();
    BitSet targets = ends.getLast();
    for (int i = 0; i < count; i++) {
      long event = events + (long) i * own.bytes();
      int source = ids.rank(EventFormat.source(event));
      int target = ids.rank(EventFormat.target(event));
      sources.set(source);
      targets.set(target);
      if (EventFormat.removes(event)) {
        removals.accept(EventFormat.time(event));
        source |= Records.REMOVED;
      }
      format.put(
          to + (long) i * format.bytes(),
          source,
          target,
          EventFormat.time(event),
          own.weight(event),
          own.kind(event));
    }
    first = rows == 0 ? EventFormat.time(events) : first;
    last = EventFormat.time(events + (count - 1L) * own.bytes());
    rows += count;
  }

  private SpilledEvents.Index writeIndex(int side, long window) {
    int vertices = ends.get(side).cardinality();
    Presence places = new Presence(ends.get(side).toLongArray());
    try (IntArray listEnds = new IntArray(vertices);
        IntArray next = new IntArray(vertices + 1L);
        Scratch entries = new Scratch()) {
      for (Entries some = new Entries(side, places); some.next(); ) {
        some.count(listEnds.address());
      }
      for (int place = 1; place < vertices; place++) {
        listEnds.add(place, listEnds.get(place - 1));
      }
      long bytes =
          vertices == 0 ? 0 : (long) listEnds.get(vertices - 1) * SpilledEvents.ENTRY_BYTES;
      long entriesAt = file.claim(bytes);
      // Each pass over the events places the entries that fall into one window.
      for (long done = 0; done < bytes; done += window) {
        long start = done;
        long size = Math.min(window, bytes - done);
        long memory = entries.reserve(Memory.align(size, Memory.PAGE));
        next.set(0, 0);
        Memory.copy(listEnds.address(), next.address() + Integer.BYTES, listEnds.bytes());
        for (Entries some = new Entries(side, places); some.next(); ) {
          some.place(next.address(), memory, start, size);
        }
        file.write(entriesAt + done, memory, size);
      }
      return new SpilledEvents.Index(
          vertices,
          append(vertices, ends.get(side).stream()),
          file.append(listEnds.address(), listEnds.bytes()),
          entriesAt);
    }
  }

  /**
   * The entries of one index, some at a time. Each step is a short loop over those, so that its
   * cache misses overlap.
   */
  private final class Entries {
    private static final int AT_ONCE = 1 << 10;

    private final EventCursor events = scan.cursor();
    private final int side;
    private final Presence places;

    /** The vertex of each entry, then its place among the vertices, and at last the entry's own. */
    private final int[] owners = new int[2 * AT_ONCE];

    private final long[] entries = new long[2 * AT_ONCE];
    private int count;
    private int row;

    Entries(int side, Presence places) {
      this.side = side;
      this.places = places;
    }

    boolean next() {
      requireWanted.run();
      count = 0;
      while (count < AT_ONCE && events.next()) {
        add(events.address(), events.format().bytes(), events.stretch(AT_ONCE / 2));
      }
      for (int i = 0; i < count; i++) {
        owners[i] = places.entry(owners[i]);
      }
      return count > 0;
    }

    private void add(long first, int bytes, int many) {
      int size = count;
      for (int i = 0; i < many; i++) {
        int source = ids.rank(EventFormat.source(first + (long) i * bytes));
        int target = ids.rank(EventFormat.target(first + (long) i * bytes));
        if (side == 0) {
          owners[size] = source;
          entries[size++] = SpilledEvents.entry(row + i, target);
        }
        if (directed ? side == 1 : source != target) {
          owners[size] = target;
          entries[size++] = SpilledEvents.entry(row + i, source);
        }
      }
      count = size;
      row += many;
    }

    /** Adds one to the counter of each entry's vertex, and notes what that was before. */
    void count(long counters) {
      for (int i = 0; i < count; i++) {
        long counter = counters + (long) owners[i] * Integer.BYTES;
        owners[i] = Memory.getInt(counter);
        Memory.putInt(counter, owners[i] + 1);
      }
    }

    /** Writes those that fall into a window of the index. */
    void place(long next, long window, long start, long bytes) {
      count(next);
      for (int i = 0; i < count; i++) {
        long at = (long) owners[i] * SpilledEvents.ENTRY_BYTES - start;
        if (at >= 0 && at < bytes) {
          Memory.putLong(window + at, entries[i]);
        }
      }
    }
  }

  private long append(int count, IntStream values) {
    try (IntArray table = IntArray.of(count, values)) {
      return file.append(table.address(), table.bytes());
    }
  }
}
