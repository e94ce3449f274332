package dev.varve.query.engine;

import static dev.varve.platform.Memory.PAGE;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.core.Direction;
import dev.varve.query.ListFunction;
import dev.varve.query.engine.ChunkBuffers.Shelf;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;

/**
 * A listMap over lists on disk. It takes vertices in order, as many at a time as have lists that
 * fit in a load, and keeps only a window of the index in memory.
 */
final class ListReader {
  private static final int LEVELS = Level.values().length;

  private final Layers layers;
  private final Layer[] all;
  private final Shelf[][] shelves;
  private final Reading reading;
  private final Crew crew;
  private final Cursor[] cursors;

  ListReader(
      Layers layers, List<Direction> directions, ChunkBuffers buffers, Reading reading, Crew crew) {
    this.layers = layers;
    this.reading = reading;
    this.crew = crew;
    all = directions.stream().flatMap(d -> Arrays.stream(layers.of(d))).toArray(Layer[]::new);
    shelves = Arrays.stream(all).map(buffers::of).toArray(Shelf[][]::new);
    cursors = Cursor.forCrew(crew, layers, directions);
  }

  /** Each aligned group of {@link Pieces#CAPACITY} vertices is visited in order, by one lane. */
  void visit(VertexSet vertices, ListFunction function) {
    VertexSet set = vertices.size() > Pieces.CAPACITY ? vertices.toDense() : vertices;
    crew.forBlocks(
        set.positions(),
        Pieces.CAPACITY,
        crew.shares(256L * set.size()),
        (lane, from, to) -> {
          Load load = new Load(reading, lane, 0);
          for (int left = set.read(from, to, lane.vertices); left > 0; ) {
            int count = fetch(lane, load, left);
            cursors[lane.number].visit(function, lane.lists(all.length), count);
            left -= count;
            System.arraycopy(lane.vertices, count, lane.vertices, 0, left);
          }
          layers.passed(from, to);
        });
    layers.trim();
  }

  /** Brings in the lists of the first vertices of the lane, and returns how many vertices. */
  private int fetch(Lane lane, Load load, int available) {
    int fitting = fitting(lane.vertices, available);
    int count = Math.max(1, fitting);
    Pieces[] lists = lane.lists(all.length);
    long[] order = new long[count];
    for (int l = 0; l < all.length; l++) {
      int outside = 0;
      for (int i = 0; i < count; i++) {
        int entry = all[l].entry(lane.vertices[i]);
        int degree = entry < 0 ? 0 : IndexEntry.degree(all[l].at(entry));
        lists[l].counts[i] = degree;
        if (degree <= IndexEntry.INLINE) {
          lists[l].lists[i] = entry < 0 ? 0 : IndexEntry.inline(all[l].at(entry));
        } else if (fitting == 0) {
          // A list longer than a load has to be whole, so it is read through the mapping.
          lists[l].lists[i] = all[l].lists.neighbors(entry);
          reading.count(4L * degree);
          layers.mapped(4L * degree);
        } else {
          long at = all[l].at(entry);
          order[outside++] = (long) IndexEntry.stripe(at) << 32 | IndexEntry.offset(at) << 8 | i;
        }
      }
      lists[l].size = count;
      place(load, shelves[l], order, outside, lists[l]);
    }
    load.submit();
    load.await();
    return count;
  }

  /** Offsets are multiples of 4 below 2 MiB, which leaves ten bits for the piece below them. */
  private static void place(Load load, Shelf[] shelves, long[] order, int count, Pieces lists) {
    Arrays.sort(order, 0, count);
    for (int i = 0; i < count; i++) {
      int piece = (int) order[i] & (Pieces.CAPACITY - 1);
      long offset = ((int) order[i] >>> 10) * 4L;
      lists.lists[piece] =
          load.place(shelves[(int) (order[i] >>> 32)], offset, 4L * lists.counts[piece]);
    }
  }

  /** Counts the vertices whose pages fit, knowing that a list often starts where the last ended. */
  @SuppressWarnings("EnumOrdinal")
  private int fitting(int[] vertices, int available) {
    long[] lastPages = new long[all.length * LEVELS];
    Arrays.fill(lastPages, -1);
    long bytes = 0;
    for (int i = 0; i < available; i++) {
      for (int l = 0; l < all.length; l++) {
        long length = 4L * all[l].degree(vertices[i]);
        if (length > 4 * IndexEntry.INLINE) {
          long at = all[l].at(all[l].entry(vertices[i]));
          long start = (long) IndexEntry.stripe(at) << 36 | IndexEntry.offset(at);
          int stream = l * LEVELS + shelves[l][IndexEntry.stripe(at)].stripe.level().ordinal();
          bytes += Load.span(start, length) - (lastPages[stream] == start / PAGE ? PAGE : 0);
          lastPages[stream] = (start + length - 1) / PAGE;
        }
      }
      if (bytes > reading.depth.loadBytes()) {
        return i;
      }
    }
    return available;
  }
}
