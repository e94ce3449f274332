package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Stripe;
import dev.varve.query.engine.ChunkBuffers.Shelf;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * One pass over the lists of a layer that a step needs, in the order in which they lie on disk.
 * Lanes take stripes in turn, and stripes take turns on the SSDs, which keeps all of those busy.
 */
final class Sweep {
  /** Reads the lists of one numbered thing. */
  @FunctionalInterface
  private interface Source {
    void read(Lane lane, int index, Consumer<Pieces> consumer);
  }

  private final Step step;
  private final Lane.Mode mode;
  private final Layer layer;
  private final Shelf[] shelves;
  private final Crew crew;
  private final Pipeline[] pipes;

  Sweep(Step step, Lane.Mode mode, Layer layer, Shelf[] shelves, Crew crew, Pipeline[] pipes) {
    this.step = step;
    this.mode = mode;
    this.layer = layer;
    this.shelves = shelves;
    this.crew = crew;
    this.pipes = pipes;
  }

  /** Asks of every list whether it is wanted. */
  void dense(boolean shared) {
    pipe(
        shelves.length,
        shared,
        (lane, index, consumer) -> {
          Stripe stripe = shelves[index].stripe;
          for (int done = 0; done < stripe.slots(); done += Pieces.CAPACITY) {
            int count = Math.min(Pieces.CAPACITY, stripe.slots() - done);
            layer.slots(stripe.firstSlot() + done, count, lane.vertices);
            pipes[lane.number].add(shelves[index], lane.vertices, wanted(lane, count), consumer);
          }
        });
    crew.forBlocks(
        layer.entries,
        Long.SIZE,
        shared,
        (lane, from, to) -> inline(lane, wanted(lane, layer.vertices(from, to, lane.vertices))));
  }

  /** Sorts a small frontier by where its lists lie: Blaze's page frontier. */
  void sparse(boolean shared) {
    VertexSet frontier = step.frontier;
    long[] lists = new long[frontier.size()];
    int[] size = {0};
    frontier.forEach(
        vertex -> {
          if (layer.degree(vertex) > IndexEntry.INLINE) {
            lists[size[0]++] = (long) IndexEntry.stripe(entry(vertex)) << 32 | vertex;
          }
        });
    Arrays.sort(lists, 0, size[0]);
    int[] starts = stripeStarts(lists, size[0]);
    pipe(
        starts.length - 1,
        shared,
        (lane, index, consumer) -> read(lane, lists, starts[index], starts[index + 1], consumer));
    crew.forBlocks(
        frontier, shared, (lane, from, to) -> inline(lane, frontier.read(from, to, lane.vertices)));
  }

  private int[] stripeStarts(long[] lists, int size) {
    int[] starts = new int[Math.min(size, shelves.length) + 1];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (i == 0 || lists[i] >>> 32 != lists[i - 1] >>> 32) {
        starts[count++] = i;
      }
    }
    starts[count] = size;
    return Arrays.copyOf(starts, count + 1);
  }

  private void read(Lane lane, long[] lists, int from, int to, Consumer<Pieces> consumer) {
    Shelf shelf = shelves[(int) (lists[from] >>> 32)];
    for (int i = from; i < to; i++) {
      lists[i] = (long) IndexEntry.offset(entry((int) lists[i])) << 32 | (int) lists[i];
    }
    Arrays.sort(lists, from, to);
    for (int done = from; done < to; done += Pieces.CAPACITY) {
      int count = Math.min(Pieces.CAPACITY, to - done);
      for (int i = 0; i < count; i++) {
        lane.vertices[i] = (int) lists[done + i];
      }
      pipes[lane.number].add(shelf, lane.vertices, count, consumer);
    }
  }

  private void pipe(int count, boolean shared, Source source) {
    AtomicInteger next = new AtomicInteger();
    crew.forEach(
        Math.min(count, shared ? crew.scatterers() : 1),
        shared,
        (lane, ignored) -> {
          Consumer<Pieces> consumer = pieces -> lane.apply(step, mode, layer, pieces);
          for (int index; (index = next.getAndIncrement()) < count; ) {
            crew.check();
            source.read(lane, index, consumer);
          }
          pipes[lane.number].drain(consumer);
        });
  }

  /** Applies the step to those of the lane's vertices whose lists are inside their entries. */
  private void inline(Lane lane, int count) {
    Pieces pieces = lane.pieces;
    int size = 0;
    for (int i = 0; i < count; i++) {
      int entry = layer.entry(lane.vertices[i]);
      if (entry >= 0) {
        int degree = IndexEntry.degree(layer.at(entry));
        pieces.vertices[size] = lane.vertices[i];
        pieces.counts[size] = degree;
        pieces.lists[size] = IndexEntry.inline(layer.at(entry));
        pieces.weights[size] = layer.inlineWeights(entry);
        // Which lists are that short cannot be predicted, so this is no branch.
        size += (-degree & (degree - IndexEntry.INLINE - 1)) >>> 31;
      }
    }
    pieces.size = size;
    lane.apply(step, mode, layer, lane.pieces);
  }

  /** Keeps those of the lane's vertices at the front whose lists are needed. */
  private int wanted(Lane lane, int count) {
    if (mode != Lane.Mode.PUSH) {
      return step.listeners(lane.vertices, count);
    } else if (step.fromAll) {
      return count;
    }
    long[] bits = step.bits();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = lane.vertices[i];
      lane.vertices[kept] = vertex;
      kept += VertexSet.contains(bits, vertex) ? 1 : 0;
    }
    return kept;
  }

  private long entry(int vertex) {
    return layer.at(layer.entry(vertex));
  }
}
