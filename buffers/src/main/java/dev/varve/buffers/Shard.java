package dev.varve.buffers;

import dev.varve.platform.memory.IntTable;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Slab;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * The buffers of the vertices that share a shard and a direction. One thread changes it at a time.
 *
 * <p>A vertex's state is one int: its buffer above seven bits of fill. The fill is the number of
 * words, which also tells the buffer's size, plus 64 once the buffer has its last size. No buffer
 * is state 0.
 */
final class Shard {
  private static final int FILL_BITS = 7;
  private static final int FILL = (1 << FILL_BITS) - 1;
  private static final int LAST_SIZE = 64;
  private static final int WORDS = LAST_SIZE - 1;
  private static final byte HAS_ROOM = -1;

  /** Sweeping a page takes about as long as this many cache misses. */
  private static final int ACCESSES_PER_SWEEP = 8;

  /** What a processor's own cache holds. */
  private static final int CACHED_PAGES = 256;

  /** With fewer buffers than this in a page of states, a flush goes by the list of buffers. */
  private static final int DENSE_PER_PAGE = 64;

  final SavedFills saved;
  private final IntTable states;

  /** The vertices that have a buffer. */
  private final IntTable buffered;

  private final Allocator allocator;
  private final long base;
  private final int width;
  private final int lastSize;

  /** For each fill at which a buffer is full, the size that comes next. */
  private final byte[] nextSize = new byte[FILL + 1];

  private final int firstSize;
  private long words;
  private int lists;

  /** Keeps the compiler from dropping loads that only warm the cache. */
  int warmed;

  Shard(Pool pool, Slab slab, int width, BufferSizes sizes, LongSupplier newestMark) {
    this.width = width;
    saved = new SavedFills(newestMark);
    buffered = new IntTable(slab);
    states = new IntTable(slab);
    allocator = new Allocator(pool);
    base = pool.address();
    firstSize = size(sizes.first());
    lastSize = size(sizes.last());
    Arrays.fill(nextSize, HAS_ROOM);
    nextSize[0] = (byte) firstSize;
    for (int size = firstSize; size < lastSize; size++) {
      nextSize[BufferSizes.words(Allocator.UNIT << size, width)] = (byte) (size + 1);
    }
    nextSize[LAST_SIZE + BufferSizes.words(sizes.last(), width)] = (byte) lastSize;
  }

  /**
   * Brings the shard into the cache in one sweep, if {@code accesses} would touch much of it
   * anyway.
   */
  void warm(long accesses) {
    int pages = states.pageCount() + allocator.pages();
    if (accesses >= (long) ACCESSES_PER_SWEEP * pages && pages <= CACHED_PAGES) {
      warmed += states.warm() + allocator.warm();
    }
  }

  /** Appends the records from {@code from} to {@code to}, each after the number of its vertex. */
  void append(long from, long to, Overflow overflow) {
    saved.beforeAppend(this, from, to, (width + 1) * Integer.BYTES);
    words += (to - from) / Integer.BYTES / (width + 1) * width;
    if (width == 1) {
      appendPlain(from, to, overflow);
    } else {
      appendWeighted(from, to, overflow);
    }
  }

  private void appendPlain(long from, long to, Overflow overflow) {
    for (long at = from; at < to; at += Long.BYTES) {
      long pair = Memory.getLong(at);
      long slot = states.address((int) pair);
      int state = Memory.getInt(slot);
      if (nextSize[state & FILL] != HAS_ROOM) {
        state = makeRoom((int) pair, state, overflow);
      }
      Memory.putInt(end(state), (int) (pair >>> 32));
      Memory.putInt(slot, state + 1);
    }
  }

  private void appendWeighted(long from, long to, Overflow overflow) {
    for (long at = from; at < to; at += 2 * Long.BYTES) {
      long pair = Memory.getLong(at);
      long slot = states.address((int) pair);
      int state = Memory.getInt(slot);
      if (nextSize[state & FILL] != HAS_ROOM) {
        state = makeRoom((int) pair, state, overflow);
      }
      Memory.putInt(end(state), (int) (pair >>> 32));
      Memory.putLong(end(state) + Integer.BYTES, Memory.getLong(at + Long.BYTES));
      Memory.putInt(slot, state + 3);
    }
  }

  /**
   * Empties a full buffer of the last size, or moves a smaller one to the next; returns the state.
   */
  private int makeRoom(int local, int state, Overflow overflow) {
    int used = state & WORDS;
    if ((state & LAST_SIZE) != 0) {
      overflow.accept(local, start(state), used);
      words -= used;
      return state - used;
    }
    int size = nextSize[used];
    int buffer = allocator.allocate(size);
    if (buffer == Allocator.NONE) {
      flush(overflow);
      return makeRoom(local, 0, overflow);
    }
    if (used == 0) {
      buffered.set(lists++, local);
    } else {
      move(start(state), allocator.address(buffer), Allocator.UNIT << (size - 1));
      allocator.free(state >>> FILL_BITS, size - 1);
    }
    return buffer << FILL_BITS | (size == lastSize ? LAST_SIZE : 0) | used;
  }

  private static void move(long from, long to, int bytes) {
    for (int done = 0; done < bytes; done += Allocator.UNIT) {
      Memory.putLong(to + done, Memory.getLong(from + done));
      Memory.putLong(to + done + Long.BYTES, Memory.getLong(from + done + Long.BYTES));
    }
  }

  /** Passes on every buffer, and frees them. */
  void flush(Overflow overflow) {
    saved.beforeFlush(this);
    warm(lists);
    if (lists < DENSE_PER_PAGE * states.pageCount()) {
      for (int i = 0; i < lists; i++) {
        flush(buffered.get(i), states.address(buffered.get(i)), overflow);
      }
    } else {
      for (int number = 0; number < states.pageCount(); number++) {
        flushPage(states.page(number), number * IntTable.PAGE_ENTRIES, overflow);
      }
    }
    lists = 0;
    allocator.reset();
  }

  private void flushPage(long page, int firstLocal, Overflow overflow) {
    for (int i = 0; page != 0 && i < IntTable.PAGE_ENTRIES; i++) {
      flush(firstLocal + i, page + (long) i * Integer.BYTES, overflow);
    }
  }

  private void flush(int local, long slot, Overflow overflow) {
    int state = Memory.getInt(slot);
    if (state != 0) {
      overflow.accept(local, start(state), state & WORDS);
      Memory.putInt(slot, 0);
      words -= state & WORDS;
    }
  }

  long words() {
    return words;
  }

  int lists() {
    return lists;
  }

  /** Returns how many words a vertex has. */
  int words(int local) {
    return states.get(local) & WORDS;
  }

  /** Returns the vertex that has buffer number {@code place}. */
  int bufferedVertex(int place) {
    return buffered.get(place);
  }

  /** Returns a number above every vertex that has had a buffer. */
  int bound() {
    return states.pageCount() * IntTable.PAGE_ENTRIES;
  }

  /**
   * Appends a vertex's buffer. Beside the writer this may copy nonsense, but stays inside the pool.
   */
  void copy(int local, Records into) {
    int state = states.get(local);
    into.append(start(state), state & WORDS);
  }

  private long start(int state) {
    return base + (long) (state >>> FILL_BITS) * Allocator.UNIT;
  }

  private long end(int state) {
    return start(state) + (long) (state & WORDS) * Integer.BYTES;
  }

  private static int size(int bytes) {
    return Integer.numberOfTrailingZeros(bytes / Allocator.UNIT);
  }
}
