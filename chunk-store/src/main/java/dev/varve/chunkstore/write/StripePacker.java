package dev.varve.chunkstore.write;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Stripe;
import dev.varve.platform.memory.IntArray;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Decides which lists share a stripe, and in what order. Each list goes to the open chunk of its
 * level. Where it does not fit, short lists from the end of the order fill what is left of that
 * chunk.
 */
final class StripePacker implements AutoCloseable {
  private static final int LONGEST_FILLER = 255;

  /**
   * A stripe: {@code count} entries of its level's slots from {@code first} on, which end at {@code
   * end}.
   */
  record Plan(Level level, IntArray slots, int first, int count, long end, long usedBytes) {}

  private final Staging lists;
  private final IntUnaryOperator order;
  private final Map<Level, OpenStripe> shelves = new EnumMap<>(Level.class);
  private final BitSet fillers = new BitSet();
  private int tail;

  /**
   * Places the lists; {@code order} gives the entry that comes at each position.
   *
   * @param lowest the level for all shorter lists too. A high one keeps them in their order, which
   *     is quicker to write
   */
  StripePacker(Staging lists, IntUnaryOperator order, Level lowest) {
    this.lists = lists;
    this.order = order;
    tail = lists.entries() - 1;
    for (int head = 0; head < lists.entries(); head++) {
      int entry = order.applyAsInt(head);
      Level level = Level.of(lists.degree(entry));
      if (level != Level.MINI && !fillers.get(head)) {
        OpenStripe open =
            shelves.computeIfAbsent(level.compareTo(lowest) < 0 ? lowest : level, OpenStripe::new);
        if (level != Level.SUPER && lowest == Level.L0 && bytes(entry) > level.room(open.end)) {
          fill(open, head);
        }
        open.add(entry);
      }
    }
    shelves.values().forEach(OpenStripe::endStripe);
  }

  /** Returns the stripes, by rising level. */
  List<Plan> stripes() {
    return shelves.values().stream().flatMap(open -> open.stripes.stream()).toList();
  }

  @Override
  public void close() {
    shelves.values().forEach(open -> open.slots.close());
  }

  private void fill(OpenStripe open, int head) {
    for (; tail > head; tail--) {
      int entry = order.applyAsInt(tail);
      if (lists.degree(entry) > IndexEntry.INLINE && lists.degree(entry) <= LONGEST_FILLER) {
        if (bytes(entry) > open.level.room(open.end)) {
          return;
        }
        open.add(entry);
        fillers.set(tail);
      }
    }
  }

  private long bytes(int entry) {
    return (long) lists.degree(entry) * Integer.BYTES;
  }

  /** The stripes of one level. */
  private final class OpenStripe {
    final Level level;
    final IntArray slots = new IntArray(lists.entries());
    final List<Plan> stripes = new ArrayList<>();
    int first;
    int next;
    long end;
    long used;

    OpenStripe(Level level) {
      this.level = level;
    }

    void add(int entry) {
      long bytes = bytes(entry);
      if (level == Level.SUPER || level.place(end, bytes) + bytes > Stripe.MAX_BYTES) {
        endStripe();
      }
      end = level.place(end, bytes) + bytes;
      used += bytes;
      slots.set(next++, entry);
    }

    void endStripe() {
      if (next > first) {
        stripes.add(new Plan(level, slots, first, next - first, end, used));
      }
      first = next;
      end = 0;
      used = 0;
    }
  }
}
