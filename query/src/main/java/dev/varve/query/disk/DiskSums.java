package dev.varve.query.disk;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSums;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Doubles;
import dev.varve.query.state.Outlined;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One pass of {@link NeighborSums} over lists on disk. The base run is read in large pieces, and
 * the totals collect in a column. They are handed out as soon as no piece that is left can add to
 * them, so the disk is busy during that too.
 */
final class DiskSums {
  private final DiskLayer disk;
  private final Layer base;
  private final ListSums sums;
  private final boolean weighted;
  private final Doubles totals;
  private final DirectReader reader;
  private final StripeReader[] readers;
  private final NeighborSums.BlockSink sink;
  private final double[][] blocks;
  private final BitSet done = new BitSet();

  /** The totals below this vertex have been taken to be handed out. */
  private final AtomicLong handedOut = new AtomicLong();

  DiskSums(
      DiskLayer disk,
      NeighborSums.Terms terms,
      Doubles totals,
      DirectReader reader,
      StripeReader[] readers,
      NeighborSums.BlockSink sink) {
    this.disk = disk;
    this.totals = totals;
    this.reader = reader;
    this.readers = readers;
    this.sink = sink;
    base = disk.layer();
    sums = new ListSums(terms);
    weighted = terms.weighted();
    blocks = new double[readers.length][Ranges.BLOCK];
  }

  /** Adds up live lists of any layer. No other worker has a part of one. */
  void add(int worker, ListBatch batch) {
    for (int i = 0; i < batch.size; i++) {
      totals.add(batch.vertices[i], sums.of(batch, i));
    }
  }

  /** Adds up the base run, and hands all totals out. It leaves zeros in their column. */
  void run(List<Piece> pieces, int bound, Team team) {
    long bytes = pieces.stream().mapToLong(piece -> piece.bytes() + piece.weightBytes()).sum();
    double share = Math.min(1, (double) reader.cache().bytes() / (double) Math.max(1, bytes));
    AtomicInteger next = new AtomicInteger();
    team.forEach(
        team.size(),
        team.shares(bytes + bound),
        (worker, _) -> {
          ReadAhead ahead = reader.readAhead(worker);
          for (int index; (index = next.getAndIncrement()) < pieces.size(); ahead.submit()) {
            team.check();
            // The pieces that are kept lie evenly among the others, so the disk never runs out of
            // work.
            request(
                worker,
                ahead.load(),
                pieces,
                index,
                (long) (share * (index + 1)) > (long) (share * index));
          }
          ahead.drain();
        });
    team.forEach(
        team.size(),
        team.shares(bound),
        (worker, _) -> {
          while (handOutBlock(worker, bound)) {
            team.check();
          }
        });
  }

  private void request(int worker, Load load, List<Piece> pieces, int index, boolean kept) {
    Piece piece = pieces.get(index);
    long neighbors =
        load.neighbors.place(
            reader.cache(), disk.neighbors()[piece.stripe()], piece.start(), piece.bytes(), kept);
    long weights =
        weighted
            ? load.weights.place(
                reader.cache(),
                disk.weights()[piece.stripe()],
                piece.weightsStart(),
                piece.weightBytes(),
                kept)
            : 0;
    load.then(
        () -> {
          if (piece.part() > 0) {
            addPart(worker, piece, neighbors, weights);
          } else if (base.packed != null) {
            addPacked(
                worker,
                base.packed,
                piece,
                neighbors - piece.start(),
                weights - piece.weightsStart());
          } else {
            addWhole(worker, piece, neighbors - piece.start(), weights - piece.weightsStart());
          }
          int complete = finish(pieces, index);
          while (handOutBlock(worker, complete)) {
            // Each block is taken by whichever worker comes first.
          }
        });
  }

  /** Returns a multiple of the block size below which all totals are complete. */
  private synchronized int finish(List<Piece> pieces, int index) {
    done.set(index);
    int first = done.nextClearBit(0);
    return first == pieces.size() ? 0 : pieces.get(first).least() & -Ranges.BLOCK;
  }

  private void addPart(int worker, Piece piece, long neighbors, long weights) {
    ListBatch batch = readers[worker].inline;
    batch.add(piece.least(), neighbors, weights, piece.part());
    readers[worker].pass(
        base,
        batch,
        (_, live) -> {
          for (int i = 0; i < live.size; i++) {
            double sum = sums.of(live, i);
            synchronized (this) {
              totals.add(piece.least(), sum);
            }
          }
        });
  }

  /** The addresses are those at which the whole stripe would be. */
  private void addWhole(int worker, Piece piece, long stripe, long weights) {
    StripeReader own = readers[worker];
    int[] vertices = own.vertices;
    for (int from = 0; from < piece.slots(); from += vertices.length) {
      int some = Math.min(vertices.length, piece.slots() - from);
      base.slots(piece.firstSlot() + from, some, vertices);
      base.touch(vertices, 0, some);
      int count =
          base.removals.isEmpty() ? some : takeCut(vertices, some, own.inline, stripe, weights);
      Outlined.run(() -> addPlain(vertices, count, stripe, weights));
      own.pass(base, own.inline, this::add);
    }
  }

  /** Moves the lists that have lost edges to a batch, and returns how many vertices are left. */
  private int takeCut(int[] vertices, int count, ListBatch batch, long stripe, long weights) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      if (!base.removals.touches(vertex)) {
        vertices[kept++] = vertex;
      } else if (base.degreeOf(vertex) > 0) {
        int degree = base.degreeOf(vertex);
        batch.add(
            vertex,
            stripe + base.start(vertex) + base.headerBytes(degree),
            weights + base.weightsStart(vertex),
            degree);
      }
    }
    return kept;
  }

  private void addPlain(int[] vertices, int count, long stripe, long weights) {
    long index = base.at(0);
    for (int i = 0; i < count; i++) {
      long entry = InPlaceLists.entry(index, vertices[i]);
      long offset = Raw.intAt(entry + IndexEntry.OFFSET_AT);
      int degree = InPlaceLists.degree(entry);
      totals.add(
          vertices[i],
          weighted
              ? sums.of(stripe + offset, weights + 2 * offset, degree)
              : sums.of(stripe + offset, degree));
    }
  }

  private void addPacked(int worker, PackedIndex index, Piece piece, long stripe, long weights) {
    StripeReader own = readers[worker];
    double[] group = blocks[worker];
    int last = piece.firstSlot() + piece.slots() - 1;
    for (int word = piece.firstSlot() >>> 6; word <= last >>> 6; word++) {
      int first = word << 6;
      long members =
          (first < piece.firstSlot() ? -1L << piece.firstSlot() : -1)
              & (word == last >>> 6 ? -1L >>> ~last : -1);
      long cut = members & base.removals.touched(word);
      base.touch(first);
      Arrays.fill(group, 0, Long.SIZE, 0);
      Outlined.run(() -> sums.ofGroup(index, first, members & ~cut, stripe, weights, group, 0));
      for (long left = members; left != 0; left &= left - 1) {
        totals.add(
            first + Long.numberOfTrailingZeros(left), group[Long.numberOfTrailingZeros(left)]);
      }
      if (cut != 0) {
        takeCut(
            own.vertices,
            VertexSet.unpack(word, cut, own.vertices, 0),
            own.inline,
            stripe,
            weights);
        own.pass(base, own.inline, this::add);
      }
    }
  }

  /** Hands out the next block, if it starts below a vertex, and tells whether it did. */
  private boolean handOutBlock(int worker, int limit) {
    long first = handedOut.getAndUpdate(next -> next < limit ? next + Ranges.BLOCK : next);
    if (first >= limit) {
      return false;
    }
    int from = (int) first;
    int to = from + Math.min(Ranges.BLOCK, limit - from);
    double[] block = blocks[worker];
    if (base.packed == null && from < base.entries) {
      base.touch(from);
      Outlined.run(() -> addInline(readers[worker], from, Math.min(to, base.entries)));
    }
    Memory.read(totals.pages().address() + 8L * from, block, 0, to - from);
    Memory.zero(totals.pages().address() + 8L * from, 8L * (to - from));
    sink.accept(worker, from, to, block);
    return true;
  }

  private void addInline(StripeReader own, int from, int to) {
    boolean plain = base.removals.isEmpty() && !weighted;
    for (int vertex = from; vertex < to; vertex++) {
      long entry = base.at(vertex);
      int degree = InPlaceLists.degree(entry);
      if (degree > 0 && degree <= IndexEntry.INLINE) {
        if (plain) {
          totals.add(vertex, sums.of(IndexEntry.inline(entry), degree));
        } else {
          own.inline.add(vertex, IndexEntry.inline(entry), base.inlineWeights(vertex), degree);
        }
      }
    }
    own.pass(base, own.inline, this::add);
  }
}
