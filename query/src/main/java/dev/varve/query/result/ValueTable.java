package dev.varve.query.result;

import dev.varve.keys.KeyView;
import dev.varve.query.Column;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Result;
import dev.varve.query.Values;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Ints;
import dev.varve.query.state.VertexSet;
import dev.varve.query.table.PagedValues;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a run by rank, with a copy of the ranking, so that no run has to stay open. */
public final class ValueTable {
  final KeyView keys;
  final Values.Meaning meaning;
  final Column column;

  /** The id of each rank. */
  final RankedIds ids;

  private final VertexSet vertices;
  private final long[] members;
  private final Columns columns;

  /** For the rank that stands for a group, the least id in the group plus one. */
  private volatile @Nullable Ints eldest;

  private volatile @Nullable Ints ranks;
  private volatile @Nullable Ints sizes;
  private volatile @Nullable Listing listing;

  /** Takes the ids and the columns over. */
  public ValueTable(
      Values.Meaning meaning,
      Column column,
      KeyView keys,
      RankedIds ids,
      VertexSet vertices,
      Columns columns) {
    this.keys = keys;
    this.ids = ids;
    this.vertices = vertices;
    members = vertices.isRange() ? new long[0] : vertices.bits();
    this.columns = columns;
    this.meaning = meaning;
    this.column = column;
  }

  /**
   * Returns what a table of that many vertices may take beside its values: ids, ranks, and for
   * labels their sizes and keys.
   */
  public static long lookupBytes(Values.Meaning meaning, int bound) {
    return (meaning == Values.Meaning.LABELS || meaning == Values.Meaning.GROUPS ? 4L : 2L)
        * Integer.BYTES
        * bound;
  }

  /** Comes after each read. */
  void unmap() {
    columns.unmap();
  }

  void close() {
    columns.close();
    ids.release();
  }

  Result.Kind kind() {
    return switch (meaning) {
      case LABELS, GROUPS -> Result.Kind.KEY;
      case HOPS, REACHED -> Result.Kind.INTEGER;
      case NUMBERS ->
          column instanceof IntColumn || column instanceof LongColumn
              ? Result.Kind.INTEGER
              : Result.Kind.REAL;
    };
  }

  boolean isPaged() {
    return columns.isPaged();
  }

  /** Returns the rank of an id that is a vertex. */
  int rank(int id) {
    if (!columns.isPaged()) {
      return ranks().get(id);
    }
    int[] found = {-1};
    forRanks(rank -> found[0] = ids.get(rank) == id ? rank : found[0]);
    return found[0];
  }

  double value(int rank) {
    return switch (meaning) {
      case NUMBERS -> column.number(rank);
      case HOPS, REACHED -> label(rank) < 0 ? Double.POSITIVE_INFINITY : label(rank);
      case LABELS, GROUPS -> sizes().get(label(rank));
    };
  }

  /** Returns the entry of a column of ints. */
  int label(int rank) {
    return ((IntColumn) column).get(rank);
  }

  /** Returns the id whose key is the label of a rank. */
  int labelId(int rank) {
    return meaning == Values.Meaning.GROUPS ? eldest().get(label(rank)) - 1 : ids.get(label(rank));
  }

  Result.Entry entry(int rank) {
    return new Result.Entry(
        keys.key(ids.get(rank)),
        value(rank),
        kind() == Result.Kind.KEY ? keys.key(labelId(rank)) : null);
  }

  /** Visits the ranks that the result lists, in their own order. */
  void forRanks(IntConsumer action) {
    forRanks(action, false);
  }

  /** Does the same, or visits those of all vertices. */
  void forRanks(IntConsumer action, boolean all) {
    vertices.forEach(
        new IntConsumer() {
          private int counted;

          @Override
          public void accept(int rank) {
            if (all || isListed(rank)) {
              action.accept(rank);
            }
            if (rank - counted >= Ranges.BLOCK) {
              columns.visited(rank - counted);
              counted = rank;
            }
          }
        });
  }

  /** Like {@link #forRanks}, but in the order in which they were named if that costs no I/O. */
  void forRanksById(IntConsumer action) {
    if (columns.isPaged()) {
      forRanks(action);
      return;
    }
    Ints ranks = ranks();
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      if (isListed(ranks.get(id))) {
        action.accept(ranks.get(id));
      }
    }
  }

  /** Returns a number for each vertex, by id. */
  PagedValues byId(IntToDoubleFunction ofRank) {
    if (columns.isPaged()) {
      PagedValues values = new PagedValues();
      forRanks(rank -> values.set(ids.get(rank), ofRank.applyAsDouble(rank)), true);
      return values;
    }
    Ints ranks = ranks();
    return PagedValues.of(
        keys.mark().ids(), id -> !keys.isRetired(id), id -> ofRank.applyAsDouble(ranks.get(id)));
  }

  /** Returns some of the ranks of {@link #forRanksById}, at once if that skips nothing. */
  IntStream ranks(int from, int count) {
    int end = (int) Math.min(vertices.size(), (long) from + count);
    if (meaning != Values.Meaning.REACHED && keys.vertexCount() == keys.mark().ids()) {
      return IntStream.range(from, end)
          .map(place -> columns.isPaged() ? place : ranks().get(place));
    }
    return listing().ranks(from, count);
  }

  int size() {
    return meaning == Values.Meaning.REACHED ? listing().size() : vertices.size();
  }

  private Listing listing() {
    Listing known = listing;
    return known != null ? known : list();
  }

  private synchronized Listing list() {
    Listing known = listing;
    if (known == null) {
      known =
          columns.isPaged()
              ? new Listing(ids.bound(), this::listedRank)
              : new Listing(
                  keys.mark().ids(), id -> keys.isRetired(id) ? -1 : listedRank(ranks().get(id)));
      listing = known;
    }
    return known;
  }

  private int listedRank(int rank) {
    if (rank % Ranges.BLOCK == 0) {
      columns.visited(Ranges.BLOCK);
    }
    return (vertices.isRange() || VertexSet.contains(members, rank)) && isListed(rank) ? rank : -1;
  }

  boolean isListed(int rank) {
    return meaning != Values.Meaning.REACHED || label(rank) >= 0;
  }

  private Ints ranks() {
    Ints known = ranks;
    return known != null ? known : invert();
  }

  private synchronized Ints invert() {
    Ints known = ranks;
    if (known == null) {
      known = columns.ints(keys.mark().ids());
      for (int rank = 0; rank < ids.bound(); rank++) {
        known.set(ids.get(rank), rank);
      }
      ranks = known;
    }
    return known;
  }

  private Ints sizes() {
    Ints known = sizes;
    return known != null ? known : count();
  }

  private synchronized Ints count() {
    Ints known = sizes;
    if (known == null) {
      Ints counts = columns.ints(ids.bound());
      forRanks(rank -> counts.set(label(rank), counts.get(label(rank)) + 1));
      known = counts;
      sizes = known;
    }
    return known;
  }

  private Ints eldest() {
    Ints known = eldest;
    return known != null ? known : findEldest();
  }

  private synchronized Ints findEldest() {
    Ints known = eldest;
    if (known == null) {
      Ints least = columns.ints(ids.bound());
      forRanks(
          rank -> {
            int before = least.get(label(rank));
            if (before == 0 || ids.get(rank) < before) {
              least.set(label(rank), ids.get(rank) + 1);
            }
          });
      known = least;
      eldest = known;
    }
    return known;
  }
}
