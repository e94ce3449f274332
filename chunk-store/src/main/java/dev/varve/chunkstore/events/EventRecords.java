package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.BitSet;

/** A scan as the records of a graph, from which a run is built in one pass over the range. */
public final class EventRecords implements History {
  /** Each thread reads every event to find its own vertices, so many would not help. */
  private static final int MOST_THREADS = 4;

  /** The threads take turns of so many ids, so that they seldom write to one cache line. */
  private static final int IDS_PER_TURN = 1 << 10;

  private static final int EVENTS_PER_THREAD = 1 << 20;

  private final EventScan scan;
  private final Selection selection;
  private final Ranking numbers;
  private final boolean weighted;
  private final boolean directed;

  /**
   * Vertices that are read one by one: those of very many events, and the ends of removals with a
   * kind, which no record has.
   */
  private final BitSet apart = new BitSet();

  /** The records are in the ranks of {@code numbers}. */
  public EventRecords(EventScan scan, Ranking numbers, boolean weighted) {
    this.scan = scan;
    this.numbers = numbers;
    selection = scan.selection;
    this.weighted = weighted;
    directed = selection.shape().directed();
    for (EventCursor events = scan.cursor();
        selection.mayRemove() && scan.format().kinds() && events.next(); ) {
      if (events.removes() && events.kind() != 0) {
        apart.set(numbers.rank(events.source()));
        apart.set(numbers.rank(events.target()));
      }
    }
  }

  @Override
  public void read(Direction direction, int vertex, Records into) {
    int first = into.size();
    selection.read(direction, numbers.id(vertex), into);
    into.translate(first, numbers::rank);
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    addCounts(direction, sizes);
    for (int vertex = 0; scan.bound() > Selection.MANY && vertex < sizes.ids(); vertex++) {
      if (sizes.get(vertex) > Selection.MANY) {
        Records list = new Records(weighted);
        read(direction, vertex, list);
        sizes.add(vertex, list.size() - sizes.get(vertex));
        apart.set(vertex);
      }
    }
  }

  /** Adds the number of each vertex's events. */
  void addCounts(Direction direction, IdTable sizes) {
    for (EventCursor events = scan.cursor(); events.next(); ) {
      sizes.add(numbers.rank(direction == Direction.OUT ? events.source() : events.target()), 1);
      if (!directed && events.source() != events.target()) {
        sizes.add(numbers.rank(events.target()), 1);
      }
    }
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    int parts =
        Integer.highestOneBit(
            Math.clamp(
                scan.bound() / EVENTS_PER_THREAD,
                1,
                Math.min(MOST_THREADS, sink.workers().count())));
    sink.workers().forEach(parts, (_, part) -> pour(direction, parts - 1, part, sink));
    int[] others = apart.stream().toArray();
    pourEach(direction, others.length, i -> others[i], weighted, sink);
  }

  private void pour(Direction direction, int mask, int part, RecordSink sink) {
    for (EventCursor events = scan.cursor(); events.next(); ) {
      int own = direction == Direction.OUT ? events.source() : events.target();
      int other = events.neighborOf(own);
      if ((own / IDS_PER_TURN & mask) == part) {
        append(events, numbers.rank(own), other, sink);
      }
      if (!directed && own != other && (other / IDS_PER_TURN & mask) == part) {
        append(events, numbers.rank(other), own, sink);
      }
    }
  }

  private void append(EventCursor events, int vertex, int neighbor, RecordSink sink) {
    if (!apart.get(vertex)) {
      int word = numbers.rank(neighbor) | (events.removes() ? Records.REMOVED : 0);
      sink.append(
          vertex, word, weighted, selection.filter().weigh(events.weight(), selection.store()));
    }
  }
}
