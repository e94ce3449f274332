package dev.varve.chunkstore;

import dev.varve.core.Direction;
import dev.varve.platform.IntArray;
import dev.varve.platform.Records;
import dev.varve.platform.Scratch;
import dev.varve.platform.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** Resolves all touched vertices of one direction in parallel, in pieces of about equal work. */
final class Pass implements AutoCloseable {
  private static final int RECORDS_PER_PIECE = 1 << 17;

  /** What a vertex costs beside its records, as a number of records. */
  private static final int COST_OF_A_VERTEX = 8;

  private static final int PIECES_PER_EVICTION = 32;

  /**
   * Entries {@code from} to {@code to}, with at most {@code records} after the first {@code
   * before}.
   */
  private record Piece(int from, int to, long before, long records) {}

  private final IntArray ranks;
  private final List<Piece> pieces = new ArrayList<>();
  private final Workers workers;
  private final Resolver[] resolvers;
  private int entries;
  private long records;

  /**
   * Plans the pass.
   *
   * @param sizes a bound on the records of each id
   * @param dense whether a vertex without records gets an entry too
   */
  Pass(
      IntArray sizes,
      Ranking ranking,
      boolean dense,
      Workers workers,
      Supplier<Resolver> resolver) {
    this.workers = workers;
    resolvers = new Resolver[workers.count()];
    Arrays.setAll(resolvers, worker -> resolver.get());
    int count = ranking.ranks((int) sizes.length());
    ranks = new IntArray(count);
    int from = 0;
    long before = 0;
    for (int rank = 0; rank < count; rank++) {
      int size = sizes.get(ranking.id(rank));
      if (dense || size > 0) {
        ranks.set(entries++, rank);
        records += size;
      }
      if (rank == count - 1
          || records - before + (long) COST_OF_A_VERTEX * (entries - from) >= RECORDS_PER_PIECE) {
        pieces.add(new Piece(from, entries, before, records - before));
        from = entries;
        before = records;
      }
    }
  }

  /**
   * Finds the vertices that lose edges because a vertex was removed after {@code below} was
   * written, and adds those edges to their sizes.
   */
  static BitSet bereaved(RunStack below, Direction direction, Vertices vertices, IntArray sizes) {
    BitSet bereaved = new BitSet();
    Ranking ranking = below.ranking();
    Records neighbors = new Records(below.shape().weighted());
    for (int place = below.retired(); place < vertices.retired(); place++) {
      int id = vertices.retiredAt().applyAsInt(place);
      int rank = ranking.rank(id);
      bereaved.set(rank);
      sizes.add(id, below.degree(direction, rank));
      below.read(direction.reverse(), rank, neighbors);
      for (int i = 0; i < neighbors.size(); i++) {
        bereaved.set(neighbors.neighbor(i));
        sizes.add(ranking.id(neighbors.neighbor(i)), 1);
      }
    }
    return bereaved;
  }

  int entries() {
    return entries;
  }

  /** Returns a bound on the added records, and on the removed ones. */
  long records() {
    return records;
  }

  /** Returns the rank of each entry. */
  IntArray ranks() {
    return ranks;
  }

  /** Resolves every entry only to count. */
  void count() {
    workers.forEach(
        pieces.size(),
        (worker, i) -> {
          for (int entry = pieces.get(i).from; entry < pieces.get(i).to; entry++) {
            resolvers[worker].resolve(ranks.get(entry));
          }
        });
  }

  /** Stages every entry's lists. There are two scratches for each worker. */
  void stage(Staging added, Staging removed, List<Scratch> scratch, Runnable evict) {
    workers.forEach(
        pieces.size(),
        (worker, i) -> {
          Piece piece = pieces.get(i);
          Resolver resolver = resolvers[worker];
          Staging.Series adds = added.series(piece.before, piece.records, scratch.get(worker));
          Staging.Series removals = null;
          for (int entry = piece.from; entry < piece.to; entry++) {
            resolver.resolve(ranks.get(entry));
            adds.add(entry, resolver.added());
            if (resolver.removed().size() > 0) {
              if (removals == null) {
                removals =
                    removed.series(
                        piece.before, piece.records, scratch.get(workers.count() + worker));
              }
              removals.add(entry, resolver.removed());
            }
          }
          adds.end();
          if (removals != null) {
            removals.end();
          }
          if (added.inFile() && i % PIECES_PER_EVICTION == 0) {
            evict.run();
          }
        });
    added.seal();
    removed.seal();
  }

  long loops() {
    return Arrays.stream(resolvers).mapToLong(Resolver::loops).sum();
  }

  long net() {
    return Arrays.stream(resolvers).mapToLong(Resolver::net).sum();
  }

  @Override
  public void close() {
    ranks.close();
  }
}
