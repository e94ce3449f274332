package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Stripe;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.RunLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;

/**
 * One pass over some lists of a layer, in the order in which they lie on disk. Workers take stripes
 * in turn, and stripes take turns on the SSDs, which keeps all of those busy.
 *
 * @param readers one for each worker
 */
@SuppressWarnings("ArrayRecordComponent")
record StripeScan(
    DiskLists disk, Team team, StripeReader[] readers, long work, ListSource.Sink<ListBatch> sink) {
  /** Says whose lists are wanted. */
  @FunctionalInterface
  interface Selection {
    /** Keeps the wanted vertices at the front, and returns their number. */
    int keep(int[] vertices, int count);
  }

  /** Asks of every list whether it is wanted. */
  void dense(Selection wanted) {
    RunLists layer = disk.layer();
    read(
        layer.lists.stripes().size(),
        (reader, number) -> {
          Stripe stripe = layer.lists.stripes().get(number);
          for (int done = 0; done < stripe.slots(); done += ListBatch.CAPACITY) {
            int count = Math.min(ListBatch.CAPACITY, stripe.slots() - done);
            layer.slots(stripe.firstSlot() + done, count, reader.vertices);
            reader.add(disk, number, wanted.keep(reader.vertices, count), sink);
          }
        });
    if (layer.packed == null) {
      team.forBlocks(
          Ranges.even(layer.entries, Long.SIZE, team.tasks(work)),
          (worker, from, to) -> {
            int[] vertices = readers[worker].vertices;
            inline(readers[worker], wanted.keep(vertices, layer.vertices(from, to, vertices)));
          });
    }
  }

  /** Sorts a small frontier by where its lists lie: Blaze's page frontier. */
  void sparse(VertexSet frontier) {
    RunLists layer = disk.layer();
    int[] members = frontier.sortedMembers();
    long[] lists = new long[members.length];
    int outside = 0;
    int inside = 0;
    for (int vertex : members) {
      int entry = layer.entry(vertex);
      layer.touch(Math.max(0, entry));
      int degree = entry < 0 ? 0 : layer.degreeOf(entry);
      if (layer.isInStripe(degree)) {
        lists[outside++] = (long) layer.stripe(entry) << 32 | vertex;
      } else if (degree > 0) {
        members[inside++] = vertex;
      }
    }
    Arrays.sort(lists, 0, outside);
    int[] starts = stripeStarts(lists, outside);
    read(
        starts.length - 1,
        (reader, index) -> read(reader, lists, starts[index], starts[index + 1]));
    team.forBlocks(
        Ranges.even(inside, 1, team.tasks(work)),
        (worker, from, to) -> {
          for (int first = from, count; first < to; first += count) {
            count = Math.min(RunLists.SCATTERED, to - first);
            System.arraycopy(members, first, readers[worker].vertices, 0, count);
            inline(readers[worker], count);
          }
        });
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

  private void read(StripeReader reader, long[] lists, int from, int to) {
    RunLists layer = disk.layer();
    int stripe = (int) (lists[from] >>> 32);
    if (layer.packed == null) {
      for (int i = from; i < to; i++) {
        int entry = layer.entry((int) lists[i]);
        layer.touch(entry);
        lists[i] = layer.start(entry) << 32 | (int) lists[i];
      }
      Arrays.sort(lists, from, to);
    }
    for (int done = from; done < to; done += ListBatch.CAPACITY) {
      int count = Math.min(ListBatch.CAPACITY, to - done);
      for (int i = 0; i < count; i++) {
        reader.vertices[i] = (int) lists[done + i];
      }
      reader.add(disk, stripe, count, sink);
    }
  }

  /** {@code request} asks for the lists of one numbered thing. */
  private void read(int count, ObjIntConsumer<StripeReader> request) {
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        Math.min(count, team.shares(work) ? team.size() : 1),
        true,
        (worker, _) -> {
          for (int index; (index = next.getAndIncrement()) < count; ) {
            team.check();
            request.accept(readers[worker], index);
          }
          readers[worker].drain();
        });
  }

  /** Yields the lists of those of a reader's vertices that have them inside their entries. */
  private void inline(StripeReader reader, int count) {
    RunLists layer = disk.layer();
    ListBatch batch = reader.inline;
    layer.touch(reader.vertices, 0, count);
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
    reader.unpacker.pass(batch, layer, sink);
  }
}
