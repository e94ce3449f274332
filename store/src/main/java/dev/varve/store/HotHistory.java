package dev.varve.store;

import dev.varve.buffers.Sharding;
import dev.varve.buffers.VertexBuffers;
import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Window;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.pmemstore.Generation;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A generation as it was at one moment, with the buffers on top if it was taking writes.
 *
 * <p>A vertex's history only grows, and a buffer's records move on to the same generation in their
 * order. So the history of that moment is the fragments below the tails of that moment, and then as
 * many words as the buffer had, wherever they are now.
 */
final class HotHistory implements History, AutoCloseable {
  /**
   * Neighbouring shards share the cache lines of an array by id, so threads take them this far
   * apart.
   */
  private static final int APART = 81;

  private final Tiers tiers;
  private final Sharding sharding;
  private final Generation generation;
  private final long[] tails;
  private final VertexBuffers.@Nullable Mark mark;

  /** Takes the moment; if {@code live}, no shard may be changing. */
  HotHistory(Tiers tiers, Generation generation, boolean live) {
    this.tiers = tiers;
    this.generation = generation;
    sharding = tiers.sharding;
    tails = generation.tails();
    mark = live ? tiers.buffers.mark() : null;
  }

  Generation generation() {
    return generation;
  }

  /** Tells whether this is all of a frozen generation. */
  boolean isWhole() {
    return mark == null;
  }

  @Override
  public void addSizes(Direction direction, IntArray sizes) {
    forEachShard(
        direction,
        (shard, scratch) -> {
          generation.forEachFragment(
              shard,
              tail(shard),
              scratch,
              (local, address, words) -> sizes.add(sharding.id(shard, local), records(words)));
          byte[] buffered = buffered(shard);
          for (int local = 0; local < buffered.length; local++) {
            if (buffered[local] > 0) {
              sizes.add(sharding.id(shard, local), records(buffered[local]));
            }
          }
        });
  }

  @Override
  public void pour(Direction direction, Window window) {
    forEachShard(
        direction,
        (shard, scratch) -> {
          generation.forEachFragment(
              shard,
              tail(shard),
              scratch,
              (local, address, words) -> window.append(sharding.id(shard, local), address, words));
          byte[] buffered = buffered(shard);
          Records records = new Records(tiers.shape.weighted());
          for (int local = 0; local < buffered.length; local++) {
            if (buffered[local] > 0 && window.wants(sharding.id(shard, local))) {
              records.clear();
              readLive(shard, local, records, true);
              window.append(sharding.id(shard, local), records);
            }
          }
        });
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    readCountingBuffered(direction, id, into);
  }

  /** Appends a vertex's records, and returns how many of the last were in its buffer. */
  int readCountingBuffered(Direction direction, int id, Records into) {
    int shard = sharding.shard(direction, id);
    int local = sharding.local(id);
    if (mark == null) {
      tiers.require(shard);
      generation.read(shard, generation.head(shard, local), Long.MAX_VALUE, into, 0);
      return 0;
    }
    return readLive(shard, local, into, false);
  }

  @Override
  public void close() {
    if (mark != null) {
      mark.close();
    }
  }

  /**
   * Appends a vertex's records, or just those that were in its buffer; returns how many those are.
   */
  private int readLive(int shard, int local, Records into, boolean bufferOnly) {
    int start = into.length();
    int buffered;
    int head;
    long stamp;
    do {
      into.truncate(start);
      stamp = tiers.buffers.beginRead(shard);
      buffered = Objects.requireNonNull(mark).words(shard, local);
      head = generation.head(shard, local);
      tiers.buffers.copy(shard, local, into);
    } while (!tiers.buffers.validate(shard, stamp));
    tiers.requireUntorn();
    int older =
        bufferOnly && Generation.isBelow(head, tail(shard))
            ? 0
            : generation.read(shard, head, tail(shard), into, into.length() - start);
    if (bufferOnly) {
      System.arraycopy(into.words(), start + older, into.words(), start, buffered);
      older = 0;
    }
    into.truncate(start + older + buffered);
    return records(buffered);
  }

  /** Visits the shards of a direction in parallel, each on a thread of its node. */
  private void forEachShard(Direction direction, BiConsumer<Integer, Scratch> visitor) {
    tiers.requireAll();
    int first = sharding.first(direction);
    try (Resources resources = new Resources()) {
      Scratch[] scratch = new Scratch[tiers.crews.count()];
      Arrays.setAll(scratch, worker -> resources.add(new Scratch(), Scratch::close));
      tiers.crews.forEachByArena(
          IntStream.range(0, sharding.perDirection())
              .map(i -> first + (i * APART & (sharding.perDirection() - 1)))
              .toArray(),
          generation::arenaOf,
          false,
          (worker, shard) -> visitor.accept(shard, scratch[worker]));
    }
  }

  private long tail(int shard) {
    return mark == null ? Long.MAX_VALUE : tails[generation.arenaOf(shard)];
  }

  private byte[] buffered(int shard) {
    return mark == null ? new byte[0] : mark.words(shard);
  }

  private int records(int words) {
    return tiers.shape.weighted() ? words / Records.width(true) : words;
  }
}
