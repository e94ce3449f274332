package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.Layers;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.Removals;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole lists from disk. It takes vertices in order, as many at a time as have lists that fit
 * in a load, and keeps only a window of the index in memory.
 */
final class WholeListReader {
  private static final int LEVELS = Level.values().length;

  /** A list on disk takes about as long as following this many edges in memory. */
  private static final int LIST_WORK = 256;

  private final Layers layers;
  private final Layer[] all;
  private final CachedStripe[][] stripes;
  private final DirectReader reader;
  private final Team team;
  private final int directions;

  /** For each worker, the batch that waits for each of its loads. */
  private final @Nullable WholeLists[][] waiting;

  WholeListReader(
      Layers layers,
      List<Direction> directions,
      ChunkBuffers buffers,
      DirectReader reader,
      Team team) {
    this.layers = layers;
    this.reader = reader;
    this.team = team;
    this.directions = directions.size();
    all = directions.stream().flatMap(d -> Arrays.stream(layers.of(d))).toArray(Layer[]::new);
    stripes = Arrays.stream(all).map(buffers::of).toArray(CachedStripe[][]::new);
    waiting = new WholeLists[team.size()][reader.depth.loads()];
  }

  /** Of a dense set, each aligned block of vertices is yielded in order, on one worker. */
  void read(VertexSet vertices, ListSource.Sink<WholeLists> sink) {
    VertexSet set = vertices.size() > Ranges.BLOCK ? vertices.toDense() : vertices;
    int blocks = Math.ceilDiv(set.positions(), Ranges.BLOCK);
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        team.shares((long) LIST_WORK * set.size()) ? Math.min(blocks, team.size()) : 1,
        true,
        (worker, _) -> {
          int[] members = new int[Ranges.BLOCK];
          for (int block; (block = next.getAndIncrement()) < blocks; ) {
            team.check();
            int from = block * Ranges.BLOCK;
            int to = from + Math.min(Ranges.BLOCK, set.positions() - from);
            request(worker, members, set.read(from, to, members), sink);
            layers.passed(from, to);
          }
          reader.readAhead(worker).drain();
        });
    layers.trim();
  }

  private void request(int worker, int[] vertices, int count, ListSource.Sink<WholeLists> sink) {
    ReadAhead ahead = reader.readAhead(worker);
    for (int done = 0; done < count; ) {
      WholeLists batch = batch(worker, ahead.number());
      int fitting = fitting(vertices, done, count);
      batch.size = Math.max(1, fitting);
      System.arraycopy(vertices, done, batch.vertices, 0, batch.size);
      done += batch.size;
      for (int layer = 0; layer < all.length; layer++) {
        place(ahead.load(), batch, layer, fitting > 0);
      }
      ahead.submit(() -> sink.accept(worker, batch));
    }
  }

  private WholeLists batch(int worker, int load) {
    WholeLists batch = waiting[worker][load];
    if (batch == null) {
      Removals[] removals =
          Arrays.stream(all).map(layer -> layer.removals).toArray(Removals[]::new);
      batch = new WholeLists(removals, directions);
      waiting[worker][load] = batch;
    }
    return batch;
  }

  /** Finds where the batch's lists of one layer will be. */
  private void place(Load load, WholeLists batch, int number, boolean fits) {
    Layer layer = all[number];
    ListBatch lists = batch.layers[number];
    long[] order = new long[batch.size];
    int outside = 0;
    for (int i = 0; i < batch.size; i++) {
      int entry = layer.entry(batch.vertices[i]);
      int degree = entry < 0 ? 0 : IndexEntry.degree(layer.at(entry));
      lists.counts[i] = degree;
      if (degree <= IndexEntry.INLINE) {
        lists.lists[i] = entry < 0 ? 0 : IndexEntry.inline(layer.at(entry));
      } else if (fits) {
        // Offsets are multiples of 4 below 2 MiB, which leaves ten bits for the place below them.
        long at = layer.at(entry);
        order[outside++] = (long) IndexEntry.stripe(at) << 32 | IndexEntry.offset(at) << 8 | i;
      } else {
        // A list longer than a load has to be whole, so it is read through the mapping.
        lists.lists[i] = layer.lists.neighbors(entry);
        reader.count(4L * degree);
        layers.mapped(4L * degree);
      }
    }
    Arrays.sort(order, 0, outside);
    for (int i = 0; i < outside; i++) {
      int place = (int) order[i] & (ListBatch.CAPACITY - 1);
      long offset = ((int) order[i] >>> 10) * 4L;
      lists.lists[place] =
          load.place(stripes[number][(int) (order[i] >>> 32)], offset, 4L * lists.counts[place]);
    }
  }

  /** Counts the vertices whose pages fit, knowing that a list often starts where the last ended. */
  @SuppressWarnings("EnumOrdinal")
  private int fitting(int[] vertices, int from, int to) {
    long[] lastPages = new long[all.length * LEVELS];
    Arrays.fill(lastPages, -1);
    long bytes = 0;
    for (int i = from; i < to; i++) {
      for (int l = 0; l < all.length; l++) {
        long length = 4L * all[l].degree(vertices[i]);
        if (length > 4 * IndexEntry.INLINE) {
          long at = all[l].at(all[l].entry(vertices[i]));
          long start = (long) IndexEntry.stripe(at) << 36 | IndexEntry.offset(at);
          int stream = l * LEVELS + stripes[l][IndexEntry.stripe(at)].stripe.level().ordinal();
          bytes +=
              Load.span(start, length)
                  - (lastPages[stream] == start / Memory.PAGE ? Memory.PAGE : 0);
          lastPages[stream] = (start + length - 1) / Memory.PAGE;
        }
      }
      if (bytes > reader.depth.loadBytes()) {
        return i - from;
      }
    }
    return to - from;
  }
}
