package dev.varve.query.result;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.platform.Once;
import dev.varve.query.Column;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.Values;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Ints;
import dev.varve.query.state.VertexSet;
import dev.varve.query.table.Bounds;
import dev.varve.query.table.Entries;
import dev.varve.query.table.PagedResult;
import dev.varve.query.table.PagedValues;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a run by rank, with a copy of the ranking, so that no run has to stay open. */
@SuppressWarnings("exports")
public final class ValueTable implements Entries {
  final WarmStart.Origin origin;
  final KeyView keys;
  final Values.Meaning meaning;
  final Column column;

  /** The id of each rank. */
  final RankedIds ids;

  private final Bounds bounds;
  private final VertexSet vertices;
  private final long[] members;
  final Columns columns;

  /** For the rank that stands for a group, the least id in the group plus one. */
  private final Supplier<Ints> eldest = new Once<>(this::findEldest);

  private final Supplier<Ints> ranks = new Once<>(this::invert);
  private final Supplier<Ints> sizes = new Once<>(this::count);
  private final Supplier<Listing> listing = new Once<>(this::list);

  /** What {@link #toTable} has made. */
  volatile @Nullable PagedResult byId;

  /** Takes the ids and the columns over. */
  public ValueTable(
      Values.Meaning meaning,
      Column column,
      KeyView keys,
      RankedIds ids,
      VertexSet vertices,
      Columns columns,
      Bounds bounds,
      WarmStart.Origin origin) {
    this.origin = origin;
    this.keys = keys;
    this.ids = ids;
    this.vertices = vertices;
    members = vertices.isRange() ? new long[0] : vertices.bits();
    this.columns = columns;
    this.meaning = meaning;
    this.column = column;
    this.bounds = meaning == Values.Meaning.REACHED ? bounds.reached() : bounds;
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

  @Override
  public KeyView keys() {
    return keys;
  }

  @Override
  public int place(Key vertex) {
    int id = keys.id(vertex);
    return id < 0 ? -1 : rank(id);
  }

  @Override
  public int id(int rank) {
    return ids.get(rank);
  }

  @Override
  public void unmap() {
    columns.unmap();
  }

  void close() {
    columns.close();
    ids.release();
  }

  @Override
  public Result.Kind kind() {
    return switch (meaning) {
      case LABELS, GROUPS -> Result.Kind.KEY;
      case HOPS, REACHED -> Result.Kind.INTEGER;
      case NUMBERS ->
          column instanceof IntColumn || column instanceof LongColumn
              ? Result.Kind.INTEGER
              : Result.Kind.REAL;
    };
  }

  /** Returns the rank of an id that is a vertex. */
  int rank(int id) {
    if (!columns.isPaged()) {
      return ranks.get().get(id);
    }
    int[] found = {-1};
    forRanks(rank -> found[0] = ids.get(rank) == id ? rank : found[0], true);
    return found[0];
  }

  @Override
  public double value(int rank) {
    return switch (meaning) {
      case NUMBERS -> column.number(rank);
      case HOPS, REACHED -> label(rank) < 0 ? Double.POSITIVE_INFINITY : label(rank);
      case LABELS, GROUPS -> sizes.get().get(label(rank));
    };
  }

  /** Returns the entry of a column of ints. */
  int label(int rank) {
    return ((IntColumn) column).get(rank);
  }

  @Override
  public int labelId(int rank) {
    return meaning == Values.Meaning.GROUPS
        ? eldest.get().get(label(rank)) - 1
        : ids.get(label(rank));
  }

  /** Visits the ranks that the result lists, or those of all vertices, in their own order. */
  private void forRanks(IntConsumer action, boolean all) {
    vertices.forEach(
        new IntConsumer() {
          private int counted;

          @Override
          public void accept(int rank) {
            if (all || lists(rank)) {
              action.accept(rank);
            }
            if (rank - counted >= Ranges.BLOCK) {
              columns.visited(rank - counted);
              counted = rank;
            }
          }
        });
  }

  /** The order is that in which they were named, if that costs no I/O. */
  @Override
  public void forEach(boolean inOrder, IntConsumer action) {
    if (!inOrder || columns.isPaged()) {
      forRanks(action, false);
      return;
    }
    Ints ranks = this.ranks.get();
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      if (lists(ranks.get(id))) {
        action.accept(ranks.get(id));
      }
    }
  }

  /** Returns the same values on the heap. */
  PagedResult toTable(Summary summary) {
    boolean labels = kind() == Result.Kind.KEY;
    PagedValues counts = new PagedValues();
    if (labels) {
      forRanks(rank -> counts.set(labelId(rank), value(rank)), true);
    }
    PagedResult made =
        new PagedResult(
            kind(),
            byId(labels ? this::labelId : this::value).freeze(),
            counts.freeze(),
            1,
            bounds,
            null,
            keys,
            origin.store(),
            summary);
    byId = made;
    return made;
  }

  /** Returns a number for each vertex, by id. */
  private PagedValues byId(IntToDoubleFunction ofRank) {
    if (columns.isPaged()) {
      PagedValues values = new PagedValues();
      forRanks(rank -> values.set(ids.get(rank), ofRank.applyAsDouble(rank)), true);
      return values;
    }
    Ints ranks = this.ranks.get();
    long[] vertices = VertexSet.bitmap(keys.mark().ids());
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      vertices[id >>> 6] |= 1L << id;
    }
    return PagedValues.of(vertices, id -> ofRank.applyAsDouble(ranks.get(id)));
  }

  @Override
  public IntStream places(int from, int count) {
    int end = (int) Math.min(vertices.size(), (long) from + count);
    if (bounds.passesAll() && keys.vertexCount() == keys.mark().ids()) {
      return IntStream.range(from, end)
          .map(place -> columns.isPaged() ? place : ranks.get().get(place));
    }
    return listing.get().ranks(from, count);
  }

  @Override
  public int size() {
    return bounds.passesAll() ? vertices.size() : listing.get().size();
  }

  private Listing list() {
    return columns.isPaged()
        ? new Listing(ids.bound(), this::listedRank)
        : new Listing(
            keys.mark().ids(), id -> keys.isRetired(id) ? -1 : listedRank(ranks.get().get(id)));
  }

  private int listedRank(int rank) {
    if (rank % Ranges.BLOCK == 0) {
      columns.visited(Ranges.BLOCK);
    }
    return (vertices.isRange() || VertexSet.contains(members, rank)) && lists(rank) ? rank : -1;
  }

  @Override
  public boolean lists(int rank) {
    return bounds.passesAll() || bounds.passes(value(rank));
  }

  private Ints invert() {
    Ints inverse = columns.ints(keys.mark().ids());
    for (int rank = 0; rank < ids.bound(); rank++) {
      inverse.set(ids.get(rank), rank);
    }
    return inverse;
  }

  private Ints count() {
    Ints counts = columns.ints(ids.bound());
    forRanks(rank -> counts.set(label(rank), counts.get(label(rank)) + 1), false);
    return counts;
  }

  private Ints findEldest() {
    Ints least = columns.ints(ids.bound());
    forRanks(
        rank -> {
          int before = least.get(label(rank));
          if (before == 0 || ids.get(rank) < before) {
            least.set(label(rank), ids.get(rank) + 1);
          }
        },
        false);
    return least;
  }
}
