package dev.varve.adjacency;

import dev.varve.chunkstore.events.EventRows;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Allowance;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Pages;
import dev.varve.pmemstore.EventLines;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/**
 * Makes the copies of hot events that reads need, sorted by time. However many reads are open, the
 * large copies are sorted one at a time, and lie in temporary files once they outgrow their
 * allowance.
 */
final class EventCopies {
  /** A copy of so many events is no larger than the other buffers of a read. */
  private static final int FEW = 1 << 13;

  private final Allowance allowance;
  private final LongFunction<Pages> scratch;
  private final Object sorting = new Object();

  EventCopies(long bytes, LongFunction<Pages> scratch) {
    allowance = new Allowance(bytes);
    this.scratch = scratch;
  }

  /** Copies the events that a pass shows, of which there are at most so many. */
  EventRows asTheyAre(EventLines lines, int most, Consumer<EventLines.Visitor> pass) {
    if (most == 0) {
      return EventRows.NONE;
    }
    EventFormat format = lines.format();
    long bytes = (long) most * format.bytes();
    Room room = most <= FEW ? small(bytes) : large(bytes);
    try (Resources onFailure = new Resources()) {
      long start = onFailure.add(room.memory, Block::close).address();
      long[] next = {start};
      pass.accept(
          (_, own, event) -> {
            format.put(next[0], own, event);
            next[0] += format.bytes();
          });
      room.unmap.run();
      onFailure.keep();
      return EventRows.inMemory(
          format, (int) ((next[0] - start) / format.bytes()), room.memory, room.unmap);
    }
  }

  /** Does the same in the order of their times. */
  EventRows sorted(EventLines lines, int most, Consumer<EventLines.Visitor> pass) {
    if (most <= FEW) {
      return most == 0 ? EventRows.NONE : sort(lines, most, pass);
    }
    synchronized (sorting) {
      return sort(lines, most, pass);
    }
  }

  /** Memory for a copy, and what takes its pages out of the resident set if they are a file's. */
  private record Room(Block memory, Runnable unmap) {}

  private static Room small(long bytes) {
    return new Room(Block.allocate(bytes), () -> {});
  }

  private Room large(long bytes) {
    if (!allowance.claim(bytes)) {
      Pages file = scratch.apply(bytes);
      return new Room(new Block(file.address(), bytes, file::discard), file::unmap);
    }
    try (Resources parts = new Resources()) {
      parts.add(bytes, allowance::release);
      long address = parts.add(Block.allocate(bytes), Block::close).address();
      return new Room(new Block(address, bytes, parts.transfer()::close), () -> {});
    }
  }

  private EventRows sort(EventLines lines, int most, Consumer<EventLines.Visitor> pass) {
    try (TimeOrder order = new TimeOrder(most)) {
      pass.accept((name, _, event) -> order.add(EventFormat.time(event), name));
      order.sort();
      return asTheyAre(lines, order.size(), each -> lines.forEach(order.size(), order::name, each));
    }
  }
}
