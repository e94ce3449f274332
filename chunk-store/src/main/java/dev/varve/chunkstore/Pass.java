package dev.varve.chunkstore;

import dev.varve.core.Direction;
import dev.varve.platform.Crews;
import dev.varve.platform.IntArray;
import dev.varve.platform.Records;
import dev.varve.platform.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/**
 * Resolves all touched vertices of one direction in parallel, in pieces of about equal work. Each
 * vertex is read by a thread on the NUMA node of its arena.
 */
final class Pass implements AutoCloseable {
  private static final int RECORDS_PER_PIECE = 1 << 17;

  /** What a vertex costs beside its records, as a number of records. */
  private static final int COST_OF_A_VERTEX = 8;

  private static final int PIECES_PER_EVICTION = 32;

  /**
   * A group's share of the entries {@code from} to {@code to}: at most {@code records}, after
   * {@code before}.
   */
  private record Piece(int from, int to, long before, long records) {}

  private final IntArray ranks;
  private final Ranking ranking;
  private final Crews crews;
  private final IntUnaryOperator arenaOfId;
  private final List<List<Piece>> pieces = new ArrayList<>();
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
      Crews crews,
      IntUnaryOperator arenaOfId,
      Supplier<Resolver> resolver) {
    this.ranking = ranking;
    this.crews = crews;
    this.arenaOfId = arenaOfId;
    resolvers = new Resolver[crews.count()];
    Arrays.setAll(resolvers, worker -> resolver.get());
    int count = ranking.ranks((int) sizes.length());
    ranks = new IntArray(count);
    long[] shares = new long[crews.groups()];
    Arrays.stream(shares).forEach(share -> pieces.add(new ArrayList<>()));
    long work = 0;
    for (int rank = 0, from = 0; rank < count; rank++) {
      int size = sizes.get(ranking.id(rank));
      if (dense || size > 0) {
        ranks.set(entries++, rank);
        shares[group(rank)] += size;
        work += (long) size + COST_OF_A_VERTEX;
      }
      if (rank == count - 1 || work >= (long) RECORDS_PER_PIECE * shares.length) {
        addPieces(from, shares);
        from = entries;
        work = 0;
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
    crews.forEach(
        group -> pieces.get(group).size(),
        false,
        (group, worker, i) -> {
          Piece piece = pieces.get(group).get(i);
          for (int entry = piece.from; entry < piece.to; entry++) {
            if (group(ranks.get(entry)) == group) {
              resolvers[worker].resolve(ranks.get(entry));
            }
          }
        });
  }

  /** Stages every entry's lists. There are two scratches for each worker. */
  void stage(Staging added, Staging removed, List<Scratch> scratch, Runnable evict) {
    crews.forEach(
        group -> pieces.get(group).size(),
        false,
        (group, worker, i) -> {
          Piece piece = pieces.get(group).get(i);
          Resolver resolver = resolvers[worker];
          Staging.Series adds = added.series(piece.before, piece.records, scratch.get(worker));
          Staging.Series removals = null;
          for (int entry = piece.from; entry < piece.to; entry++) {
            if (group(ranks.get(entry)) != group) {
              continue;
            }
            resolver.resolve(ranks.get(entry));
            adds.add(entry, resolver.added());
            if (resolver.removed().size() > 0) {
              if (removals == null) {
                removals =
                    removed.series(
                        piece.before, piece.records, scratch.get(crews.count() + worker));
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

  private void addPieces(int from, long[] shares) {
    for (int group = 0; group < shares.length; group++) {
      pieces.get(group).add(new Piece(from, entries, records, shares[group]));
      records += shares[group];
      shares[group] = 0;
    }
  }

  private int group(int rank) {
    return crews.groups() == 1 ? 0 : crews.groupOf(arenaOfId.applyAsInt(ranking.id(rank)));
  }
}
