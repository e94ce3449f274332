package dev.varve.chunkstore.events;

import dev.varve.core.internal.Times;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * The last removal of each edge and kind among some events, which hides the edge's events before
 * it.
 */
public final class Removals {
  private static final Removals NONE = new Removals(true);

  private final boolean directed;

  /** For each kind and edge, the place in the two lists. */
  private final Int2ObjectMap<Long2IntMap> places = new Int2ObjectOpenHashMap<>();

  private final LongArrayList times = new LongArrayList();

  /** How many events of the same time came before each. */
  private final IntArrayList orders = new IntArrayList();

  private Removals(boolean directed) {
    this.directed = directed;
  }

  /** Finds those of a scan. */
  public static Removals in(EventScan scan) {
    if (!scan.selection.mayRemove()) {
      return NONE;
    }
    Removals found = new Removals(scan.selection.store().directed());
    forEach(
        scan.cursor(),
        (event, order) -> {
          if (event.removes()) {
            found.add(event, order);
          }
        });
    return found;
  }

  /**
   * Visits the events that add an edge and are not hidden. They are those of the same scan, in any
   * range of time.
   */
  public void forEachLive(EventCursor events, Consumer<EventCursor> visitor) {
    forEach(
        events,
        (event, order) -> {
          if (!event.removes()
              && (times.isEmpty()
                  || !(hides(0, event, order) || hides(event.kind(), event, order)))) {
            visitor.accept(event);
          }
        });
  }

  private static void forEach(EventCursor events, ObjIntConsumer<EventCursor> visitor) {
    long time = Times.NONE;
    for (int order = 0; events.next(); time = events.time()) {
      order = events.time() == time ? order + 1 : 0;
      visitor.accept(events, order);
    }
  }

  private void add(EventCursor removal, int order) {
    int place =
        places
            .computeIfAbsent(removal.kind(), _ -> new Long2IntOpenHashMap())
            .computeIfAbsent(edge(removal), _ -> times.size());
    times.size(Math.max(times.size(), place + 1));
    orders.size(times.size());
    times.set(place, removal.time());
    orders.set(place, order);
  }

  private boolean hides(int kind, EventCursor event, int order) {
    int place = places.getOrDefault(kind, Long2IntMaps.EMPTY_MAP).getOrDefault(edge(event), -1);
    return place >= 0
        && (times.getLong(place) > event.time()
            || (times.getLong(place) == event.time() && orders.getInt(place) > order));
  }

  private long edge(EventCursor event) {
    long pair = (long) event.source() << Integer.SIZE | event.target();
    return directed ? pair : Math.min(pair, Long.rotateLeft(pair, Integer.SIZE));
  }
}
