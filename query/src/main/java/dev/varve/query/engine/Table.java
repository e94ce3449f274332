package dev.varve.query.engine;

import dev.varve.chunkstore.Ranking;
import dev.varve.keys.KeyView;
import dev.varve.query.Column;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Result;
import dev.varve.query.Values;
import dev.varve.query.state.Ints;
import dev.varve.query.state.Space;
import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a run by rank, with a copy of the ranking, so that no run has to stay open. */
final class Table {
  final KeyView keys;
  final Values.Meaning meaning;
  final Column column;

  /** The id of each rank. */
  final Ints ids;

  private final VertexSet vertices;
  private final Space space;

  /** For the rank that stands for a group, the largest int less the least id in the group. */
  private final @Nullable Ints eldest;

  private volatile @Nullable Ints ranks;
  private volatile @Nullable Ints sizes;

  private Table(Values values, Numbering numbering, VertexSet vertices, Space space) {
    this.vertices = vertices;
    this.space = space;
    keys = numbering.keys();
    meaning = values.meaning();
    column = values.column();
    ids = space.ints(numbering.bound());
    eldest = meaning == Values.Meaning.GROUPS ? space.ints(numbering.bound()) : null;
  }

  static Table of(
      Values values, Numbering numbering, VertexSet vertices, VertexMaps maps, Layers layers) {
    Table table = new Table(values, numbering, vertices, maps.space());
    Ranking ranking = numbering.ranking();
    Ints ids = table.ids;
    maps.forEntries(
        numbering.bound(),
        layers,
        (lane, from, to) -> {
          for (int rank = from; rank < to; rank++) {
            ids.set(rank, ranking.id(rank));
          }
          maps.space().visited(to - from);
        });

    Ints eldest = table.eldest;
    if (eldest != null) {
      IntColumn groups = (IntColumn) values.column();
      maps.visit(vertices, v -> raise(eldest, groups.get(v), Integer.MAX_VALUE - ids.get(v)));
    }
    return table;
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
    return space.isPaged();
  }

  /** Returns the rank of an id that is a vertex. */
  int rank(int id) {
    if (!space.isPaged()) {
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
    return eldest == null ? ids.get(label(rank)) : Integer.MAX_VALUE - eldest.get(label(rank));
  }

  Result.Entry entry(int rank) {
    return new Result.Entry(
        keys.key(ids.get(rank)),
        value(rank),
        kind() == Result.Kind.KEY ? keys.key(labelId(rank)) : null);
  }

  /** Visits the ranks that the result lists, in their own order. */
  void forRanks(IntConsumer action) {
    vertices.forEach(
        new IntConsumer() {
          private int counted;

          @Override
          public void accept(int rank) {
            if (isListed(rank)) {
              action.accept(rank);
            }
            if (rank - counted >= Pieces.CAPACITY) {
              space.visited(rank - counted);
              counted = rank;
            }
          }
        });
  }

  /** Like {@link #forRanks}, but in the order in which they were named if that costs no I/O. */
  void forRanksById(IntConsumer action) {
    if (space.isPaged()) {
      forRanks(action);
      return;
    }
    Ints ranks = ranks();
    for (int id = 0; id < keys.mark().ids(); id++) {
      if (!keys.isRetired(id) && isListed(ranks.get(id))) {
        action.accept(ranks.get(id));
      }
    }
  }

  /** Returns some of the ranks of {@link #forRanksById}, at once if that skips nothing. */
  IntStream ranks(int from, int count) {
    int end = (int) Math.min(vertices.size(), (long) from + count);
    if (meaning != Values.Meaning.REACHED && keys.mark().retired() == 0) {
      return IntStream.range(from, end).map(place -> space.isPaged() ? place : ranks().get(place));
    }
    IntStream.Builder page = IntStream.builder();
    int[] place = {0};
    forRanksById(
        rank -> {
          if (place[0] >= from && place[0] < end) {
            page.add(rank);
          }
          place[0]++;
        });
    return page.build();
  }

  int size() {
    if (meaning != Values.Meaning.REACHED) {
      return vertices.size();
    }
    int[] size = {0};
    forRanks(rank -> size[0]++);
    return size[0];
  }

  private boolean isListed(int rank) {
    return meaning != Values.Meaning.REACHED || label(rank) >= 0;
  }

  private Ints ranks() {
    Ints known = ranks;
    return known != null ? known : invert();
  }

  private synchronized Ints invert() {
    Ints known = ranks;
    if (known == null) {
      known = space.extraInts(keys.mark().ids());
      for (int rank = 0; rank < ids.length(); rank++) {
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
      Ints counts = space.extraInts(ids.length());
      forRanks(rank -> counts.set(label(rank), counts.get(label(rank)) + 1));
      known = counts;
      sizes = known;
    }
    return known;
  }

  private static void raise(Ints column, int index, int value) {
    int seen = column.get(index);
    while (seen < value && !column.compareAndSet(index, seen, value)) {
      seen = column.get(index);
    }
  }
}
