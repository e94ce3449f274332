package dev.varve.query.time;

import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.EventLists;
import dev.varve.core.Direction;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Times;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import java.util.function.LongFunction;

/**
 * The newest events in the order of their arrival, in a ring that grows as needed. Each has a
 * number, and links to the events before it at its two ends, so adding one costs two cache misses.
 * One thread uses it.
 *
 * <pre>
 * entry   0 the event   26 its state   28 links: how far back its source's last event is, and its target's
 * head    for each vertex and direction: the number of its last event, above about how many it has
 * </pre>
 */
@SuppressWarnings("exports")
public final class RecentEvents implements EventLists, AutoCloseable {
  private static final EventFormat FORMAT = EventFormat.FULL;
  private static final int STATE_AT = 26;
  private static final int LINKS_AT = 28;
  private static final int BYTES = 36;
  private static final int COUNT_BITS = 16;
  private static final int MOST_COUNTED = (1 << COUNT_BITS) - 1;
  private static final int MOST_EVENTS = 1 << 30;

  /** The states. An event that is alone at one of its ends closes no cycle. */
  private static final byte HIDDEN = 0;

  private static final byte ALONE = 1;
  private static final byte LINKED = 2;

  private final boolean directed;
  private final LongFunction<Pages> memory;
  private Pages ring = Pages.allocate((long) BYTES << 10);
  private Pages heads = Pages.allocate(0);
  private int capacity = 1 << 10;

  /** The numbers of the oldest event, of the first that is not linked, and of the next to come. */
  private long oldest = 1;

  private long linked = 1;
  private long next = 1;

  /** Reads see only the events before this one. */
  private long visible = Long.MAX_VALUE;

  private long latestRemoval = Times.NONE;

  /** {@code memory} gives so many bytes, which may be on disk. */
  public RecentEvents(boolean directed, LongFunction<Pages> memory) {
    this.directed = directed;
    this.memory = memory;
  }

  /**
   * Adds an event, and returns its number. {@link Records#REMOVED} in its source makes it a
   * removal.
   */
  public long add(int source, int target, long time, double weight, int kind) {
    if (next - oldest == capacity) {
      grow();
    }
    FORMAT.put(entry(next), source, target, time, weight, kind);
    return next++;
  }

  /**
   * Links the events that were added, in a loop whose cache misses overlap. Their ids are below a
   * bound.
   */
  public void link(int ids) {
    if (heads.size() < 2L * Long.BYTES * ids) {
      Pages more = Pages.allocate(2L * Long.BYTES * (ids + ids / 4L));
      Memory.copy(heads.address(), more.address(), heads.size());
      heads.discard();
      heads = more;
    }
    float decay = 1f / (float) (next - oldest);
    for (; linked < next; linked++) {
      long event = entry(linked);
      int source = EventFormat.source(event);
      int target = EventFormat.target(event);
      if (source == target) {
        Memory.putByte(event + STATE_AT, HIDDEN);
        continue;
      }
      boolean alone = Math.min(last(Direction.IN, source), last(Direction.OUT, target)) < oldest;
      Memory.putByte(event + STATE_AT, alone ? ALONE : LINKED);
      Memory.putInt(event + LINKS_AT, becomeLast(head(Direction.OUT, source), decay));
      Memory.putInt(
          event + LINKS_AT + Integer.BYTES, becomeLast(head(Direction.IN, target), decay));
      if (EventFormat.removes(event) || EventFormat.time(event) < latestRemoval) {
        applyRemovals(event);
      }
    }
  }

  /** Finds the cycles that an event makes with those that came before it. */
  public void searchFrom(long number, CycleSearch search) {
    long event = entry(number);
    if (Memory.getByte(event + STATE_AT) == LINKED) {
      visible = number;
      search.from(
          this,
          EventFormat.source(event),
          EventFormat.target(event),
          EventFormat.time(event),
          FORMAT.weight(event),
          FORMAT.kind(event));
    }
  }

  /** Lets go of the oldest events, up to the first that is not before a time. */
  public void dropBefore(long time) {
    while (oldest < linked && EventFormat.time(entry(oldest)) < time) {
      oldest++;
    }
  }

  /** Returns the number that the next event gets. */
  public long next() {
    return next;
  }

  @Override
  public void read(Direction direction, int id, long from, long to, EventList into) {
    for (long number = last(direction, id); number >= oldest; number = before(number, id)) {
      long event = entry(number);
      long time = EventFormat.time(event);
      if (number < visible
          && time >= from
          && time < to
          && Memory.getByte(event + STATE_AT) != HIDDEN) {
        into.add(
            EventFormat.source(event) ^ EventFormat.target(event) ^ id,
            time,
            FORMAT.weight(event),
            FORMAT.kind(event));
      }
    }
  }

  @Override
  public long count(Direction direction, int id, int enough) {
    long head = Memory.getLong(head(direction, id));
    return head >>> COUNT_BITS < oldest ? 0 : head & MOST_COUNTED;
  }

  @Override
  public void close() {
    ring.discard();
    heads.discard();
  }

  /** Returns the link to the event that was last. The count fades as the events before it age. */
  private int becomeLast(long head, float decay) {
    long old = Memory.getLong(head);
    long gap = Math.min(linked - (old >>> COUNT_BITS), Integer.MAX_VALUE);
    int count = (int) (old & MOST_COUNTED);
    count -= Math.min(count, (int) ((float) (count * gap) * decay));
    Memory.putLong(head, linked << COUNT_BITS | Math.min(count + 1, MOST_COUNTED));
    return (int) gap;
  }

  /**
   * Settles a removal, or an event that is older than one, with the earlier arrivals of its edge.
   */
  private void applyRemovals(long event) {
    int source = EventFormat.source(event);
    int target = EventFormat.target(event);
    boolean out = count(Direction.OUT, source, 0) <= count(Direction.IN, target, 0);
    int id = out ? source : target;
    for (long number = before(linked, id); number >= oldest; number = before(number, id)) {
      long other = entry(number);
      if ((EventFormat.source(other) ^ EventFormat.target(other)) == (source ^ target)) {
        boolean isLater = EventFormat.time(other) > EventFormat.time(event);
        hide(isLater ? event : other, isLater ? other : event);
      }
    }
    if (EventFormat.removes(event)) {
      Memory.putByte(event + STATE_AT, HIDDEN);
      latestRemoval = Math.max(latestRemoval, EventFormat.time(event));
    }
  }

  private static void hide(long earlier, long later) {
    if (EventFormat.removes(later)
        && (FORMAT.kind(later) == 0 || FORMAT.kind(later) == FORMAT.kind(earlier))) {
      Memory.putByte(earlier + STATE_AT, HIDDEN);
    }
  }

  private void grow() {
    if (capacity == MOST_EVENTS) {
      throw new TooLargeException(
          "a search for cycles holds at most 2^30 events; give it a shorter time to close within");
    }
    Pages larger = memory.apply(2L * BYTES * capacity);
    for (long number = oldest, count; number < next; number += count) {
      count = Math.min(next - number, capacity - (number & (capacity - 1)));
      Memory.copy(
          entry(number), larger.address() + BYTES * (number & (2L * capacity - 1)), BYTES * count);
    }
    ring.discard();
    ring = larger;
    capacity *= 2;
  }

  private long last(Direction direction, int id) {
    return Memory.getLong(head(direction, id)) >>> COUNT_BITS;
  }

  /** Returns the number of the event before one, at one of its ends. */
  private long before(long number, int id) {
    long event = entry(number);
    return number
        - Memory.getInt(event + LINKS_AT + (EventFormat.source(event) == id ? 0 : Integer.BYTES));
  }

  private long head(Direction direction, int id) {
    return heads.address()
        + 2L * Long.BYTES * id
        + (directed && direction == Direction.IN ? Long.BYTES : 0);
  }

  private long entry(long number) {
    return ring.address() + BYTES * (number & (capacity - 1));
  }
}
