package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.GatherBuffer;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns the history of one vertex after another into its added and removed lists, on one thread.
 */
final class Resolver {
  /** What the lists of a run mean. */
  sealed interface Goal {
    /** The whole graph: removals have nothing left to remove. */
    record Whole() implements Goal {}

    /** The last word on each edge, whatever came before. */
    record LastWords() implements Goal {}

    /** What they meant before: the records are a {@link Transposition}. */
    record Unchanged() implements Goal {}

    /**
     * The real differences from {@code below}.
     *
     * @param losingEdges is above 0 for the ranks whose lists there have a vertex that has been
     *     removed since
     * @param allowance how much of {@code below} one thread may keep mapped
     */
    record Differences(RunStack below, IdTable losingEdges, long allowance) implements Goal {
      /**
       * Finds the vertices that lose edges to the removal of a vertex, and adds those edges to
       * their sizes.
       */
      static Differences from(
          RunStack below,
          Direction direction,
          Vertices vertices,
          IdTable sizes,
          IdTable losingEdges,
          long allowance) {

        Ranking ranking = below.ranking();
        Cursor cursor = Cursor.byRank(below);
        for (int place = below.retired(); place < vertices.retired(); place++) {
          int id = vertices.retiredAt().applyAsInt(place);
          int rank = ranking.rank(id);
          losingEdges.add(rank, 1);
          sizes.add(id, below.degree(direction, rank));
          cursor.open(direction.reverse(), rank);
          for (int neighbor; (neighbor = cursor.next()) >= 0; ) {
            losingEdges.add(neighbor, 1);
            sizes.add(ranking.id(neighbor), 1);
          }
        }

        return new Differences(below, losingEdges, allowance);
      }
    }
  }

  private final Direction direction;
  private final Combine rule;

  private final Vertices vertices;
  private final Ranking ranking;
  private final IntUnaryOperator toRank;
  private final Goal goal;
  private final Records records;
  private final Records removed = new Records(false);

  private final @Nullable LookupBudget lookups;
  private long loops;
  private long net;

  Resolver(Shape shape, Direction direction, Vertices vertices, Ranking ranking, Goal goal) {

    this.direction = direction;
    this.vertices = vertices;
    this.ranking = ranking;
    this.goal = goal;
    toRank = ranking::rank;
    rule = shape.combine();
    lookups =
        goal instanceof Goal.Differences(RunStack below, _, long allowance)
            ? new LookupBudget(below, direction, allowance)
            : null;
    records = new Records(shape.weighted());
  }

  /** Resolves the vertex whose place in the buffer starts at {@code firstWord}. */
  void resolve(int rank, GatherBuffer buffer, int firstWord) {
    records.clear();
    buffer.take(ranking.id(rank), firstWord, records);

    boolean gone = vertices.isRetired().test(ranking.id(rank));
    removed.clear();
    if (goal instanceof Goal.Unchanged) {
      records.translate(0, toRank);
      moveRemovals();
      records.dropRemovals();
      return;
    }
    if (gone) {
      records.clear();
    }
    if (lookups != null) {
      lookups.visit(rank);
    }
    if (vertices.retired() > 0) {
      records.dropIf(vertices.isRetired());
    }
    if (!ranking.isIdentity()) {
      records.translate(0, toRank);
    }
    if (goal instanceof Goal.Differences(RunStack below, IdTable losingEdges, _)) {
      if (losingEdges.get(rank) > 0) {
        removeRetired(below, rank, gone);
      }
      records.resolve(rule);
      keepDifferences(below, rank);
    } else if (records.resolve(rule)) {
      if (goal instanceof Goal.LastWords) {
        moveRemovals();
      }
      records.dropRemovals();
    }
    loops += (records.contains(rank) ? 1 : 0) - (removed.contains(rank) ? 1 : 0);
    net += records.size() - removed.size();
  }

  Records added() {
    return records;
  }

  Records removed() {
    return removed;
  }

  /** Returns the self-loops added so far, less those removed. */
  long loops() {
    return loops;
  }

  /** Returns the records added so far, less those removed. */
  long net() {
    return net;
  }

  private void moveRemovals() {
    for (int i = 0; i < records.size(); i++) {
      if (records.removes(i)) {
        removed.add(records.neighbor(i), 0);
      }
    }
  }

  private void removeRetired(RunStack below, int rank, boolean gone) {
    Cursor old = Cursor.byRank(below).open(direction, rank);
    for (int neighbor; (neighbor = old.next()) >= 0; ) {
      if (gone || vertices.isRetired().test(ranking.id(neighbor))) {
        records.add(neighbor | Records.REMOVED, 0);
      }
    }
  }

  private void keepDifferences(RunStack below, int rank) {
    int count = records.size();
    // Writing the kept records over the front is safe: it never overtakes the reading.
    records.clear();
    for (int i = 0; i < count; i++) {
      int neighbor = records.neighbor(i);
      double before = below.weight(direction, rank, neighbor);
      double after =
          records.removes(i)
              ? Double.NaN
              : Double.isNaN(before) ? records.weight(i) : rule.apply(before, records.weight(i));
      if (records.removes(i) && i + 1 < count && records.neighbor(i + 1) == neighbor) {
        after = records.weight(++i);
      }
      if (Double.compare(before, after) != 0) {
        if (!Double.isNaN(before)) {
          removed.add(neighbor, 0);
        }
        if (!Double.isNaN(after)) {
          records.add(neighbor, after);
        }
      }
    }
  }
}
