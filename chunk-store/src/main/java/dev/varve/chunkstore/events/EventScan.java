package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.internal.EventState;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.EventFormat;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** Some events of a {@link Selection}, held for any number of passes by any threads. */
public final class EventScan implements AutoCloseable {
  final Selection selection;
  final List<EventRows> layers = new ArrayList<>();

  EventScan(Selection selection, Function<EventSource, EventRows> rows) {
    this.selection = selection;
    try (Resources onFailure = new Resources()) {
      onFailure.add(this, EventScan::close);
      selection.sources().forEach(source -> layers.add(rows.apply(source)));
      onFailure.keep();
    }
  }

  /** Takes over events that are in no layer yet. */
  public EventScan(Shape shape, EventRows rows) {
    selection = Selection.of(shape, List.of(), EventState.NONE, Vertices.NONE);
    layers.add(rows);
  }

  private EventScan(EventScan whole, long from, long to) {
    selection = whole.selection;
    for (EventRows rows : whole.layers) {
      layers.add(rows.between(from, to));
    }
  }

  /** Returns those in a range of time. They last as long as this, and need not be closed. */
  EventScan between(long from, long to) {
    return new EventScan(this, from, to);
  }

  public EventCursor cursor() {
    return new EventCursor(layers, selection.filter(), selection.vertices());
  }

  /** Returns a bound on the number of events. */
  public long bound() {
    long events = 0;
    for (EventRows rows : layers) {
      events += rows.size;
    }
    return events;
  }

  /** Returns a format that has room for each event. */
  public EventFormat format() {
    return layers.stream().map(rows -> rows.format).reduce(EventFormat.BARE, EventFormat::with);
  }

  /** Returns the vertices that an event names, and those that were added by themselves. */
  public BitSet named() {
    BitSet named = selection.lone();
    for (EventCursor events = cursor(); events.next(); ) {
      named.set(events.source());
      named.set(events.target());
    }
    return named;
  }

  @Override
  public void close() {
    layers.forEach(EventRows::close);
  }
}
