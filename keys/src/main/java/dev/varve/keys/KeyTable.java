package dev.varve.keys;

import dev.varve.core.internal.Updates;
import dev.varve.platform.memory.Swap;
import dev.varve.platform.threads.ReaderCount;
import java.lang.invoke.VarHandle;

/**
 * The newest id of each key that this process has met. Most graphs number their vertices densely,
 * and such keys index an array. All others are hashed, and confirmed against their entries.
 *
 * <p>One thread puts. Others get meanwhile, between {@link #enter} and {@link #leave}, which keeps
 * a table that is being replaced from being freed under them.
 */
final class KeyTable implements AutoCloseable {
  private static final int FIRST_BITS = 8;

  /** With this many places for each key, the array is no larger than a hash table. */
  private static final int DENSE = 5;

  /**
   * A stream that has only begun fills its range thinly. The array may bet on it, within an
   * allowance.
   */
  private static final int PROMISING = 128;

  private final Names names;
  private final long allowance;

  /** So many keys are left to the index on disk, and do not make the array worth its size. */
  private final int elsewhere;

  private final ReaderCount readers = new ReaderCount();
  private DirectTable direct = new DirectTable(1 << FIRST_BITS);
  private SlotTable hashed;

  /** The smallest key in the hash table that a larger array would cover. */
  private long leastHashed = Long.MAX_VALUE;

  /** Keeps the compiler from dropping loads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  KeyTable(Names names, long allowance, int elsewhere) {
    this.elsewhere = elsewhere;
    this.names = names;
    this.allowance = allowance;
    // It is there twice while it grows.
    hashed = new SlotTable(FIRST_BITS, allowance / 2);
  }

  void enter() {
    readers.enterWhenFree();
  }

  void leave() {
    readers.leave();
  }

  DirectTable direct() {
    return direct;
  }

  /**
   * Replaces each tag by the first id that has it, or by -1. The first pass only fetches the home
   * slots, so that their cache misses overlap.
   */
  void guess(int[] tags, long[] slots, int from, int to) {
    SlotTable table = hashed;
    for (int i = from; i < to; i++) {
      slots[i - from] = table.slot(table.home(Integer.toUnsignedLong(tags[i])));
    }
    for (int i = from; i < to; i++) {
      long tag = Integer.toUnsignedLong(tags[i]);
      long slot = slots[i - from];
      for (long position = table.home(tag);
          slot != 0 && SlotTable.tag(slot) != tag;
          slot = table.slot(position)) {
        position = table.next(position);
      }
      tags[i] = SlotTable.id(slot);
    }
    VarHandle.acquireFence();
  }

  /**
   * Looks a range of endpoints up if the slots have their keys, and tells whether so. {@code words}
   * has room for three of each.
   */
  boolean getAll(Updates updates, int[] ids, long[] words, int from, int to) {
    SlotTable table = hashed;
    if (!table.isWide() || !spell(updates, ids, words, from, to)) {
      return false;
    }
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += table.touch(Integer.toUnsignedLong(ids[i]));
    }
    fetched = sum;
    for (int i = from, at = 0; i < to; i++, at += 3) {
      ids[i] =
          SlotTable.isInteger(words[at + 2]) && direct.covers(words[at])
              ? direct.get(words[at])
              : table.get(Integer.toUnsignedLong(ids[i]), words[at], words[at + 1], words[at + 2]);
    }
    return true;
  }

  /** Finds the words and the tag of each key, unless one is long. */
  private boolean spell(Updates updates, int[] tags, long[] words, int from, int to) {
    long seed = names.seed();
    for (int i = from, at = 0; i < to; i++, at += 3) {
      if (updates.isText(i) && Updates.textLength(updates.endpoints()[i]) > SlotTable.SHORT) {
        return false;
      }
      SlotTable.spell(updates, i, words, at);
      tags[i] = (int) SlotTable.tag(seed, words[at], words[at + 1], words[at + 2]);
    }
    return true;
  }

  /** Starts the cache miss that putting an endpoint's key will have. */
  void prefetch(Updates updates, int endpoint) {
    long value = updates.endpoints()[endpoint];
    if (updates.isText(endpoint)) {
      fetched +=
          hashed.slot(
              hashed.home(
                  tag(updates.textColumn(), Updates.textOffset(value), Updates.textLength(value))));
    } else {
      fetched += direct.covers(value) ? direct.get(value) : hashed.slot(hashed.home(tag(value)));
    }
  }

  /** Returns the newest id of an integer, or -1. */
  int get(long integer) {
    return direct.covers(integer) ? direct.get(integer) : idAt(find(tag(integer), integer));
  }

  /** Returns the newest id of a string, or -1. */
  int get(byte[] utf8, int from, int length) {
    return idAt(find(tag(utf8, from, length), utf8, from, length));
  }

  void put(long integer, int id) {
    if (direct.covers(integer) || widenTo(integer)) {
      direct.put(integer, id);
      return;
    }
    leastHashed = integer >= 0 ? Math.min(leastHashed, integer) : leastHashed;
    reserve(1);
    long tag = tag(integer);
    long position = find(tag, integer);
    hashed.put(position < 0 ? ~position : position, tag, id, integer);
  }

  void put(byte[] utf8, int from, int length, int id) {
    reserve(1);
    long tag = tag(utf8, from, length);
    long position = find(tag, utf8, from, length);
    hashed.put(position < 0 ? ~position : position, tag, id, utf8, from, length);
  }

  /** Puts an id, whose key is in the entries. */
  void put(int id) {
    long entry = names.entry(id);
    if (Names.isInteger(entry)) {
      put(names.integer(entry), id);
    } else {
      byte[] utf8 = names.utf8(entry);
      put(utf8, 0, utf8.length, id);
    }
  }

  long tag(long integer) {
    return SlotTable.tag(names.seed(), integer);
  }

  long tag(byte[] utf8, int from, int length) {
    return SlotTable.tag(names.seed(), utf8, from, length);
  }

  void swapOut(Swap swap) {
    direct.swapOut(swap);
    hashed.swapOut(swap);
  }

  @Override
  public void close() {
    direct.close();
    hashed.close();
  }

  /** Returns the key's position, or the complement of the free one where it belongs. */
  private long find(long tag, long integer) {
    SlotTable table = hashed;
    for (long position = table.home(tag); ; position = table.next(position)) {
      long slot = table.slot(position);
      if (slot == 0) {
        return ~position;
      }
      if (SlotTable.tag(slot) == tag && names.is(entryOf(slot), integer)) {
        return position;
      }
    }
  }

  private long find(long tag, byte[] utf8, int from, int length) {
    SlotTable table = hashed;
    for (long position = table.home(tag); ; position = table.next(position)) {
      long slot = table.slot(position);
      if (slot == 0) {
        return ~position;
      }
      if (SlotTable.tag(slot) == tag && names.is(entryOf(slot), utf8, from, length)) {
        return position;
      }
    }
  }

  private long entryOf(long slot) {
    VarHandle.acquireFence();
    return names.entry(SlotTable.id(slot));
  }

  private int idAt(long position) {
    return position < 0 ? -1 : SlotTable.id(hashed.slot(position));
  }

  /** Makes the array cover {@code integer}, unless it would be too empty. */
  private boolean widenTo(long integer) {
    long keys = (long) names.count() - elsewhere;
    long largest = Math.max(DENSE * keys, Math.min(PROMISING * keys, allowance / Integer.BYTES));
    if (integer < 0 || integer >= Long.highestOneBit(largest)) {
      return false;
    }
    DirectTable old = direct;
    DirectTable wider = old.grown(2 * Long.highestOneBit(integer));
    // What moves over stays in the hash table too, where nobody will look for it.
    for (long position = 0; wider.covers(leastHashed) && position < hashed.slots(); position++) {
      int id = SlotTable.id(hashed.slot(position));
      long entry = id < 0 ? -1 : names.entry(id);
      if (wider.covers(entry) && !old.covers(entry)) {
        wider.put(entry, id);
      }
    }
    leastHashed = Math.max(leastHashed, wider.size());
    replace(wider, hashed);
    old.giveWayTo(wider);
    return true;
  }

  private void reserve(int more) {
    SlotTable old = hashed;
    if (!old.hasRoom(more)) {
      replace(direct, old.grown(more));
      old.close();
    }
  }

  private void replace(DirectTable nextDirect, SlotTable nextHashed) {
    readers.exclusively(
        () -> {
          direct = nextDirect;
          hashed = nextHashed;
        });
  }
}
