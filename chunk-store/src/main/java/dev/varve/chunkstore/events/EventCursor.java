package dev.varve.chunkstore.events;

import dev.varve.chunkstore.history.Vertices;
import dev.varve.platform.memory.EventFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The events of several layers that pass a filter, in the order in which they apply: by time, and
 * then by commit. It belongs to one thread.
 */
public final class EventCursor {
  private final EventRows[] layers;
  private final Filter filter;
  private final boolean filters;
  private final @Nullable IntPredicate isRetired;

  /** For each layer, the place of its next event. */
  private final int[] next;

  /** For each layer, the place up to which its events are checked. */
  private final int[] checked;

  private int id;
  private @Nullable IntPredicate neighbors;

  /** The layer that is being read, and the time at which another one's turn comes. */
  private int layer;

  private long turn = Long.MIN_VALUE;
  private EventFormat format = EventFormat.BARE;
  private long event;

  /** Starts before the first event of some layers, which come oldest first. */
  EventCursor(List<EventRows> layers, Filter filter, Vertices vertices) {
    List<EventRows> filled = new ArrayList<>(layers);
    filled.removeIf(rows -> rows.size == 0);
    this.layers = filled.toArray(new EventRows[0]);
    this.filter = filter;
    filters = !filter.passesAll();
    isRetired = vertices.retired() > 0 ? vertices.isRetired() : null;
    next = new int[this.layers.length];
    checked = new int[next.length];
  }

  /** Leaves out the events of a vertex that have none of some neighbours at their other end. */
  public EventCursor onlyWith(int vertex, @Nullable IntPredicate wanted) {
    id = vertex;
    neighbors = wanted;
    return this;
  }

  /** Leaves out all but the last so many events. */
  public EventCursor onlyLast(long count) {
    Arrays.setAll(next, i -> layers[i].size);
    for (long left = count; left > 0; ) {
      int newest = -1;
      for (int i = 0; i < layers.length; i++) {
        newest =
            next[i] > 0 && (newest < 0 || time(i, next[i] - 1) >= time(newest, next[newest] - 1))
                ? i
                : newest;
      }
      if (newest < 0) {
        break;
      }
      left -=
          isWanted(layers[newest], --next[newest])
                  && moveTo(layers[newest], layers[newest].event(next[newest]))
              ? 1
              : 0;
    }
    return this;
  }

  /** Moves to the next event, and tells whether there is one. */
  public boolean next() {
    while (turn != Long.MIN_VALUE || chooseLayer()) {
      EventRows rows = layers[layer];
      for (int place = next[layer]; place < rows.size; place++) {
        if (isWanted(rows, place)) {
          if (place >= checked[layer]) {
            checked[layer] = rows.check(place);
          }
          long found = rows.checked(place);
          if (EventFormat.time(found) >= turn) {
            next[layer] = place;
            break;
          } else if (moveTo(rows, found)) {
            next[layer] = place + 1;
            return true;
          }
        }
        next[layer] = place + 1;
      }
      turn = Long.MIN_VALUE;
    }
    return false;
  }

  /**
   * Passes over the events that lie right behind this one and come next, and returns how many that
   * are with it. They start at {@link #address}.
   */
  public int stretch(int most) {
    EventRows rows = layers[layer];
    int first = next[layer];
    if (filters || isRetired != null || neighbors != null || !rows.areConsecutive()) {
      return 1;
    }
    int end = Math.min(Math.min(checked[layer], rows.size), first + most - 1);
    while (end > first && EventFormat.time(rows.checked(end - 1)) >= turn) {
      end = first + (end - first) / 2;
    }
    next[layer] = end;
    return 1 + end - first;
  }

  public long address() {
    return event;
  }

  public EventFormat format() {
    return format;
  }

  public boolean removes() {
    return EventFormat.removes(event);
  }

  public int source() {
    return EventFormat.source(event);
  }

  public int target() {
    return EventFormat.target(event);
  }

  /** Returns the end that is not this vertex, unless both are. */
  public int neighborOf(int vertex) {
    return source() ^ target() ^ vertex;
  }

  public long time() {
    return EventFormat.time(event);
  }

  public double weight() {
    return format.weight(event);
  }

  public int kind() {
    return format.kind(event);
  }

  private boolean isWanted(EventRows rows, int place) {
    return neighbors == null || neighbors.test(rows.neighbor(place, id));
  }

  /** Tells whether the event passes. */
  private boolean moveTo(EventRows rows, long address) {
    event = address;
    format = rows.format;
    return (!filters || filter.passes(removes(), kind(), weight()))
        && (isRetired == null || !(isRetired.test(source()) || isRetired.test(target())));
  }

  /** Goes to the layer with the earliest event, which is the oldest of those that tie. */
  private boolean chooseLayer() {
    long earliest = Long.MAX_VALUE;
    turn = Long.MAX_VALUE;
    for (int i = 0; i < layers.length; i++) {
      long time = next[i] < layers[i].size ? time(i, next[i]) : Long.MAX_VALUE;
      if (time < earliest) {
        turn = earliest;
        earliest = time;
        layer = i;
      } else if (time < turn) {
        turn = time + 1;
      }
    }
    turn = earliest == Long.MAX_VALUE ? Long.MIN_VALUE : turn;
    return earliest != Long.MAX_VALUE;
  }

  private long time(int inLayer, int place) {
    return EventFormat.time(layers[inLayer].event(place));
  }
}
