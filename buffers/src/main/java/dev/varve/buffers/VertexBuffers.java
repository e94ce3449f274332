package dev.varve.buffers;

import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Slab;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.StampedLock;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * All shards of buffers. A shard is changed between {@link #lock} and {@link #unlock}, and read
 * between {@link #beginRead} and {@link #validate}: a sequence lock, so the writer waits for
 * nobody.
 */
public final class VertexBuffers {
  private static final int SPINS = 200;
  private static final long NAP_NANOS = 20_000;

  private final Shard[] shards;
  private final StampedLock[] locks;
  private final Set<Mark> marks = ConcurrentHashMap.newKeySet();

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
      shards[i] = new Shard(pool.apply(i), slab.apply(i), Records.width(weighted), sizes);
      locks[i] = new StampedLock();
    }
  }

  /** Takes a shard for changing, and first saves what open marks need of it. */
  public long lock(int shard) {
    long stamp = locks[shard].writeLock();
    byte[] words = null;
    for (Mark mark : marks) {
      if (mark.saved[shard] == null) {
        words = words != null ? words : shards[shard].wordsOfAll();
        mark.saved[shard] = words;
      }
    }
    return stamp;
  }

  public void unlock(int shard, long stamp) {
    locks[shard].unlockWrite(stamp);
  }

  /** Appends a locked shard's part of a batch. */
  public void append(int shard, Partition batch, Overflow overflow) {
    shards[shard].warmed += batch.warm(shard);
    shards[shard].warm(batch.records(shard));
    for (int slice = 0; slice < batch.slices(); slice++) {
      shards[shard].append(batch.from(slice, shard), batch.to(slice, shard), overflow);
    }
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
    return Arrays.stream(shards).mapToLong(Shard::words).sum();
  }

  /** Returns the number of buffers. It is exact while no shard is locked. */
  public long lists() {
    return Arrays.stream(shards).mapToLong(Shard::lists).sum();
  }

  /** Starts to remember how full each buffer is now. No shard may be locked. */
  public Mark mark() {
    Mark mark = new Mark();
    marks.add(mark);
    return mark;
  }

  /** Waits until a shard is not being changed, and returns a stamp for {@link #validate}. */
  public long beginRead(int shard) {
    for (int tries = 0; ; tries++) {
      long stamp = locks[shard].tryOptimisticRead();
      if (stamp != 0) {
        return stamp;
      } else if (tries < SPINS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
  }

  /** Tells whether what was read since {@link #beginRead} is sound. */
  public boolean validate(int shard, long stamp) {
    return locks[shard].validate(stamp);
  }

  /** Appends what a vertex's buffer holds now. */
  public void copy(int shard, int local, Records into) {
    shards[shard].copy(local, into);
  }

  /**
   * The fill of every buffer at one moment. It costs nothing until a shard changes, and then a byte
   * for each of that shard's vertices, shared with other marks.
   */
  public final class Mark implements AutoCloseable {
    private final byte[] @Nullable [] saved = new byte[shards.length][];

    private Mark() {}

    /** Returns how many words a vertex's buffer had. Use it inside a read. */
    public int words(int shard, int local) {
      byte[] words = saved[shard];
      if (words == null) {
        return shards[shard].words(local);
      }
      return local < words.length ? words[local] : 0;
    }

    /** Returns the same for all vertices of a shard; those past the end had none. */
    public byte[] words(int shard) {
      while (true) {
        long stamp = beginRead(shard);
        byte[] words = saved[shard];
        words = words != null ? words : shards[shard].wordsOfAll();
        if (validate(shard, stamp)) {
          return words;
        }
      }
    }

    @Override
    public void close() {
      marks.remove(this);
    }
  }
}
