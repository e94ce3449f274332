package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Presence;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.EventTable;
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

/** Writes an {@link EventTable} into a run's index file: first its rows, and then each index. */
final class EventTableWriter {
  /** So many rows are a whole number of pages in any format. */
  private static final int ROWS_AT_ONCE = 8 * Memory.PAGE;

  private final EventScan scan;
  private final Ranking ids;
  private final CheckedFileWriter file;
  private final boolean directed;

  /** The vertices of each index. */
  private final List<BitSet> ends;

  private int rows;
  private long first = Times.NONE;
  private long last = Times.NONE;
  private final LongSummaryStatistics removals = new LongSummaryStatistics();

  /** The ranks of {@code ids} are the ids that the events get. */
  EventTableWriter(EventScan scan, Ranking ids, boolean directed, CheckedFileWriter file) {
    this.scan = scan;
    this.ids = ids;
    this.directed = directed;
    this.file = file;
    ends = directed ? List.of(new BitSet(), new BitSet()) : List.of(new BitSet());
  }

  /** An index has so many bytes of entries in memory at a time. */
  EventTable.Header write(BitSet lone, Workers workers, long allowance) {
    if (scan.bound() > EventTable.MOST_ROWS) {
      throw new TooLargeException("a spill has at most " + EventTable.MOST_ROWS + " events");
    }
    long rowsAt = file.claim(0);
    writeRows();
    EventTable.Index[] indexes = new EventTable.Index[ends.size()];
    long window = Math.max(Memory.PAGE, allowance / ends.size() & -Memory.PAGE);
    workers.forEach(indexes.length, (_, side) -> indexes[side] = writeIndex(side, window));
    long loneAt = append(lone.cardinality(), lone.stream().map(ids::rank));
    return new EventTable.Header(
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
    EventFormat format = scan.format();
    try (Block piece = Block.allocate((long) ROWS_AT_ONCE * format.bytes())) {
      long used = 0;
      for (EventCursor events = scan.cursor(); events.next(); ) {
        int source = ids.rank(events.source());
        int target = ids.rank(events.target());
        ends.getFirst().set(source);
        ends.getLast().set(target);
        last = events.time();
        first = rows++ == 0 ? last : first;
        if (events.removes()) {
          removals.accept(last);
        }
        format.put(
            piece.address() + used,
            source | (events.removes() ? Records.REMOVED : 0),
            target,
            last,
            events.weight(),
            events.kind());
        if ((used += format.bytes()) == piece.size()) {
          file.append(piece.address(), used);
          used = 0;
          Supervision.poll();
        }
      }
      Memory.zero(piece.address() + used, Memory.align(used, Memory.PAGE) - used);
      file.append(piece.address(), used);
    }
  }

  private EventTable.Index writeIndex(int side, long window) {
    int vertices = ends.get(side).cardinality();
    Presence places = new Presence(ends.get(side).toLongArray());
    try (IntArray listEnds = new IntArray(vertices);
        IntArray next = new IntArray(vertices + 1L);
        Scratch entries = new Scratch()) {
      forEachEntry(side, (vertex, _, _) -> listEnds.add(places.entry(vertex), 1));
      for (int place = 1; place < vertices; place++) {
        listEnds.add(place, listEnds.get(place - 1));
      }
      long bytes = vertices == 0 ? 0 : (long) listEnds.get(vertices - 1) * EventTable.ENTRY_BYTES;
      long entriesAt = file.claim(bytes);
      // Each pass over the events places the entries that fall into one window.
      for (long done = 0; done < bytes; done += window) {
        long start = done;
        long size = Math.min(window, bytes - done);
        long memory = entries.reserve(Memory.align(size, Memory.PAGE));
        next.set(0, 0);
        Memory.copy(listEnds.address(), next.address() + Integer.BYTES, listEnds.bytes());
        forEachEntry(
            side,
            (vertex, row, neighbor) -> {
              int place = places.entry(vertex);
              long at = (long) next.get(place) * EventTable.ENTRY_BYTES - start;
              next.add(place, 1);
              if (at >= 0 && at < size) {
                EventTable.putEntry(memory + at, row, neighbor);
              }
            });
        file.write(entriesAt + done, memory, size);
      }
      return new EventTable.Index(
          vertices,
          append(vertices, ends.get(side).stream()),
          file.append(listEnds.address(), listEnds.bytes()),
          entriesAt);
    }
  }

  @FunctionalInterface
  private interface EntryVisitor {
    void visit(int vertex, int row, int neighbor);
  }

  private void forEachEntry(int side, EntryVisitor visitor) {
    EventCursor events = scan.cursor();
    for (int row = 0; events.next(); row++) {
      int source = ids.rank(events.source());
      int target = ids.rank(events.target());
      if (side == 0) {
        visitor.visit(source, row, target);
      }
      if (directed ? side == 1 : source != target) {
        visitor.visit(target, row, source);
      }
    }
  }

  private long append(int count, IntStream values) {
    try (IntArray table = IntArray.of(count, values)) {
      return file.append(table.address(), table.bytes());
    }
  }
}
