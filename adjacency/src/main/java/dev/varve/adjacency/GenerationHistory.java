package dev.varve.adjacency;

import dev.varve.buffers.Sharding;
import dev.varve.buffers.VertexBuffers;
import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.events.EventSource;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.pmemstore.EventLines;
import dev.varve.pmemstore.Generation;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A generation as it was at one moment, with the buffers on top if it was taking writes. It pins
 * the generation until it is closed.
 *
 * <p>A vertex's history only grows, and a buffer's records move on to the same generation in their
 * order. So the history of that moment is the fragments below the tails of that moment, and then as
 * many words as the buffer had, wherever they are now.
 */
public final class GenerationHistory implements Layer, History, AutoCloseable {

  /**
   * Sixteen neighbouring shards share each cache line of an array by id, so threads take shards far
   * apart. The stride is odd, and so comes to every shard.
   */
  private static final int SHARD_STRIDE = 5 * 16 + 1;

  private final HotGraph hot;
  private final Sharding sharding;
  private final Generation generation;
  private final long[] tails;
  private final @Nullable CommitPoint end;
  private final VertexBuffers.@Nullable Mark mark;

  private GenerationHistory(HotGraph hot, Generation generation, @Nullable CommitPoint end) {
    this.hot = hot;
    this.end = end;
    sharding = hot.sharding;
    tails = generation.tails();
    mark = end == null ? hot.buffers.mark() : null;
    this.generation = generation.retain();
  }

  static GenerationHistory ofFrozen(HotGraph hot, HotGraph.Frozen frozen) {
    return new GenerationHistory(hot, frozen.generation(), frozen.end());
  }

  /** No shard may be changing. */
  static GenerationHistory ofActive(HotGraph hot, Generation active) {
    return new GenerationHistory(hot, active, null);
  }

  /** Returns the last commit of the generation, if that was frozen. */
  public Optional<CommitPoint> end() {
    return Optional.ofNullable(end);
  }

  /** Tells whether this is a log that a reader has replayed into memory of its own. */
  public boolean isReplayedLog() {
    return generation.id() == ShardLoader.REPLAYED;
  }

  /** Returns the size of the lines. */
  public long bytes() {
    return Arrays.stream(tails).sum();
  }

  @Override
  public History edges() {
    return this;
  }

  @Override
  public EventSource events() {
    return new HotEvents(this, hot.copies);
  }

  /**
   * Visits the events that damage has left, in the order of their commits, and the lone vertices.
   * Tells whether those are all.
   */
  public boolean salvage(EventLines.Visitor events, IntConsumer lone) {
    generation.events().forEach(Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE, events);
    generation.events().forEachLone(Long.MAX_VALUE, lone);
    return generation.isWhole(hot.layout.eventShard());
  }

  EventLines lines() {
    hot.requireAll();
    generation.requireWhole(hot.layout.eventShard());
    return generation.events();
  }

  /** Returns the offset below which its lines of events are. */
  long eventTail() {
    return tail(hot.layout.eventShard());
  }

  /** Counts the records of a vertex, or enough of them, and may count later ones too. */
  int count(Direction direction, int id, int enough) {
    int shard = sharding.shard(direction, id);
    hot.require(shard);
    long moving = generation.beginRead(shard);
    try {
      int buffered;
      int head;
      long stamp;
      do {
        stamp = hot.buffers.beginRead(shard);
        buffered = mark == null ? 0 : mark.words(shard, sharding.local(id));
        head = generation.head(shard, sharding.local(id));
      } while (!hot.buffers.validate(shard, stamp));
      return buffered + generation.words(shard, head, enough);
    } finally {
      generation.endRead(shard, moving);
    }
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    forEachShard(
        direction,
        (shard, scratch) -> {
          generation.forEachFragment(
              shard,
              tail(shard),
              scratch,
              (local, _, words) -> sizes.add(sharding.id(shard, local), records(words)));
          for (Int2IntMap.Entry buffer : Int2IntMaps.fastIterable(buffered(shard))) {
            if (buffer.getIntValue() > 0) {
              sizes.add(sharding.id(shard, buffer.getIntKey()), records(buffer.getIntValue()));
            }
          }
        });
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    forEachShard(
        direction,
        (shard, scratch) -> {
          generation.forEachFragment(
              shard,
              tail(shard),
              scratch,
              (local, address, words) -> sink.append(sharding.id(shard, local), address, words));
          Records records = new Records(hot.shape.hasHotWeights());
          for (Int2IntMap.Entry buffer : Int2IntMaps.fastIterable(buffered(shard))) {
            int id = sharding.id(shard, buffer.getIntKey());
            if (buffer.getIntValue() > 0 && sink.wants(id)) {
              records.clear();
              read(shard, buffer.getIntKey(), records, true);
              sink.append(id, records);
            }
          }
        });
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    readCountingBuffered(direction, id, into);
  }

  /** Appends a vertex's records, and returns how many of the last were in its buffer. */
  public int readCountingBuffered(Direction direction, int id, Records into) {
    int shard = sharding.shard(direction, id);
    hot.require(shard);
    return read(shard, sharding.local(id), into, false);
  }

  @Override
  public void close() {
    try {
      if (mark != null) {
        mark.close();
      }
    } finally {
      generation.release();
    }
  }

  private int read(int shard, int local, Records into, boolean bufferOnly) {
    long stamp = generation.beginRead(shard);
    try {
      if (mark != null) {
        return readLive(mark, shard, local, into, bufferOnly);
      }
      generation.read(shard, generation.head(shard, local), Long.MAX_VALUE, into, 0);
      return 0;
    } finally {
      generation.endRead(shard, stamp);
    }
  }

  /**
   * Appends a vertex's records, or just those that were in its buffer; returns how many those are.
   */
  private int readLive(
      VertexBuffers.Mark then, int shard, int local, Records into, boolean bufferOnly) {
    int start = into.length();
    int buffered;
    int head;
    long stamp;
    do {
      into.truncate(start);
      stamp = hot.buffers.beginRead(shard);
      buffered = then.words(shard, local);
      head = generation.head(shard, local);
      hot.buffers.copy(shard, local, into);
    } while (!hot.buffers.validate(shard, stamp));
    hot.requireUntorn();
    int older =
        bufferOnly && Generation.isBelow(head, tail(shard))
            ? 0
            : generation.read(shard, head, tail(shard), into, into.length() - start);
    if (bufferOnly) {
      into.move(start + older, start, buffered);
      older = 0;
    }
    into.truncate(start + older + buffered);
    return records(buffered);
  }

  /** Visits the shards of a direction in parallel, each on a thread of its node. */
  private void forEachShard(Direction direction, BiConsumer<Integer, Scratch> visitor) {

    try (Resources resources = new Resources()) {
      Scratch[] scratch = new Scratch[hot.passes.count()];
      Arrays.setAll(scratch, _ -> resources.add(new Scratch(), Scratch::close));

      hot.requireAll();
      int first = sharding.first(direction);
      hot.passes.forEachByArena(
          IntStream.range(0, sharding.perDirection())
              .map(i -> first + (i * SHARD_STRIDE & (sharding.perDirection() - 1)))
              .toArray(),
          generation::arenaOf,
          false,
          (worker, shard) -> visitor.accept(shard, scratch[worker]));
    }
  }

  private long tail(int shard) {
    return mark == null ? Long.MAX_VALUE : tails[generation.arenaOf(shard)];
  }

  private Int2IntMap buffered(int shard) {
    return mark == null ? Int2IntMaps.EMPTY_MAP : mark.words(shard);
  }

  private int records(int words) {
    return hot.shape.hasHotWeights() ? words / Records.width(true) : words;
  }
}
