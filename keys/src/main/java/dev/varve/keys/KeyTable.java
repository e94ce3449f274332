package dev.varve.keys;

import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.StampedLock;

/**
 * The newest id of each key that this process has met. An integer of 32 bits is its own tag in one
 * table; any other key has a hash for a tag in a second, and is confirmed against its entry.
 *
 * <p>One thread puts. Others get meanwhile, between {@link #enter} and {@link #leave}, which keeps
 * a table that is being replaced from being freed under them.
 */
final class KeyTable implements AutoCloseable {
  private static final int FIRST_BITS = 9;

  private final Names names;
  private final StampedLock replacing = new StampedLock();
  private SlotTable narrow = new SlotTable(FIRST_BITS);
  private SlotTable wide = new SlotTable(FIRST_BITS);

  KeyTable(Names names) {
    this.names = names;
  }

  long enter() {
    return replacing.readLock();
  }

  void leave(long stamp) {
    replacing.unlockRead(stamp);
  }

  /**
   * Looks at the home slot of each integer, and stores its id or else -1. With no branch to
   * mispredict, the processor has many cache misses in flight at once. Returns the count of -1.
   */
  int guess(long[] integers, int[] ids, int from, int to) {
    SlotTable table = narrow;
    int misses = 0;
    for (int i = from; i < to; i++) {
      long slot = table.slot(table.home(integers[i]));
      long difference = SlotTable.tag(slot) ^ integers[i];
      int id = SlotTable.id(slot) | (int) ((difference | -difference) >> 63);
      ids[i] = id;
      misses += id >>> 31;
    }
    return misses;
  }

  /** Replaces each tag by the id in its home slot, if that has the same tag, and else by -1. */
  void guessByTag(int[] tags, int from, int to) {
    SlotTable table = wide;
    for (int i = from; i < to; i++) {
      long tag = Integer.toUnsignedLong(tags[i]);
      long slot = table.slot(table.home(tag));
      tags[i] = SlotTable.id(slot) | (int) (-(SlotTable.tag(slot) ^ tag) >> 63);
    }
    VarHandle.acquireFence();
  }

  /** Returns the newest id of an integer, or -1. */
  int get(long integer) {
    SlotTable table = isNarrow(integer) ? narrow : wide;
    return idAt(table, find(table, tag(integer), integer));
  }

  /** Returns the newest id of a string, or -1. */
  int get(byte[] utf8, int from, int length) {
    return idAt(wide, find(tag(utf8, from, length), utf8, from, length));
  }

  void put(long integer, int id) {
    reserve(isNarrow(integer), 1);
    SlotTable table = isNarrow(integer) ? narrow : wide;
    long tag = tag(integer);
    long position = find(table, tag, integer);
    table.put(position < 0 ? ~position : position, tag, id);
  }

  void put(byte[] utf8, int from, int length, int id) {
    reserve(false, 1);
    long tag = tag(utf8, from, length);
    long position = find(tag, utf8, from, length);
    wide.put(position < 0 ? ~position : position, tag, id);
  }

  /** Puts the ids of a range, whose keys are in the entries. */
  void putAll(int from, int to) {
    int narrowOnes = 0;
    for (int id = from; id < to; id++) {
      narrowOnes += isNarrow(names.entry(id)) ? 1 : 0;
    }
    reserve(true, narrowOnes);
    reserve(false, to - from - narrowOnes);
    for (int id = from; id < to; id++) {
      long entry = names.entry(id);
      if (Names.isInteger(entry)) {
        put(names.integer(entry), id);
      } else {
        byte[] utf8 = names.utf8(entry);
        put(utf8, 0, utf8.length, id);
      }
    }
  }

  long tag(long integer) {
    return isNarrow(integer) ? integer : KeyHash.of(names.seed(), integer) >>> 32;
  }

  long tag(byte[] utf8, int from, int length) {
    return KeyHash.of(names.seed(), utf8, from, length) >>> 32;
  }

  long bytes() {
    return narrow.bytes() + wide.bytes();
  }

  @Override
  public void close() {
    narrow.close();
    wide.close();
  }

  /** Returns the key's position, or the complement of the free one where it belongs. */
  private long find(SlotTable table, long tag, long integer) {
    for (long position = table.home(tag); ; position = table.next(position, tag)) {
      long slot = table.slot(position);
      if (slot == 0) {
        return ~position;
      }
      if (SlotTable.tag(slot) == tag && (isNarrow(integer) || names.is(entryOf(slot), integer))) {
        return position;
      }
    }
  }

  private long find(long tag, byte[] utf8, int from, int length) {
    SlotTable table = wide;
    for (long position = table.home(tag); ; position = table.next(position, tag)) {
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

  private static int idAt(SlotTable table, long position) {
    return position < 0 ? -1 : SlotTable.id(table.slot(position));
  }

  private void reserve(boolean isNarrow, int more) {
    SlotTable table = isNarrow ? narrow : wide;
    if (!table.hasRoom(more)) {
      SlotTable larger = table.grown(more);
      long stamp = replacing.writeLock();
      if (isNarrow) {
        narrow = larger;
      } else {
        wide = larger;
      }
      replacing.unlockWrite(stamp);
      table.close();
    }
  }

  static boolean isNarrow(long integer) {
    return integer >>> 32 == 0;
  }
}
