package dev.varve.query.disk;

import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.Unpacker;
import org.jspecify.annotations.Nullable;

/** One worker's way from lists in stripes to batches in memory. Long lists come in parts. */
final class StripeReader implements AutoCloseable {

  private static final int SERIES_PER_LOAD = 4;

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

  /** The records in the series whose end was last found. */
  private int seriesRecords;

  // Where the range that was last asked for will be, and its weights.
  private long listsAt;
  private long weightsAt;

  StripeReader(DirectReader reader, int worker) {
    this.reader = reader;
    ahead = reader.readAhead(worker);
    inline = new ListBatch(reader.depth.weighted());
    unpacker = new Unpacker(worker);
    waiting = new WaitingBatches<>(ahead, () -> new ListBatch(inline.weighted));
    longestPart = reader.depth.longestPart();
  }

  /** Asks for the lists of the first {@link #vertices}, which lie in a stripe in this order. */
  void add(DiskLists disk, int stripe, int count, ListSource.Sink<ListBatch> sink) {
    RunLists layer = disk.layer();
    layer.touch(vertices, 0, count);
    readDegrees(layer, count);
    for (int first = 0, end = 1; first < count; first = end++) {
      if (degrees[first] > longestPart) {
        addInParts(disk, stripe, first, sink);
      } else if (degrees[first] > 0) {
        end = endOfSeries(layer, first, count);
        int entry = layer.entry(vertices[first]);
        long start = layer.start(entry);
        long limit = layer.end(layer.entry(vertices[end - 1]));
        long weights = layer.weighted ? layer.weightsStart(entry) : 0;
        ListBatch batch =
            ask(disk, stripe, start, limit, weights, seriesRecords, end - first, sink);
        fill(batch, layer, first, end, listsAt - start);
      }
    }
  }

  /** A loop of its own, in which the cache misses overlap. */
  private void readDegrees(RunLists layer, int count) {
    for (int i = 0; i < count; i++) {
      degrees[i] = layer.degree(vertices[i]);
    }
  }

  /** Lists that follow one another are a series, and are asked for as one. */
  private int endOfSeries(RunLists layer, int first, int count) {
    long limit = layer.end(layer.entry(vertices[first]));
    int records = degrees[first];
    int end = first + 1;
    for (;
        end < count
            && degrees[end] > 0
            && (long) records + degrees[end] <= longestPart / SERIES_PER_LOAD;
        records += degrees[end++]) {
      int next = layer.entry(vertices[end]);
      if (layer.start(next) != limit) {
        break;
      }
      limit = layer.end(next);
    }
    seriesRecords = records;
    return end;
  }

  /** Enters a series into a batch. Its stripe would start at {@code origin}. */
  private void fill(ListBatch batch, RunLists layer, int first, int end, long origin) {
    for (int i = first; i < end; weightsAt += 8L * degrees[i++]) {
      long list = origin + layer.start(layer.entry(vertices[i]));
      batch.add(vertices[i], list + layer.headerBytes(degrees[i]), weightsAt, degrees[i]);
    }
  }

  private void addInParts(DiskLists disk, int stripe, int place, ListSource.Sink<ListBatch> sink) {
    RunLists layer = disk.layer();
    int entry = layer.entry(vertices[place]);
    for (int from = 0, to; from < degrees[place]; from = to) {
      to = from + Math.min(longestPart, degrees[place] - from);
      long weights = layer.weighted ? layer.weightsStart(entry) + 8L * from : 0;
      ask(
              disk,
              stripe,
              layer.startOfPart(entry, from),
              layer.startOfPart(entry, to),
              weights,
              to - from,
              1,
              sink)
          .add(vertices[place], listsAt, weightsAt, to - from);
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

  /**
   * Asks for a range of a stripe and its weights, and returns a batch with room for so many lists.
   */
  private ListBatch ask(
      DiskLists disk,
      int stripe,
      long start,
      long end,
      long weights,
      int records,
      int lists,
      ListSource.Sink<ListBatch> sink) {
    RunLists layer = disk.layer();
    ListBatch batch = filling;
    boolean fits =
        PageRequests.span(start, end - start) <= ahead.load().neighbors.room()
            && (!layer.weighted
                || PageRequests.span(weights, 8L * records) <= ahead.load().weights.room());
    if (!fits || batch == null || batch.size + lists > ListBatch.CAPACITY) {
      if (!fits || waiting.isFull()) {
        ahead.submit();
      }
      batch = waiting.next(full -> unpacker.pass(full, layer, sink));
      filling = batch;
    }
    listsAt =
        ahead.load().neighbors.place(reader.cache(), disk.neighbors()[stripe], start, end - start);
    if (layer.weighted) {
      weightsAt =
          ahead.load().weights.place(reader.cache(), disk.weights()[stripe], weights, 8L * records);
    }
    return batch;
  }
}
