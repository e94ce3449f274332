package dev.varve.store;

import dev.varve.buffers.Sharding;
import dev.varve.buffers.VertexBuffers;
import dev.varve.chunkstore.History;
import dev.varve.core.Direction;
import dev.varve.platform.IntArray;
import dev.varve.platform.Records;
import dev.varve.pmemstore.Generation;
import org.jspecify.annotations.Nullable;

/**
 * A generation as it was at one moment, with the buffers on top if it was taking writes.
 *
 * <p>A vertex's history only grows, and a buffer's records move on to the same generation in their
 * order. So the history of that moment is the fragments below the tails of that moment, and then as
 * many words as the buffer had, wherever they are now.
 */
final class HotHistory implements History, AutoCloseable {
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
    tiers.requireAll();
    int first = sharding.first(direction);
    int end = first + sharding.perDirection();
    generation.forEachFragment(
        mark == null ? generation.tails() : tails,
        shard -> shard >= first && shard < end,
        (shard, local, words) -> sizes.add(sharding.id(shard, local), records(words)));
    for (int shard = first; mark != null && shard < end; shard++) {
      byte[] words = mark.words(shard);
      for (int local = 0; local < words.length; local++) {
        if (words[local] > 0) {
          sizes.add(sharding.id(shard, local), records(words[local]));
        }
      }
    }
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
    int start = into.length();
    int buffered;
    int head;
    long stamp;
    do {
      into.truncate(start);
      stamp = tiers.buffers.beginRead(shard);
      buffered = mark.words(shard, local);
      head = generation.head(shard, local);
      tiers.buffers.copy(shard, local, into);
    } while (!tiers.buffers.validate(shard, stamp));
    tiers.requireUntorn();
    int older =
        generation.read(shard, head, tails[generation.arenaOf(shard)], into, into.length() - start);
    into.truncate(start + older + buffered);
    return records(buffered);
  }

  @Override
  public void close() {
    if (mark != null) {
      mark.close();
    }
  }

  private int records(int words) {
    return tiers.shape.weighted() ? words / Records.width(true) : words;
  }
}
