package dev.varve.spark.rows;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.RunStack;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * The integer keys of the lowest ranks: the hubs, at which most edges end. A scan reads it at
 * random once for each edge, so it is on huge pages.
 */
public final class HubKeys implements AutoCloseable {
  /** Bounds the table at 32 MiB. */
  private static final int MOST_RANKS = 1 << 22;

  private static final int RANKS_PER_PIECE = 1 << 16;

  final int ranks;

  private final KeyView keys;
  private final Ranking ranking;
  private final Piece[] pieces;
  private final AtomicInteger claimed = new AtomicInteger();
  private final Block block;

  /** Makes room for at most {@code wanted} ranks. */
  public HubKeys(KeyView keys, RunStack stack, long wanted) {
    this.keys = keys;
    ranking = stack.ranking();
    ranks = (int) Math.min(wanted, Math.min(MOST_RANKS, stack.ranks()));
    pieces =
        IntStream.range(0, Math.ceilDiv(ranks, RANKS_PER_PIECE))
            .mapToObj(piece -> new Piece(piece * RANKS_PER_PIECE))
            .toArray(Piece[]::new);
    block = Block.allocate((long) ranks * Long.BYTES);
  }

  /** Returns the address of the whole table. Tasks that start together share its filling. */
  long fill() {
    for (int piece; (piece = claimed.getAndIncrement()) < pieces.length; ) {
      pieces[piece].fill();
    }
    for (Piece piece : pieces) {
      piece.fill();
    }
    return block.address();
  }

  @Override
  public void close() {
    block.close();
  }

  private final class Piece {
    private final int first;
    private boolean filled;

    Piece(int first) {
      this.first = first;
    }

    synchronized void fill() {
      if (filled) {
        return;
      }
      for (int rank = first, end = Math.min(ranks, first + RANKS_PER_PIECE); rank < end; rank++) {
        int id = ranking.id(rank);
        // A removed vertex keeps its rank, and its key need not be an integer.
        if (!keys.isRetired(id)) {
          Memory.putLong(block.address() + (long) rank * Long.BYTES, keys.integer(id));
        }
      }
      filled = true;
    }
  }
}
