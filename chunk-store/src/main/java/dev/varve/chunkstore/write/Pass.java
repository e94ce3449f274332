package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.history.GatherBuffer;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSource;
import dev.varve.core.Direction;
import dev.varve.core.TooLargeException;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/**
 * Resolves all touched vertices of one direction, in the order of their ranks. The history is
 * poured into a buffer for as many of them as the allowance has room for; they are resolved in
 * parallel, in pieces of about equal work; and then the buffer moves on.
 */
final class Pass implements AutoCloseable {
  private static final int RECORDS_PER_PIECE = 1 << 17;

  /** What a vertex costs beside its records, as a number of records. */
  private static final int COST_OF_A_VERTEX = 8;

  /** Each fill is a pass over the history, so past this many the buffer outgrows the allowance. */
  private static final int MOST_FILLS = 256;

  /**
   * What is resolved.
   *
   * @param sizes a bound on the records of each id
   */
  record Input(RecordSource source, Direction direction, boolean weighted, IdTable sizes) {}

  /** The entries {@code from} to {@code to}: at most {@code records}, after {@code before}. */
  private record Piece(int from, int to, long before, long records) {}

  @FunctionalInterface
  private interface Work {
    void run(int worker, Piece piece, GatherBuffer buffer, int firstWord);
  }

  private final Input input;
  private final Ranking ranking;
  private final Workers workers;
  private final long allowance;
  private final int width;
  private final IntArray ranks;
  private final List<Piece> pieces = new ArrayList<>();
  private final Resolver[] resolvers;
  private int entries;
  private long records;

  /** Plans the pass. If {@code dense}, a vertex without records gets an entry too. */
  Pass(
      Input input,
      Ranking ranking,
      boolean dense,
      Workers workers,
      long allowance,
      Supplier<Resolver> resolver) {
    this.input = input;
    this.ranking = ranking;
    this.workers = workers;
    this.allowance = allowance;
    width = Records.width(input.weighted);
    resolvers = new Resolver[workers.count()];
    Arrays.setAll(resolvers, worker -> resolver.get());
    int[] few = dense ? null : input.sizes.fewIds().map(this::sortedRanks).orElse(null);
    ranks = new IntArray(few != null ? few.length : ranking.ranks(input.sizes.ids()));
    plan(
        few != null
            ? place -> few[place]
            : dense || ranking.isIdentity() ? place -> place : markedRanks(),
        dense,
        Math.clamp(allowance / bytes(4L * workers.count()), 512, RECORDS_PER_PIECE));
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
    inBuffers(0, (worker, piece, buffer, first) -> resolve(worker, piece, buffer, first, _ -> {}));
  }

  /**
   * Stages every entry's lists. There are two scratches for each worker. Staging that is in memory
   * is the buffer too: a resolved list is never longer than its records.
   */
  void stage(Staging added, Staging removed, List<Scratch> scratch) {
    inBuffers(
        added.memory(),
        (worker, piece, buffer, first) -> {
          Resolver resolver = resolvers[worker];
          Staging.Series adds = added.series(piece.before, piece.records, scratch.get(worker));
          Staging.Series removals =
              removed.series(piece.before, piece.records, scratch.get(workers.count() + worker));
          resolve(
              worker,
              piece,
              buffer,
              first,
              entry -> {
                adds.add(entry, resolver.added());
                if (resolver.removed().size() > 0) {
                  removals.add(entry, resolver.removed());
                }
              });
          adds.end();
          removals.end();
        });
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

  private int[] sortedRanks(int[] ids) {
    return Arrays.stream(ids).map(ranking::rank).filter(rank -> rank >= 0).sorted().toArray();
  }

  /**
   * Going by id reads the sizes in their order. An entry overwrites a mark only after that is read.
   */
  private IntUnaryOperator markedRanks() {
    for (int id = 0; id < input.sizes.ids(); id++) {
      if (input.sizes.get(id) > 0 && ranking.rank(id) >= 0) {
        ranks.set(ranking.rank(id), 1);
      }
    }
    return rank -> ranks.get(rank) == 0 ? -1 : rank;
  }

  /**
   * {@code candidates} gives the ranks that may have records, in their order, and -1 for any other
   * place.
   */
  private void plan(IntUnaryOperator candidates, boolean dense, long workPerPiece) {
    int count = (int) ranks.length();
    long share = 0;
    for (int place = 0, from = 0; place < count; place++) {
      int rank = candidates.applyAsInt(place);
      int size = rank < 0 ? 0 : input.sizes.get(ranking.id(rank));
      if (dense || size > 0) {
        ranks.set(entries++, rank);
        share += size;
      }
      if (place == count - 1
          || share + (long) COST_OF_A_VERTEX * (entries - from) >= workPerPiece) {
        pieces.add(new Piece(from, entries, records, share));
        records += share;
        share = 0;
        from = entries;
      }
    }
  }

  /** {@code memory} has room for all records, or else is 0. */
  private void inBuffers(long memory, Work work) {
    long limit = Math.min(GatherBuffer.MAX_BYTES, Math.max(allowance, bytes(records) / MOST_FILLS));
    try (Scratch own = new Scratch();
        GatherBuffer buffer =
            new GatherBuffer(input.sizes.blank(), workers, bytes(records) > allowance)) {
      for (int first = 0, end; first < pieces.size(); first = end) {
        long before = pieces.get(first).before;
        long size = bytes(pieces.get(first).records);
        for (end = first + 1;
            end < pieces.size() && size + bytes(pieces.get(end).records) <= limit;
            end++) {
          size += bytes(pieces.get(end).records);
        }
        if (size > GatherBuffer.MAX_BYTES) {
          throw new TooLargeException("one vertex has more records than an array can hold");
        }
        buffer.moveTo(
            memory != 0
                ? memory + bytes(before)
                : own.reserve(Math.max(size, Math.min(limit, bytes(records)))));
        fill(buffer, pieces.subList(first, end), work);
      }
    }
  }

  private void fill(GatherBuffer buffer, List<Piece> some, Work work) {
    long before = some.getFirst().before;
    workers.forEach(
        some.size(),
        (worker, i) -> admit(some.get(i), buffer, (int) (some.get(i).before - before) * width));
    input.source.pour(input.direction, buffer);
    workers.forEach(
        some.size(),
        (worker, i) ->
            work.run(worker, some.get(i), buffer, (int) (some.get(i).before - before) * width));
  }

  private void admit(Piece piece, GatherBuffer buffer, int firstWord) {
    for (int entry = piece.from, word = firstWord; entry < piece.to; entry++) {
      int id = ranking.id(ranks.get(entry));
      buffer.admit(id, word);
      word += input.sizes.get(id) * width;
    }
  }

  private void resolve(
      int worker, Piece piece, GatherBuffer buffer, int firstWord, IntConsumer then) {
    for (int entry = piece.from, word = firstWord; entry < piece.to; entry++) {
      int rank = ranks.get(entry);
      resolvers[worker].resolve(rank, buffer, word);
      word += input.sizes.get(ranking.id(rank)) * width;
      then.accept(entry);
    }
  }

  private long bytes(long count) {
    return count * width * Integer.BYTES;
  }
}
