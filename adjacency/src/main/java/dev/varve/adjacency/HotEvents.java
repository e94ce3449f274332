package dev.varve.adjacency;

import dev.varve.chunkstore.events.EventRows;
import dev.varve.chunkstore.events.EventSource;
import dev.varve.core.Direction;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Records;
import dev.varve.pmemstore.EventLines;
import java.util.function.IntConsumer;

/**
 * The events of a pinned generation. They lie in the order of their commits, so each read sorts a
 * copy.
 */
record HotEvents(GenerationHistory pin, EventCopies copies) implements EventSource {
  @Override
  public EventRows between(long from, long to) {
    EventLines lines = pin.lines();
    return copies.sorted(
        lines,
        lines.bound(pin.eventTail(), from, to),
        each -> lines.forEach(pin.eventTail(), from, to, each));
  }

  @Override
  public EventRows unordered(long from, long to) {
    EventLines lines = pin.lines();
    return copies.asTheyAre(
        lines,
        lines.bound(pin.eventTail(), from, to),
        each -> lines.forEach(pin.eventTail(), from, to, each));
  }

  @Override
  public EventRows of(Direction direction, int id, long from, long to) {
    Records names = names(direction, id, from, to);
    return copies.sorted(pin.lines(), names.size(), each -> visit(names, from, to, each));
  }

  @Override
  public void forEachNeighbor(
      Direction direction, int id, long from, long to, IntConsumer visitor) {
    visit(
        names(direction, id, from, to),
        from,
        to,
        (_, _, event) ->
            visitor.accept(EventFormat.source(event) ^ EventFormat.target(event) ^ id));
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
  public long firstTime(long from, long to) {
    return pin.lines().firstTime(pin.eventTail(), from, to);
  }

  @Override
  public boolean mayRemove(long from, long to) {
    return pin.lines().mayRemove(from, to);
  }

  @Override
  public void forEachLone(IntConsumer visitor) {
    pin.lines().forEachLone(pin.eventTail(), visitor);
  }

  private Records names(Direction direction, int id, long from, long to) {
    Records names = new Records(false);
    if (pin.lines().overlaps(from, to)) {
      pin.read(direction, id, names);
    }
    return names;
  }

  private void visit(Records names, long from, long to, EventLines.Visitor visitor) {
    pin.lines()
        .forEach(
            names.size(),
            names::word,
            (name, format, event) -> {
              if (EventFormat.time(event) >= from && EventFormat.time(event) < to) {
                visitor.visit(name, format, event);
              }
            });
  }
}
