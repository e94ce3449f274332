package dev.varve.query.engine;

import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.Stripe;
import dev.varve.core.Direction;
import dev.varve.query.state.Space;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * ChunkGraph's buffers: one for each level, whose shares of memory are the levels' of the graph.
 */
final class ChunkBuffers implements AutoCloseable {
  /** Tables and slots take less than this part of what they describe. */
  private static final int OVERHEAD = 128;

  /** A stripe with the buffer of its level, if that has one, and the table of its chunks. */
  static final class Shelf {
    final Layer layer;
    final Stripe stripe;
    final @Nullable ChunkBuffer buffer;
    final AtomicIntegerArray table;

    private Shelf(Layer layer, Stripe stripe, @Nullable ChunkBuffer buffer) {
      this.layer = layer;
      this.stripe = stripe;
      this.buffer = buffer;
      table = new AtomicIntegerArray(buffer == null ? 0 : chunks(stripe));
    }
  }

  private final Map<Level, ChunkBuffer> buffers = new EnumMap<>(Level.class);
  private final Map<Layer, Shelf[]> shelves = new ConcurrentHashMap<>();

  /** Keeps nothing. */
  ChunkBuffers() {}

  /** Takes what the budget has to spare. */
  ChunkBuffers(Layers layers, Space space) {
    Map<Level, Long> chunks = new EnumMap<>(Level.class);
    long total = 0;
    for (Run run : layers.stack.runs()) {
      for (Direction direction : layers.stack.shape().directions()) {
        for (Stripe stripe : run.added(direction).stripes()) {
          chunks.merge(stripe.level(), (long) chunks(stripe), Long::sum);
          total += (layers.weighted ? 3L : 1L) * chunks(stripe) * stripe.level().chunkBytes();
        }
      }
    }
    long wanted = total + total / OVERHEAD;
    double share = (double) space.reserve(wanted) / (double) wanted;
    chunks.forEach(
        (level, count) -> {
          int slots = (int) Math.min(Integer.MAX_VALUE - 8, share * count.doubleValue());
          if (slots > 0) {
            buffers.put(level, new ChunkBuffer(level.chunkBytes(), slots, layers.weighted));
          }
        });
  }

  /** Returns a shelf for each stripe. */
  Shelf[] of(Layer layer) {
    return shelves.computeIfAbsent(
        layer,
        absent -> layer.lists.stripes().stream().map(s -> shelf(layer, s)).toArray(Shelf[]::new));
  }

  void endPass() {
    buffers.values().forEach(ChunkBuffer::endPass);
  }

  @Override
  public void close() {
    buffers.values().forEach(ChunkBuffer::discard);
  }

  private Shelf shelf(Layer layer, Stripe stripe) {
    return new Shelf(layer, stripe, buffers.get(stripe.level()));
  }

  private static int chunks(Stripe stripe) {
    int size = stripe.level().chunkBytes();
    return size == 0 ? 0 : (int) Math.ceilDiv(stripe.bytes(), size);
  }
}
