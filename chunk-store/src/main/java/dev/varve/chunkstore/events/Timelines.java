package dev.varve.chunkstore.events;

import static java.util.Objects.requireNonNull;

import dev.varve.core.Direction;
import dev.varve.platform.Once;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The events of single vertices, for work that reads many ranges of time. Any thread may read.
 *
 * <p>A hub's events in the hot tiers have to be sorted, and its removals found. That is done once,
 * so that a short range of a hub stays cheap.
 */
public final class Timelines implements EventLists, AutoCloseable {
  private static final int HUB_EVENTS = 1 << 11;

  private record Hub(EventScan scan, Supplier<Removals> removals) {}

  private final Selection selection;

  /** The events in which a range costs as much as a vertex's whole list. */
  private final Selection costly;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private int warmed;

  private final Map<Long, Hub> hubs = new ConcurrentHashMap<>();

  public Timelines(Selection selection) {
    this.selection = selection;
    costly =
        new Selection(
            selection.store(),
            selection.sources().stream()
                .filter(source -> selection.mayRemove() || !(source instanceof SpilledEvents))
                .toList(),
            selection.filter(),
            selection.vertices(),
            false);
  }

  /** Gets ready to read some vertices' events before some times. An id may be -1. */
  public void warm(Direction direction, int[] ids, long[] before) {
    selection.sources().forEach(source -> warmed = source.warm(direction, ids, before));
  }

  /** Returns a vertex's events in a range, with the removals. */
  public EventScan scan(Direction direction, int id, long from, long to) {
    Hub hub = hub(direction, id);
    return hub == null ? scanAnew(direction, id, from, to) : hub.scan.between(from, to);
  }

  @Override
  public void read(Direction direction, int id, long from, long to, EventList into) {
    Hub hub = hub(direction, id);
    // A removal after the range hides events in it too.
    try (EventScan whole =
        hub != null
            ? null
            : scanAnew(direction, id, from, selection.mayRemove() ? Long.MAX_VALUE : to)) {
      EventScan scan = hub != null ? hub.scan : requireNonNull(whole);
      (hub != null ? hub.removals.get() : Removals.in(scan))
          .forEachLive(
              scan.between(from, to).cursor(),
              event -> into.add(event.neighborOf(id), event.time(), event.weight(), event.kind()));
    }
  }

  @Override
  public long count(Direction direction, int id, int enough) {
    return selection.count(direction, id, enough);
  }

  @Override
  public void close() {
    hubs.values().forEach(hub -> hub.scan.close());
  }

  private EventScan scanAnew(Direction direction, int id, long from, long to) {
    Filter filter = selection.filter();
    return new EventScan(
        selection,
        source ->
            source.of(direction, id, Math.max(from, filter.from()), Math.min(to, filter.to())));
  }

  private @Nullable Hub hub(Direction direction, int id) {
    return costly.count(direction, id, HUB_EVENTS) < HUB_EVENTS
        ? null
        : hubs.computeIfAbsent(
            2L * id + (selection.store().stored(direction) == Direction.IN ? 1 : 0),
            _ -> {
              EventScan scan = selection.scan(direction, id);
              return new Hub(scan, new Once<>(() -> Removals.in(scan)));
            });
  }
}
