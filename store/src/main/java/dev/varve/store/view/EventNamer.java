package dev.varve.store.view;

import dev.varve.Event;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventList;
import dev.varve.core.Key;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import java.util.function.ObjIntConsumer;

/** Gives events their keys, some at a time, so that the cache misses of those overlap. */
final class EventNamer {
  private static final int AT_ONCE = 128;

  private final Version version;
  private final ObjIntConsumer<Event> visitor;
  private final EventList events = new EventList();
  private final int[] ends = new int[2 * AT_ONCE];
  private final boolean[] removes = new boolean[AT_ONCE];
  private final int[] tags = new int[AT_ONCE];

  /** The visitor gets each event with the tag that it was added with. */
  EventNamer(Version version, ObjIntConsumer<Event> visitor) {
    this.version = version;
    this.visitor = visitor;
  }

  void add(EventCursor event, int tag) {
    int place = events.size();
    ends[2 * place] = event.source();
    ends[2 * place + 1] = event.target();
    removes[place] = event.removes();
    tags[place] = tag;
    events.add(event.target(), event.time(), event.weight(), event.kind());
    if (events.size() == AT_ONCE) {
      flush();
    }
  }

  void flush() {
    Key[] keys = version.keys.keys(ends, 2 * events.size());
    EventState state = version.layers.state();
    for (int i = 0; i < events.size(); i++) {
      visitor.accept(
          new Event(
              removes[i],
              Times.instant(events.time(i)),
              keys[2 * i],
              keys[2 * i + 1],
              state.kind(events.kind(i)),
              events.weight(i)),
          tags[i]);
    }
    events.clear();
  }
}
