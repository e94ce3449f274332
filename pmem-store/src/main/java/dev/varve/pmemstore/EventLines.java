package dev.varve.pmemstore;

import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Memory;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * The events of a generation, in the order of their commits. They are the lines of one more shard,
 * each with a single fragment: events of one format, or vertices that were added by themselves. The
 * list of a vertex has the <em>names</em> of its events, which are 16 times the number of the line
 * plus the place in it.
 *
 * <p>The earliest and the latest time of each block of lines are kept in memory. A stream is
 * roughly in order, so a range of time reads little more than its own events.
 */
public final class EventLines {
  /** The fewest events that a full line has. */
  public static final int LEAST_PER_LINE = EventLineWriter.ROOM / EventFormat.FULL.bytes();

  /** In place of a format's code: the fragment has vertices. */
  static final int LONE = 4;

  static final int PLACE_BITS = 4;
  private static final int LINES_PER_BLOCK = 128;

  /** Is shown an event, which stays at its address during the call. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int name, EventFormat format, long event);
  }

  /** Some lines of events. Only the last block of a generation grows. */
  private static final class OpenBlock {
    final int[] lines = new int[LINES_PER_BLOCK];
    int size;
    int events;
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
  }

  /** A block as it was at one moment. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Seen(int[] lines, int size, int events, long earliest, long latest) {}

  private final Generation generation;
  private final int shard;
  private final List<OpenBlock> blocks = new ArrayList<>();
  private final LongSummaryStatistics removals = new LongSummaryStatistics();
  private final IntArrayList loneLines = new IntArrayList();
  private volatile EventFormat format = EventFormat.BARE;
  private volatile long earliest = Long.MAX_VALUE;
  private volatile long latest = Long.MIN_VALUE;

  EventLines(Generation generation, int shard) {
    this.generation = generation;
    this.shard = shard;
  }

  /** Returns a format that has room for each of the events. */
  public EventFormat format() {
    return format;
  }

  /** Tells whether any event may be in a range of time. */
  public boolean overlaps(long from, long to) {
    return latest >= from && earliest < to;
  }

  /** Tells whether any removal may be in it. */
  public synchronized boolean mayRemove(long from, long to) {
    return removals.getMax() >= from && removals.getMin() < to;
  }

  /** Returns a bound on the events that lie below a tail, with times in a range. */
  public int bound(long tail, long from, long to) {
    return blocks(tail, from, to).stream().mapToInt(Seen::events).sum();
  }

  /** Visits those events, in the order of their commits. */
  public void forEach(long tail, long from, long to, Visitor visitor) {
    blocks(tail, from, to).forEach(block -> visit(block, tail, from, to, visitor));
  }

  /** Returns the earliest of their times, or the greatest number. */
  public long firstTime(long tail, long from, long to) {
    long[] first = {to};
    for (Seen block : blocks(tail, from, to)) {
      if (block.earliest < first[0]) {
        visit(
            block,
            tail,
            from,
            first[0],
            (_, _, event) -> first[0] = Math.min(first[0], EventFormat.time(event)));
      }
    }
    return first[0] < to ? first[0] : Long.MAX_VALUE;
  }

  /** Adds up the events below a tail for each of some equal steps of time. */
  public void count(long tail, long start, long step, long[] counts) {
    long end = start + step * counts.length;
    for (Seen block : blocks(tail, start, end)) {
      long first = Math.floorDiv(block.earliest - start, step);
      if (first == Math.floorDiv(block.latest - start, step)
          && offset(block.lines[block.size - 1]) < tail) {
        counts[(int) first] += block.events;
      } else {
        visit(
            block,
            tail,
            start,
            end,
            (_, _, event) -> counts[(int) ((EventFormat.time(event) - start) / step)]++);
      }
    }
  }

  /** Visits the events that have some names. */
  public void forEach(int count, IntUnaryOperator names, Visitor visitor) {
    long stamp = generation.beginRead(shard);
    try {
      for (int i = 0; i < count; i++) {
        int name = names.applyAsInt(i);
        long fragment = fragment(name >>> PLACE_BITS);
        EventFormat own = EventFormat.of(Line.local(fragment));
        visitor.visit(
            name,
            own,
            Line.records(fragment) + (long) (name & ((1 << PLACE_BITS) - 1)) * own.bytes());
      }
    } finally {
      generation.endRead(shard, stamp);
    }
  }

  /** Visits the vertices below a tail that were added by themselves. */
  public void forEachLone(long tail, IntConsumer visitor) {
    int[] lines;
    synchronized (this) {
      lines = loneLines.toIntArray();
    }
    long stamp = generation.beginRead(shard);
    try {
      for (int i = 0; i < lines.length && offset(lines[i]) < tail; i++) {
        long fragment = fragment(lines[i]);
        for (long at = Line.records(fragment); at < Line.next(fragment); at += Integer.BYTES) {
          visitor.accept(Memory.getInt(at));
        }
      }
    } finally {
      generation.endRead(shard, stamp);
    }
  }

  /** Takes note of the next line, of which there is a copy at an address. */
  synchronized void note(long line, long offset) {
    long fragment = Line.firstFragment(line);
    int number = (int) (offset / Line.BYTES);
    if (Line.local(fragment) == LONE) {
      loneLines.add(number);
      return;
    } else if (blocks.isEmpty() || blocks.getLast().size == LINES_PER_BLOCK) {
      blocks.add(new OpenBlock());
    }
    OpenBlock block = blocks.getLast();
    EventFormat own = EventFormat.of(Line.local(fragment));
    if ((own.code() & ~format.code()) != 0) {
      format = format.with(own);
    }
    block.lines[block.size++] = number;
    for (long at = Line.records(fragment);
        at + own.bytes() <= Line.next(fragment);
        at += own.bytes()) {
      block.earliest = Math.min(block.earliest, EventFormat.time(at));
      block.latest = Math.max(block.latest, EventFormat.time(at));
      block.events++;
      if (EventFormat.removes(at)) {
        removals.accept(EventFormat.time(at));
      }
    }
    if (block.earliest < earliest || block.latest > latest) {
      earliest = Math.min(earliest, block.earliest);
      latest = Math.max(latest, block.latest);
    }
  }

  private synchronized List<Seen> blocks(long tail, long from, long to) {
    return blocks.stream()
        .filter(
            block -> block.latest >= from && block.earliest < to && offset(block.lines[0]) < tail)
        .map(block -> new Seen(block.lines, block.size, block.events, block.earliest, block.latest))
        .toList();
  }

  private void visit(Seen block, long tail, long from, long to, Visitor visitor) {
    long stamp = generation.beginRead(shard);
    try {
      for (int i = 0; i < block.size && offset(block.lines[i]) < tail; i++) {
        long fragment = fragment(block.lines[i]);
        EventFormat own = EventFormat.of(Line.local(fragment));
        int name = block.lines[i] << PLACE_BITS;
        for (long at = Line.records(fragment), end = Line.next(fragment);
            at + own.bytes() <= end;
            at += own.bytes(), name++) {
          if (EventFormat.time(at) >= from && EventFormat.time(at) < to) {
            visitor.visit(name, own, at);
          }
        }
      }
    } finally {
      generation.endRead(shard, stamp);
    }
  }

  private long fragment(int line) {
    return Line.firstFragment(generation.address(shard, offset(line)));
  }

  private static long offset(int line) {
    return (long) line * Line.BYTES;
  }
}
