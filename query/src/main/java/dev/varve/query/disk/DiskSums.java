package dev.varve.query.disk;

import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Doubles;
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
  private final boolean weighted;
  private final DirectReader reader;
  private final PieceSums[] workers;
  private final NeighborSums.BlockSink sink;
  private final int bound;
  private final BitSet done = new BitSet();

  /** The totals below this vertex have been taken to be handed out. */
  private final AtomicLong handedOut = new AtomicLong();

  DiskSums(
      DiskLayer disk,
      NeighborSums.Terms terms,
      Doubles totals,
      DirectReader reader,
      StripeReader[] readers,
      int bound,
      NeighborSums.BlockSink sink) {
    this.disk = disk;
    this.reader = reader;
    this.bound = bound;
    this.sink = sink;
    weighted = terms.weighted();
    workers = new PieceSums[readers.length];
    Arrays.setAll(workers, worker -> new PieceSums(disk.layer(), terms, totals, readers[worker]));
  }

  /** Adds up rewritten lists. That comes before {@link #run}. */
  void add(int worker, ListBatch batch) {
    workers[worker].add(batch);
  }

  /** Adds up the base run, and hands all totals out. It leaves zeros in their column. */
  void run(List<Piece> pieces, Team team) {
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
            workers[worker].addPart(piece, neighbors, weights);
          } else {
            addWhole(worker, piece, neighbors - piece.start(), weights - piece.weightsStart());
          }
          int complete = finish(pieces, index);
          while (handOutBlock(worker, complete)) {
            // Each block is taken by whichever worker comes first.
          }
        });
  }

  /** The addresses are those at which the whole stripe would be. */
  private void addWhole(int worker, Piece piece, long stripe, long weights) {
    PieceSums own = workers[worker];
    PackedIndex packed = disk.layer().packed;
    for (int from = piece.firstSlot(), end = from + piece.slots(), count;
        from < end;
        from += count) {
      count = Math.min(end - from, Ranges.BLOCK - from % Ranges.BLOCK);
      if (packed == null || disk.layer().scattered) {
        own.addSlots(from, count, stripe, weights);
      } else {
        own.addPacked(packed, from, from + count, stripe, weights);
      }
    }
  }

  /** Returns a multiple of the block size below which all totals are complete. */
  private synchronized int finish(List<Piece> pieces, int index) {
    done.set(index);
    int first = done.nextClearBit(0);
    return first == pieces.size() ? 0 : pieces.get(first).least() & -Ranges.BLOCK;
  }

  /** Hands out the next block, if it starts below a vertex, and tells whether there was one. */
  private boolean handOutBlock(int worker, int limit) {
    long first = handedOut.getAndUpdate(next -> next < limit ? next + Ranges.BLOCK : next);
    if (first < limit) {
      int from = (int) first;
      int to = from + Math.min(Ranges.BLOCK, limit - from);
      workers[worker].finish(from, to);
      sink.accept(worker, from, to, workers[worker].block);
    }
    return first < limit;
  }
}
