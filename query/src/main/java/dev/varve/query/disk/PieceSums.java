package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSums;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.lists.RunLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.Doubles;
import dev.varve.query.state.Outlined;
import java.util.Arrays;

/**
 * One worker's share of {@link DiskSums}: it adds lists up, into a column that all workers have.
 */
final class PieceSums {
  /** The totals of the block of vertices that was last asked for. */
  final double[] block = new double[Ranges.BLOCK];

  private final RunLists base;
  private final ListSums sums;
  private final boolean weighted;
  private final Doubles totals;
  private final StripeReader reader;

  PieceSums(RunLists base, NeighborSums.Terms terms, Doubles totals, StripeReader reader) {
    this.base = base;
    this.totals = totals;
    this.reader = reader;
    sums = new ListSums(terms);
    weighted = terms.weighted();
  }

  /** Adds up lists of any layer. No other worker has a part of one. */
  void add(ListBatch batch) {
    for (int i = 0; i < batch.size; i++) {
      totals.add(batch.vertices[i], sums.of(batch, i));
    }
  }

  /** Adds up a piece that is a part of a long list, and lies at these addresses. */
  void addPart(Piece piece, long neighbors, long weights) {
    reader.inline.add(piece.least(), neighbors, weights, piece.part());
    reader.unpacker.pass(
        reader.inline,
        base,
        (_, live) -> {
          for (int i = 0; i < live.size; i++) {
            double sum = sums.of(live, i);
            synchronized (totals) {
              totals.add(piece.least(), sum);
            }
          }
        });
  }

  /**
   * Adds up the lists in some slots. The addresses are those at which their whole stripe would be.
   */
  void addSlots(int firstSlot, int slots, long stripe, long weights) {
    int[] vertices = reader.vertices;
    base.slots(firstSlot, slots, vertices);
    base.touch(vertices, 0, slots);
    if (base.packed == null) {
      Outlined.run(() -> addPlain(vertices, slots, stripe, weights));
      return;
    }
    for (int i = 0; i < slots; i++) {
      int vertex = vertices[i];
      int degree = base.degree(vertex);
      if (degree > 0) {
        reader.inline.add(
            vertex,
            stripe + base.start(vertex) + base.headerBytes(degree),
            weights + base.weightsStart(vertex),
            degree);
      }
    }
    reader.unpacker.pass(reader.inline, base, (_, lists) -> add(lists));
  }

  /** Does the same for the compressed lists of a part of a block, without unpacking them first. */
  void addPacked(PackedIndex index, int from, int to, long stripe, long weights) {
    Arrays.fill(block, 0);
    base.touch(from);
    Outlined.run(
        () -> {
          for (int word = from >>> 6; word <= (to - 1) >>> 6; word++) {
            int first = word << 6;
            long members =
                (first < from ? -1L << from : -1) & (to - first < Long.SIZE ? ~(-1L << to) : -1);
            sums.ofGroup(
                index,
                first,
                members & ~base.replaced(word),
                stripe,
                weights,
                block,
                first % Ranges.BLOCK);
          }
        });
    for (int vertex = from; vertex < to; vertex++) {
      totals.add(vertex, block[vertex % Ranges.BLOCK]);
    }
  }

  /** Adds a block's lists that are inside their entries, and moves its totals out of the column. */
  void finish(int from, int to) {
    if (base.packed == null && from < base.entries) {
      base.touch(from);
      Outlined.run(() -> addInline(from, Math.min(to, base.entries)));
    }
    Memory.read(totals.pages().address() + 8L * from, block, 0, to - from);
    Memory.zero(totals.pages().address() + 8L * from, 8L * (to - from));
  }

  private void addPlain(int[] vertices, int count, long stripe, long weights) {
    long index = base.at(0);
    for (int i = 0; i < count; i++) {
      long entry = InPlaceLists.entry(index, vertices[i]);
      long offset = Raw.intAt(entry + IndexEntry.OFFSET_AT);
      add(vertices[i], stripe + offset, weights + 2 * offset, InPlaceLists.degree(entry));
    }
  }

  private void addInline(int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      int degree = InPlaceLists.degree(base.at(vertex));
      if (degree > 0 && degree <= IndexEntry.INLINE) {
        add(vertex, IndexEntry.inline(base.at(vertex)), base.inlineWeights(vertex), degree);
      }
    }
  }

  private void add(int vertex, long list, long weights, int degree) {
    if (!base.isReplaced(vertex)) {
      totals.add(vertex, weighted ? sums.of(list, weights, degree) : sums.of(list, degree));
    }
  }
}
