package dev.varve.adjacency;

import dev.varve.chunkstore.events.EventRows;
import dev.varve.chunkstore.events.EventSource;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Records;
import dev.varve.pmemstore.EventLines;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * The events of a pinned generation. They lie in the order of their commits, so each read sorts a
 * copy.
 */
record HotEvents(GenerationHistory pin) implements EventSource {
  @Override
  public EventRows between(long from, long to) {
    EventLines lines = pin.lines();
    return sorted(
        lines,
        lines.bound(pin.eventTail(), from, to),
        each -> lines.forEach(pin.eventTail(), from, to, each));
  }

  @Override
  public EventRows of(Direction direction, int id, long from, long to) {
    EventLines lines = pin.lines();
    Records names = new Records(false);
    if (lines.overlaps(from, to)) {
      pin.read(direction, id, names);
    }
    return sorted(
        lines,
        names.size(),
        each ->
            lines.forEach(
                names.size(),
                names::word,
                (name, format, event) -> {
                  if (EventFormat.time(event) >= from && EventFormat.time(event) < to) {
                    each.visit(name, format, event);
                  }
                }));
  }

  @Override
  public int count(Direction direction, int id, int enough) {
    return pin.count(direction, id, enough);
  }

  @Override
  public int count(long from, long to) {
    return pin.lines().bound(pin.eventTail(), from, to);
  }

  @Override
  public void count(long start, long step, long[] counts) {
    pin.lines().count(pin.eventTail(), start, step, counts);
  }

  @Override
  public boolean mayRemove(long from, long to) {
    return pin.lines().mayRemove(from, to);
  }

  @Override
  public void forEachLone(IntConsumer visitor) {
    pin.lines().forEachLone(pin.eventTail(), visitor);
  }

  /** Copies the events that a pass shows, of which there are at most so many. */
  private static EventRows sorted(EventLines lines, int most, Consumer<EventLines.Visitor> pass) {
    if (most == 0) {
      return EventRows.NONE;
    }
    try (TimeOrder order = new TimeOrder(most);
        Resources onFailure = new Resources()) {
      pass.accept((name, _, event) -> order.add(EventFormat.time(event), name));
      order.sort();
      EventFormat format = lines.format();
      Block copy =
          onFailure.add(Block.allocate((long) order.size() * format.bytes()), Block::close);
      long[] next = {copy.address()};
      lines.forEach(
          order.size(),
          order::name,
          (_, own, event) -> {
            format.put(next[0], own, event);
            next[0] += format.bytes();
          });
      onFailure.keep();
      return EventRows.inMemory(format, order.size(), copy);
    }
  }
}
