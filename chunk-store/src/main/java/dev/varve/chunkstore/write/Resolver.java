package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.history.GatherBuffer;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.internal.Steps;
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

    /**
     * The last word on each edge, whatever came before.
     *
     * @param firstStep events before this step are left out
     * @param oldest whether nothing comes before, so that removals are left out too
     */
    record LastWords(long firstStep, boolean oldest) implements Goal {}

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
        Records neighbors = new Records(below.shape().weighted());
        for (int place = below.retired(); place < vertices.retired(); place++) {
          int id = vertices.retiredAt().applyAsInt(place);
          int rank = ranking.rank(id);
          losingEdges.add(rank, 1);
          sizes.add(id, below.degree(direction, rank));
          below.read(direction.reverse(), rank, neighbors);
          for (int i = 0; i < neighbors.size(); i++) {
            losingEdges.add(neighbors.neighbor(i), 1);
            sizes.add(ranking.id(neighbors.neighbor(i)), 1);
          }
        }
        long lookups = sizes.fewIds().map(few -> few.length).orElse(vertices.ids());
        for (Run run : below.runs()) {
          run.added(direction).expectLookups(lookups);
          run.removed(direction).expectLookups(lookups);
        }
        return new Differences(below, losingEdges, allowance);
      }
    }
  }

  private final Direction direction;
  private final Combine rule;
  private final @Nullable EventList events;
  private final Vertices vertices;
  private final Ranking ranking;
  private final IntUnaryOperator toRank;
  private final Goal goal;
  private final Records records;
  private final Records removed = new Records(false);
  private final Records old;
  private final @Nullable LookupBudget lookups;
  private long loops;
  private long net;

  Resolver(Shape shape, Direction direction, Vertices vertices, Ranking ranking, Goal goal) {

    this.direction = direction;
    this.vertices = vertices;
    this.ranking = ranking;
    this.goal = goal;
    toRank = ranking::rank;
    rule = shape.rule();
    events = shape.hasEvents() ? new EventList(shape) : null;
    lookups =
        goal instanceof Goal.Differences(RunStack below, _, long allowance)
            ? new LookupBudget(below, direction, allowance)
            : null;
    records = new Records(shape.weighted());
    old = new Records(shape.weighted());
  }

  /** Resolves the vertex whose place in the buffer starts at {@code firstWord}. */
  void resolve(int rank, GatherBuffer buffer, int firstWord) {
    records.clear();
    buffer.take(ranking.id(rank), firstWord, records);
    resolve(rank);
  }

  /** Resolves a vertex whose records are at {@code address}. */
  void resolve(int rank, long address, int words) {
    records.clear();
    records.append(address, words);
    resolve(rank);
  }

  private void resolve(int rank) {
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
    } else if (events != null && goal instanceof Goal.LastWords(long firstStep, boolean oldest)) {
      events.resolve(records, firstStep, Steps.FOR_EVER);
      events.writeCells(records, oldest ? null : removed);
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
    below.read(direction, rank, old);
    for (int i = 0; i < old.size(); i++) {
      if (gone || vertices.isRetired().test(ranking.id(old.neighbor(i)))) {
        records.add(old.neighbor(i) | Records.REMOVED, 0);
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
