package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Stripe;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * One pass over some lists of a layer, in the order in which they lie on disk. Workers take stripes
 * in turn, and stripes take turns on the SSDs, which keeps all of those busy.
 */
final class StripeScan {
  /** Asks for the lists of one numbered thing. */
  @FunctionalInterface
  private interface Request {
    void make(StripeReader reader, int index, Consumer<ListBatch> consumer);
  }

  /** Says whose lists are wanted. */
  @FunctionalInterface
  interface Selection {
    /** Keeps the wanted vertices at the front, and returns their number. */
    int keep(int[] vertices, int count);
  }

  private final Layer layer;
  private final CachedStripe[] stripes;
  private final Team team;
  private final StripeReader[] readers;
  private final long work;
  private final ListSource.Sink<ListBatch> sink;

  /** There is a reader for each worker. */
  StripeScan(
      Layer layer,
      CachedStripe[] stripes,
      Team team,
      StripeReader[] readers,
      long work,
      ListSource.Sink<ListBatch> sink) {
    this.layer = layer;
    this.stripes = stripes;
    this.team = team;
    this.readers = readers;
    this.work = work;
    this.sink = sink;
  }

  /** Asks of every list whether it is wanted. At most {@code lanes} workers read at once. */
  void dense(Selection wanted, int lanes) {
    read(
        stripes.length,
        lanes,
        (reader, index, consumer) -> {
          Stripe stripe = stripes[index].stripe;
          for (int done = 0; done < stripe.slots(); done += ListBatch.CAPACITY) {
            int count = Math.min(ListBatch.CAPACITY, stripe.slots() - done);
            layer.slots(stripe.firstSlot() + done, count, reader.vertices);
            reader.add(stripes[index], wanted.keep(reader.vertices, count), consumer);
          }
        });
    team.forBlocks(
        Ranges.even(layer.entries, Long.SIZE, team.tasks(work)),
        (worker, from, to) -> {
          int[] vertices = readers[worker].vertices;
          inline(readers[worker], wanted.keep(vertices, layer.vertices(from, to, vertices)));
        });
  }

  /** Sorts a small frontier by where its lists lie: Blaze's page frontier. */
  void sparse(VertexSet frontier, int lanes) {
    LongArrayList outside = new LongArrayList(frontier.size());
    frontier.forEach(
        vertex -> {
          if (layer.degree(vertex) > IndexEntry.INLINE) {
            outside.add((long) IndexEntry.stripe(entry(vertex)) << 32 | vertex);
          }
        });
    long[] lists = outside.elements();
    Arrays.sort(lists, 0, outside.size());
    int[] starts = stripeStarts(lists, outside.size());
    read(
        starts.length - 1,
        lanes,
        (reader, index, consumer) ->
            read(reader, lists, starts[index], starts[index + 1], consumer));
    team.forBlocks(
        frontier.ranges(team.tasks(work)),
        (worker, from, to) ->
            inline(readers[worker], frontier.read(from, to, readers[worker].vertices)));
  }

  private static int[] stripeStarts(long[] lists, int size) {
    IntArrayList starts = new IntArrayList();
    for (int i = 0; i < size; i++) {
      if (i == 0 || lists[i] >>> 32 != lists[i - 1] >>> 32) {
        starts.add(i);
      }
    }
    starts.add(size);
    return starts.toIntArray();
  }

  private void read(
      StripeReader reader, long[] lists, int from, int to, Consumer<ListBatch> consumer) {
    CachedStripe stripe = stripes[(int) (lists[from] >>> 32)];
    for (int i = from; i < to; i++) {
      lists[i] = (long) IndexEntry.offset(entry((int) lists[i])) << 32 | (int) lists[i];
    }
    Arrays.sort(lists, from, to);
    for (int done = from; done < to; done += ListBatch.CAPACITY) {
      int count = Math.min(ListBatch.CAPACITY, to - done);
      for (int i = 0; i < count; i++) {
        reader.vertices[i] = (int) lists[done + i];
      }
      reader.add(stripe, count, consumer);
    }
  }

  private void read(int count, int lanes, Request request) {
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        Math.min(count, team.shares(work) ? lanes : 1),
        true,
        (worker, _) -> {
          StripeReader reader = readers[worker];
          Consumer<ListBatch> consumer =
              batch -> reader.live.pass(batch, layer.removals, false, sink);
          for (int index; (index = next.getAndIncrement()) < count; ) {
            team.check();
            request.make(reader, index, consumer);
          }
          reader.drain(consumer);
        });
  }

  /** Yields the lists of those of a reader's vertices that have them inside their entries. */
  private void inline(StripeReader reader, int count) {
    ListBatch batch = reader.inline;
    int size = 0;
    for (int i = 0; i < count; i++) {
      int entry = layer.entry(reader.vertices[i]);
      if (entry >= 0) {
        int degree = IndexEntry.degree(layer.at(entry));
        batch.vertices[size] = reader.vertices[i];
        batch.set(size, IndexEntry.inline(layer.at(entry)), layer.inlineWeights(entry), degree);
        // Which lists are that short cannot be predicted, so this is no branch.
        size += (-degree & (degree - IndexEntry.INLINE - 1)) >>> 31;
      }
    }
    batch.size = size;
    reader.live.pass(batch, layer.removals, false, sink);
  }

  private long entry(int vertex) {
    return layer.at(layer.entry(vertex));
  }
}
