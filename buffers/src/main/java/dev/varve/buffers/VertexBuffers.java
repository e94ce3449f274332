package dev.varve.buffers;

import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Slab;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongRBTreeSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.concurrent.locks.StampedLock;
import java.util.function.IntFunction;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * All shards of buffers. A shard is changed between {@link #lock} and {@link #unlock}, and read
 * between {@link #beginRead} and {@link #validate}: a sequence lock, so the writer waits for
 * nobody.
 */
public final class VertexBuffers {
  /** A visit to a shard takes from a microsecond to a millisecond. */
  private static final int SPINS = 200;

  private static final long LONGEST_NAP_NANOS = 50_000;

  private final Shard[] shards;
  private final StampedLock[] locks;

  /** The numbers of the marks that are open. */
  private final LongSortedSet marks = new LongRBTreeSet();

  private long lastMark;

  /** The greatest of them, or 0. */
  private volatile long newestMark;

  /** Creates empty buffers; the two functions give each shard its memory. */
  public VertexBuffers(
      int shardCount,
      boolean weighted,
      BufferSizes sizes,
      IntFunction<Pool> pool,
      IntFunction<Slab> slab) {
    shards = new Shard[shardCount];
    locks = new StampedLock[shardCount];
    for (int i = 0; i < shardCount; i++) {
      shards[i] =
          new Shard(pool.apply(i), slab.apply(i), Records.width(weighted), sizes, () -> newestMark);
      locks[i] = new StampedLock();
    }
  }

  /** Takes a shard for changing. */
  public long lock(int shard) {
    return locks[shard].writeLock();
  }

  public void unlock(int shard, long stamp) {
    locks[shard].unlockWrite(stamp);
  }

  /**
   * Appends a locked shard's part of a batch, whose vertices are numbered below {@code vertices}
   * there.
   */
  public void append(
      int shard, SortedBatch batch, int vertices, ListSorter sorter, Overflow overflow) {
    Shard own = shards[shard];

    sorter.sort(
        shard,
        batch,
        vertices,
        (touched, count) -> {
          own.warm(touched, count);
          own.saved.beforeAppend(own, touched, count);
        },
        (local, list, length) -> own.append(local, list, length, overflow));
  }

  /** Returns the words in the buffers of a shard that is not locked. */
  public long words(int shard) {
    return shards[shard].words();
  }

  public int lists(int shard) {
    return shards[shard].lists();
  }

  /** Empties a locked shard. */
  public void flush(int shard, Overflow overflow) {
    shards[shard].flush(overflow);
  }

  public boolean isEmpty(int shard) {
    return shards[shard].lists() == 0;
  }

  /** Returns the words in all buffers. It is exact while no shard is locked. */
  public long words() {
    long words = 0;
    for (Shard shard : shards) {
      words += shard.words();
    }
    return words;
  }

  /** Returns the number of buffers. It is exact while no shard is locked. */
  public long lists() {
    long lists = 0;
    for (Shard shard : shards) {
      lists += shard.lists();
    }
    return lists;
  }

  /** Returns about how much heap the open marks take. */
  public long markBytes() {
    long bytes = 0;
    for (Shard shard : shards) {
      bytes += shard.saved.bytes();
    }
    return bytes;
  }

  /** Starts to remember how full each buffer is now. No shard may be locked. */
  public Mark mark() {
    if (lists() == 0) {
      return new Mark(Mark.OF_NOTHING);
    }
    synchronized (marks) {
      Mark mark = new Mark(++lastMark);
      marks.add(lastMark);
      newestMark = lastMark;
      return mark;
    }
  }

  /** Waits until a shard is not being changed, and returns a stamp for {@link #validate}. */
  public long beginRead(int shard) {
    long stamp = locks[shard].tryOptimisticRead();
    if (stamp == 0) {
      IdleStrategy idle =
          new BackoffIdleStrategy(SPINS, 0, LONGEST_NAP_NANOS / 4, LONGEST_NAP_NANOS);
      for (; stamp == 0; stamp = locks[shard].tryOptimisticRead()) {
        idle.idle();
      }
    }
    return stamp;
  }

  /** Tells whether what was read since {@link #beginRead} is sound. */
  public boolean validate(int shard, long stamp) {
    return locks[shard].validate(stamp);
  }

  /** Appends what a vertex's buffer holds now. */
  public void copy(int shard, int local, Records into) {
    shards[shard].copy(local, into);
  }

  /** Frees what only a closed mark needed. */
  private void forget(long mark) {
    long[] open;
    long last;
    synchronized (marks) {
      marks.remove(mark);
      newestMark = marks.isEmpty() ? 0 : marks.lastLong();
      open = marks.toLongArray();
      last = lastMark;
    }
    for (int shard = 0; shard < shards.length; shard++) {
      if (shards[shard].saved.bytes() > 0) {
        long stamp = lock(shard);
        try {
          shards[shard].saved.keepFor(open, last);
        } finally {
          unlock(shard, stamp);
        }
      }
    }
  }

  /**
   * The fill of every buffer at one moment. It costs a few bytes for each buffer that has changed
   * since.
   */
  public final class Mark implements AutoCloseable {

    /** The number of a mark at which all buffers were empty, for which nothing is saved. */
    private static final long OF_NOTHING = 0;

    private final long number;

    private Mark(long number) {
      this.number = number;
    }

    /** Returns how many words a vertex's buffer had. Use it inside a read. */
    public int words(int shard, int local) {
      return number == OF_NOTHING ? 0 : shards[shard].saved.words(number, local, shards[shard]);
    }

    /** Returns the same for all vertices of a shard; those that are left out had none. */
    public Int2IntMap words(int shard) {
      Int2IntMap words = new Int2IntOpenHashMap(0);
      for (boolean sound = number == OF_NOTHING; !sound; ) {
        long stamp = beginRead(shard);
        words.clear();
        shards[shard].saved.collect(number, shards[shard], words);
        sound = validate(shard, stamp);
      }
      return words;
    }

    @Override
    public void close() {
      if (number != OF_NOTHING) {
        forget(number);
      }
    }
  }
}
