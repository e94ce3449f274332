package dev.varve.query.disk;

import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.Stripe;
import dev.varve.core.Direction;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.Layers;
import dev.varve.query.state.Columns;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * ChunkGraph's buffers: one for each level, whose shares of memory are the levels' of the graph.
 */
public final class ChunkBuffers implements AutoCloseable {
  /** Tables and slots take less than this part of what they describe. */
  private static final int OVERHEAD = 128;

  private final Map<Level, ChunkBuffer> buffers = new EnumMap<>(Level.class);
  private final Map<Layer, CachedStripe[]> stripes = new ConcurrentHashMap<>();

  /** Keeps nothing. */
  public ChunkBuffers() {}

  /** Takes what the budget has to spare. */
  public ChunkBuffers(Layers layers, Columns columns) {
    Map<Level, Long> chunks = new EnumMap<>(Level.class);
    long total = 0;
    for (Run run : layers.stack.runs()) {
      for (Direction direction : layers.stack.shape().directions()) {
        for (Stripe stripe : run.added(direction).stripes()) {
          chunks.merge(stripe.level(), (long) CachedStripe.chunks(stripe), Long::sum);
          total +=
              (layers.weighted ? 3L : 1L)
                  * CachedStripe.chunks(stripe)
                  * stripe.level().chunkBytes();
        }
      }
    }
    long wanted = total + total / OVERHEAD;
    double share = (double) columns.reserve(wanted) / (double) wanted;
    chunks.forEach(
        (level, count) -> {
          int slots = (int) Math.min(Integer.MAX_VALUE - 8, share * count.doubleValue());
          if (slots > 0) {
            buffers.put(level, new ChunkBuffer(level.chunkBytes(), slots, layers.weighted));
          }
        });
  }

  /** Returns the stripes of a layer. */
  CachedStripe[] of(Layer layer) {
    return stripes.computeIfAbsent(
        layer,
        absent ->
            layer.lists.stripes().stream().map(s -> cached(layer, s)).toArray(CachedStripe[]::new));
  }

  void endPass() {
    buffers.values().forEach(ChunkBuffer::endPass);
  }

  @Override
  public void close() {
    buffers.values().forEach(ChunkBuffer::discard);
  }

  private CachedStripe cached(Layer layer, Stripe stripe) {
    return new CachedStripe(layer, stripe, buffers.get(stripe.level()));
  }
}
