package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.platform.memory.Memory;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.LiveFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One worker's way from lists in stripes to batches in memory. Long lists come in parts. */
final class StripeReader {
  /** Short lists would otherwise take more memory to describe than to hold. */
  private static final int BATCHES_PER_LOAD = 16;

  final int[] vertices = new int[ListBatch.CAPACITY];

  /** For the lists that are inside their entries. */
  final ListBatch inline;

  final LiveFilter live;

  private final ReadAhead ahead;
  private final int longestPart;
  private final int[] degrees = new int[ListBatch.CAPACITY];
  private final int[] offsets = new int[ListBatch.CAPACITY];

  /** The batches that wait for each load. */
  private final List<List<ListBatch>> waiting;

  /** The number of the batch that is being filled. */
  private int filling;

  StripeReader(DirectReader reader, int worker) {
    ahead = reader.readAhead(worker);
    inline = new ListBatch(reader.depth.weighted());
    live = new LiveFilter(worker);
    waiting = Stream.<List<ListBatch>>generate(ArrayList::new).limit(reader.depth.loads()).toList();
    longestPart = (reader.depth.loadBytes() - Memory.PAGE) / Integer.BYTES;
  }

  /** Asks for the lists of the first {@link #vertices}, which lie in a stripe in this order. */
  void add(CachedStripe stripe, int count, Consumer<ListBatch> consumer) {
    Layer layer = stripe.layer;
    // A loop of its own, in which the cache misses overlap.
    for (int i = 0; i < count; i++) {
      long at = layer.at(layer.entry(vertices[i]));
      degrees[i] = IndexEntry.degree(at);
      offsets[i] = IndexEntry.offset(at);
    }
    for (int i = 0; i < count; i++) {
      long offset = offsets[i];
      for (int left = degrees[i]; left > 0; left -= longestPart, offset += 4L * longestPart) {
        add(stripe, vertices[i], offset, Math.min(left, longestPart), consumer);
      }
    }
  }

  /** Reads a range into its chunk buffer, for nobody in particular. */
  void preload(CachedStripe stripe, long offset, int bytes) {
    loadFor(offset, bytes, _ -> {}).place(stripe, offset, bytes);
  }

  /** Consumes all that was asked for. */
  void drain(Consumer<ListBatch> consumer) {
    submit(consumer);
    ahead.drain();
  }

  private void add(
      CachedStripe stripe, int vertex, long offset, int count, Consumer<ListBatch> consumer) {
    Load load = loadFor(offset, 4L * count, consumer);
    List<ListBatch> batches = waiting.get(ahead.number());
    if (filling == batches.size()) {
      batches.add(new ListBatch(inline.weighted));
    }
    ListBatch batch = batches.get(filling);
    batch.add(vertex, load.place(stripe, offset, 4L * count), load.weights, count);
    filling += batch.isFull() ? 1 : 0;
  }

  private Load loadFor(long offset, long bytes, Consumer<ListBatch> consumer) {
    if (filling == BATCHES_PER_LOAD || !ahead.load().takes(offset, bytes)) {
      submit(consumer);
    }
    return ahead.load();
  }

  private void submit(Consumer<ListBatch> consumer) {
    List<ListBatch> batches = waiting.get(ahead.number());
    filling = 0;
    ahead.submit(() -> batches.forEach(consumer));
  }
}
