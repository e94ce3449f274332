package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Stripe;
import dev.varve.platform.memory.Memory;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.MappedPages;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Reads whole lists from disk. It takes vertices in rising order, and each worker has several loads
 * of them on the way.
 */
final class WholeListReader {
  private static final int LEVELS = Level.values().length;

  /** A list on disk takes about as long as following this many edges in memory. */
  private static final int LIST_WORK = 256;

  /** A worker takes up to so many blocks of vertices in a row, whose lists lie together. */
  private static final int BLOCKS_PER_TASK = 8;

  private final DiskLists[] all;

  private final MappedPages mapped;
  private final DirectReader reader;
  private final StripeReader[] readers;
  private final Team team;

  private final List<WaitingBatches<WholeLists>> waiting;

  /** {@code all} has the layers of one direction after the other. */
  WholeListReader(
      DiskLists[] all,
      int directions,
      MappedPages mapped,
      DirectReader reader,
      StripeReader[] readers,
      Team team) {
    this.all = all;

    this.mapped = mapped;
    this.reader = reader;
    this.readers = readers;
    this.team = team;
    waiting =
        IntStream.range(0, team.size())
            .mapToObj(
                worker ->
                    new WaitingBatches<>(
                        reader.readAhead(worker), () -> new WholeLists(all.length, directions)))
            .toList();
  }

  /** Of a dense set, each aligned block of vertices is yielded in order, on one worker. */
  void read(VertexSet vertices, ListSource.Sink<WholeLists> sink) {
    VertexSet set = vertices.sorted();
    boolean shared = team.shares((long) LIST_WORK * set.size());
    int step =
        set.isSparse()
            ? Math.clamp(Math.ceilDiv(set.size(), shared ? team.size() : 1), 1, RunLists.SCATTERED)
            : Ranges.BLOCK;
    int blocks = Math.ceilDiv(set.positions(), step);
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        shared ? Math.min(blocks, team.size()) : 1,
        true,
        (worker, _) -> {
          int[] members = readers[worker].vertices;
          // The first blocks may be those of the hubs, and are taken singly.
          for (int block, count = 1;
              (block = next.getAndAdd(count)) < blocks;
              count = Math.clamp(block / BLOCKS_PER_TASK, 1, BLOCKS_PER_TASK)) {
            for (int end = Math.min(blocks, block + count), from = block * step;
                block < end;
                block++, from += step) {
              team.check();
              request(
                  worker,
                  members,
                  set.read(from, from + Math.min(step, set.positions() - from), members),
                  sink);
            }
          }
          reader.readAhead(worker).drain();
        });
  }

  private void request(int worker, int[] vertices, int count, ListSource.Sink<WholeLists> sink) {
    ReadAhead ahead = reader.readAhead(worker);
    for (DiskLists disk : all) {
      disk.layer().touch(vertices, 0, count);
    }
    for (int done = 0; done < count; ) {
      Load load = ahead.load();
      int fitting =
          waiting.get(worker).isFull() ? 0 : fitting(vertices, done, count, load.neighbors.room());
      if (fitting == 0 && load.waiting() > 0) {
        ahead.submit();
        continue;
      }
      WholeLists batch = waiting.get(worker).next(lists -> pass(worker, lists, fitting > 0, sink));
      batch.size = Math.max(1, fitting);
      System.arraycopy(vertices, done, batch.vertices, 0, batch.size);
      done += batch.size;
      for (int layer = 0; layer < all.length; layer++) {
        place(load, batch, layer, fitting > 0);
      }
    }
  }

  private void pass(
      int worker, WholeLists batch, boolean fitted, ListSource.Sink<WholeLists> sink) {
    // Lists that are inside their entries are read only now.
    for (DiskLists disk : all) {
      disk.layer().touch(batch.vertices, 0, batch.size);
    }
    if (all[0].layer().packed != null) {
      readers[worker].unpacker.pass(batch, lists -> sink.accept(worker, lists));
    } else {
      sink.accept(worker, batch);
    }
    mapped.add(fitted ? 0 : 4 * batch.records());
  }

  /** Finds where the batch's lists of one layer will be. */
  private void place(Load load, WholeLists batch, int number, boolean fits) {
    RunLists layer = all[number].layer();
    ListBatch lists = batch.layers[number];
    long[] order = new long[batch.size];
    int outside = 0;
    for (int i = 0; i < batch.size; i++) {
      int entry = layer.entry(batch.vertices[i]);
      int degree = entry < 0 ? 0 : layer.degreeOf(entry);
      lists.counts[i] = degree;
      if (!layer.isInStripe(degree)) {
        lists.lists[i] = degree == 0 ? 0 : IndexEntry.inline(layer.at(entry));
      } else if (fits) {
        // Plain lists start below 2 MiB, which leaves ten bits for the place. Compressed ones are
        // in order.
        order[outside++] =
            (long) layer.stripe(entry) << 32
                | (layer.packed == null ? layer.start(entry) << 10 : 0)
                | i;
      } else {
        // A list longer than a load has to be whole, so it is read through the mapping.
        Stripe stripe = layer.lists.stripes().get(layer.stripe(entry));
        long bytes = layer.end(entry) - layer.start(entry);
        lists.lists[i] =
            layer.lists.file(stripe).address(stripe.offset() + layer.start(entry), bytes)
                + layer.headerBytes(degree);
        reader.count(bytes);
      }
    }
    Arrays.sort(order, 0, outside);
    for (int i = 0; i < outside; i++) {
      int place = (int) order[i] & (ListBatch.CAPACITY - 1);
      int entry = layer.entry(batch.vertices[place]);
      long start = layer.start(entry);
      lists.lists[place] =
          load.neighbors.place(
                  reader.cache(),
                  all[number].neighbors()[(int) (order[i] >>> 32)],
                  start,
                  layer.end(entry) - start)
              + layer.headerBytes(lists.counts[place]);
    }
  }

  /**
   * Counts the vertices whose pages have room, knowing that a list often starts where the last
   * ended.
   */
  @SuppressWarnings("EnumOrdinal")
  private int fitting(int[] vertices, int from, int to, long room) {
    long[] lastPages = new long[all.length * LEVELS];
    Arrays.fill(lastPages, -1);
    long bytes = 0;
    for (int i = from; i < to; i++) {
      for (int number = 0; number < all.length; number++) {
        RunLists layer = all[number].layer();
        int entry = layer.entry(vertices[i]);
        if (entry >= 0 && layer.isInStripe(layer.degreeOf(entry))) {
          long start = (long) layer.stripe(entry) << 40 | layer.start(entry);
          long length = layer.end(entry) - layer.start(entry);
          int stream = number * LEVELS + all[number].levels()[layer.stripe(entry)].ordinal();
          bytes +=
              PageRequests.span(start, length)
                  - (lastPages[stream] == start >>> 12 ? Memory.PAGE : 0);
          lastPages[stream] = (start + length - 1) >>> 12;
        }
      }
      if (bytes > room) {
        return i - from;
      }
    }
    return to - from;
  }
}
