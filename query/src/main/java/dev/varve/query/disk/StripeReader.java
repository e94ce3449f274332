package dev.varve.query.disk;

import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.Unpacker;
import org.jspecify.annotations.Nullable;

/** One worker's way from lists in stripes to batches in memory. Long lists come in parts. */
final class StripeReader implements AutoCloseable {

  final int[] vertices = new int[ListBatch.CAPACITY];

  /** For the lists that are inside their entries. */
  final ListBatch inline;

  final Unpacker unpacker;
  private final DirectReader reader;
  private final ReadAhead ahead;
  private final int longestPart;
  private final int[] degrees = new int[ListBatch.CAPACITY];

  private final WaitingBatches<ListBatch> waiting;

  private @Nullable ListBatch filling;

  StripeReader(DirectReader reader, int worker) {
    this.reader = reader;
    ahead = reader.readAhead(worker);
    inline = new ListBatch(reader.depth.weighted());
    unpacker = new Unpacker(worker);
    waiting = new WaitingBatches<>(ahead, () -> new ListBatch(inline.weighted));
    longestPart = reader.depth.longestPart();
  }

  /** Asks for the lists of the first {@link #vertices}, which lie in a stripe in this order. */
  void add(DiskLayer disk, int stripe, int count, ListSource.Sink<ListBatch> sink) {
    RunLists layer = disk.layer();
    layer.touch(vertices, 0, count);
    // A loop of its own, in which the cache misses overlap.
    for (int i = 0; i < count; i++) {
      degrees[i] = layer.degree(vertices[i]);
    }
    for (int i = 0; i < count; i++) {
      int entry = layer.entry(vertices[i]);
      int degree = degrees[i];
      for (int from = 0, to; from < degree; from = to) {
        to = from + Math.min(longestPart, degree - from);
        boolean whole = degree <= longestPart;
        long start =
            whole ? layer.start(entry) + layer.headerBytes(degree) : layer.startOfPart(entry, from);
        long bytes = (whole ? layer.end(entry) : layer.startOfPart(entry, to)) - start;
        long weights = layer.weighted ? layer.weightsStart(entry) + 8L * from : 0;
        ListBatch batch = batchFor(layer, start, bytes, weights, to - from, sink);
        batch.add(
            vertices[i],
            ahead
                .load()
                .neighbors
                .place(reader.cache(), disk.neighbors()[stripe], start, bytes, true),
            layer.weighted
                ? ahead
                    .load()
                    .weights
                    .place(reader.cache(), disk.weights()[stripe], weights, 8L * (to - from), true)
                : 0,
            to - from);
      }
    }
  }

  /** Consumes all that was asked for. */
  void drain() {
    filling = null;
    ahead.drain();
  }

  @Override
  public void close() {
    unpacker.close();
  }

  /** Returns a batch with room for a list, in a load with room for its pages. */
  private ListBatch batchFor(
      RunLists layer,
      long start,
      long bytes,
      long weights,
      int count,
      ListSource.Sink<ListBatch> sink) {
    ListBatch open = filling;
    Load load = ahead.load();
    boolean fits =
        PageRequests.span(start, bytes) <= load.neighbors.room()
            && (!layer.weighted || PageRequests.span(weights, 8L * count) <= load.weights.room());
    if (fits && open != null && !open.isFull()) {
      return open;
    } else if (!fits || waiting.isFull()) {
      ahead.submit();
    }
    ListBatch next = waiting.next(batch -> unpacker.pass(batch, layer, sink));
    filling = next;
    return next;
  }
}
