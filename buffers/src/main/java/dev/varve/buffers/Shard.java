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
 * words, which also tells the buffer's size, plus 64 once the buffer has overflowed and so has the
 * last size. No buffer is state 0.
 */
final class Shard {
  private static final int FILL_BITS = 7;
  private static final int FILL = (1 << FILL_BITS) - 1;
  private static final int LAST_SIZE = 64;
  private static final int WORDS = LAST_SIZE - 1;
  private static final byte NO_BUFFER = -1;

  /** Sweeping a page takes about as long as this many cache misses that overlap. */
  private static final int ACCESSES_PER_SWEEP = 24;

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
  private final int lastSize;
  private final int mostWords;

  /** The size of the buffer that has each fill. */
  private final byte[] sizeOf = new byte[FILL + 1];

  private long words;
  private int lists;

  /** Keeps the compiler from dropping loads that only warm the cache. */
  int warmed;

  Shard(Pool pool, Slab slab, int width, BufferSizes sizes, LongSupplier newestMark) {
    saved = new SavedFills(newestMark);
    buffered = new IntTable(slab);
    states = new IntTable(slab);
    allocator = new Allocator(pool);
    base = pool.address();
    lastSize = size(sizes.last());
    mostWords = BufferSizes.words(sizes.last(), width);
    Arrays.fill(sizeOf, (byte) lastSize);
    for (int size = lastSize - 1; size >= size(sizes.first()); size--) {
      Arrays.fill(sizeOf, 1, BufferSizes.words(Allocator.UNIT << size, width) + 1, (byte) size);
    }
    sizeOf[0] = NO_BUFFER;
  }

  /**
   * Brings what the first {@code count} of some vertices have into the cache, so that the misses
   * overlap.
   */
  void warm(int[] vertices, int count) {
    if (sweep(count)) {
      return;
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += states.get(vertices[i]);
    }
    for (int i = 0; i < count; i++) {
      int state = states.get(vertices[i]);
      sum += Memory.getInt(start(state) + (long) (state & WORDS) * Integer.BYTES);
    }
    warmed += sum;
  }

  /**
   * Brings the whole shard into the cache, if {@code accesses} would touch much of it anyway, and
   * tells whether so.
   */
  private boolean sweep(long accesses) {
    int pages = states.pageCount() + allocator.pages();
    boolean pays = accesses >= (long) ACCESSES_PER_SWEEP * pages && pages <= CACHED_PAGES;
    warmed += pays ? states.warm() + allocator.warm() : 0;
    return pays;
  }

  /** Appends a list to a vertex's buffer, and passes on what it has no room for. */
  void append(int local, long list, int length, Overflow overflow) {
    long slot = states.address(local);
    int old = Memory.getInt(slot);
    boolean fits = (old & WORDS) + length <= mostWords;
    int size = fits ? sizeOf[(old & FILL) + length] : lastSize;
    int state = size == sizeOf[old & FILL] ? old : grow(local, old, size);
    if (state == Allocator.NONE) {
      flush(overflow);
      append(local, list, length, overflow);
    } else if (fits) {
      copyWords(list, start(state) + (long) (state & WORDS) * Integer.BYTES, length);
      Memory.putInt(slot, state + length);
      words += length;
    } else {
      Memory.putInt(slot, overflow(local, state, list, length, overflow));
    }
  }

  /**
   * Fills a buffer of the last size and passes it on, with all further ones that the list would
   * fill. Returns the state with the rest.
   */
  private int overflow(int local, int state, long list, int length, Overflow overflow) {
    int used = state & WORDS;
    int first = mostWords - used;
    int rest = (length - first - 1) % mostWords + 1;
    copyWords(list, start(state) + (long) used * Integer.BYTES, first);
    overflow.accept(local, start(state), mostWords);
    overflow.accept(local, list + (long) first * Integer.BYTES, length - first - rest);
    copyUnits(list + (long) (length - rest) * Integer.BYTES, start(state), rest);
    words += rest - used;
    return (state & ~FILL) | LAST_SIZE | rest;
  }

  /**
   * Moves a vertex to a larger buffer. Returns its state with the old fill, or {@link
   * Allocator#NONE}.
   */
  private int grow(int local, int state, int size) {
    int buffer = allocator.allocate(size);
    if (buffer == Allocator.NONE) {
      return Allocator.NONE;
    }
    if (state == 0) {
      buffered.set(lists++, local);
    } else {
      copyUnits(start(state), allocator.address(buffer), state & WORDS);
      allocator.free(state >>> FILL_BITS, sizeOf[state & FILL]);
    }
    return buffer << FILL_BITS | (state & WORDS);
  }

  private static void copyWords(long from, long to, int words) {
    for (long done = 0; done < (long) words * Integer.BYTES; done += Integer.BYTES) {
      Memory.putInt(to + done, Memory.getInt(from + done));
    }
  }

  /** Copies whole units, so up to three words more. */
  private static void copyUnits(long from, long to, int words) {
    for (long done = 0; done < (long) words * Integer.BYTES; done += Allocator.UNIT) {
      Memory.putLong(to + done, Memory.getLong(from + done));
      Memory.putLong(to + done + Long.BYTES, Memory.getLong(from + done + Long.BYTES));
    }
  }

  /** Passes on every buffer, and frees them. */
  void flush(Overflow overflow) {
    saved.beforeFlush(this);
    sweep(lists);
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
    words = 0;
    allocator.reset();
  }

  /** Finds the buffers of 64 vertices at a time, without a branch for each. */
  private void flushPage(long page, int firstLocal, Overflow overflow) {
    for (int first = 0; page != 0 && first < IntTable.PAGE_ENTRIES; first += Long.SIZE) {
      long slots = page + (long) first * Integer.BYTES;
      for (long found = occupied(slots); found != 0; found &= found - 1) {
        int i = Long.numberOfTrailingZeros(found);
        flush(firstLocal + first + i, slots + (long) i * Integer.BYTES, overflow);
      }
    }
  }

  private static long occupied(long slots) {
    long found = 0;
    for (int i = 0; i < Long.SIZE; i++) {
      found |= -Integer.toUnsignedLong(Memory.getInt(slots + (long) i * Integer.BYTES)) >>> 63 << i;
    }
    return found;
  }

  private void flush(int local, long slot, Overflow overflow) {
    int state = Memory.getInt(slot);
    overflow.accept(local, start(state), state & WORDS);
    Memory.putInt(slot, 0);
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

  private static int size(int bytes) {
    return Integer.numberOfTrailingZeros(bytes / Allocator.UNIT);
  }
}
