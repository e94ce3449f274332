package dev.varve.chunkstore;

import dev.varve.chunkstore.history.Delta;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import java.util.OptionalInt;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a vertex's lists in several layers become one live list. It reads the runs of
 * a stack in place, leaves out what a higher run or a later change removes, and ends with what the
 * changes add. It belongs to one thread.
 */
public final class Cursor {
  /** Looking an edge up takes about as long as reading this many. */
  private static final int EDGES_PER_LOOKUP = 32;

  private final RunStack stack;
  private final Ranking ranking;
  private final Combine rule;
  private final @Nullable Delta changes;

  private final Vertices vertices;

  /** How many vertices were removed after the stack was written. */
  private final int gone;

  /** What the changes say of each neighbour, sorted. */
  private @Nullable Records late;

  private @Nullable Records drained;
  private Direction direction = Direction.OUT;
  private int rank;

  // The run that is being read, its list, and the next place in that or among the late records.
  private int run;
  private long neighbors;
  private @Nullable IntSupplier packed;
  private long weights;
  private int size;
  private int place;
  private boolean losesSome;
  private double weight;

  /** Reads a stack and the changes that came after it, by id. */
  public Cursor(RunStack stack, @Nullable Delta changes, Vertices vertices) {
    this(stack, stack.ranking(), changes, vertices);
  }

  private Cursor(RunStack stack, Ranking ranking, @Nullable Delta changes, Vertices vertices) {
    this.stack = stack;
    this.ranking = ranking;
    this.changes = changes;
    this.vertices = vertices;
    gone = Math.max(0, vertices.retired() - stack.retired());
    rule = stack.shape().combine();
  }

  /** Reads only a stack, by id. */
  public static Cursor byId(RunStack stack) {
    return new Cursor(stack, null, Vertices.NONE);
  }

  /** Reads only a stack, with its ranks in place of ids. */
  public static Cursor byRank(RunStack stack) {
    return new Cursor(stack, Ranking.IDENTITY, null, Vertices.NONE);
  }

  /** Moves to before the first neighbour of a vertex. */
  public Cursor open(Direction direction, int id) {
    this.direction = direction;
    rank = ranking.rank(id);
    run = rank < 0 ? stack.runs().size() : -1;
    place = 0;
    size = 0;
    if (changes != null) {
      Records records = late();
      changes.read(direction, id, records);
      if (vertices.retired() > 0) {
        records.dropIf(vertices.isRetired());
      }
      records.resolve(rule);
    }
    return this;
  }

  /** Returns the next neighbour, or -1. Those of one run come by rising rank. */
  public int next() {
    while (run < stack.runs().size() && (place < size || nextRun())) {
      int other = packed != null ? packed.getAsInt() : Memory.intAt(neighbors, place);
      weight = weights == 0 ? 1 : Memory.doubleAt(weights, place);
      place++;
      int id = ranking.id(other);
      if (!(losesSome && isRemovedAbove(other))
          && (gone == 0 || !vertices.isRetired().test(id))
          && (late == null || !late.contains(id))) {
        return id;
      }
    }
    return late == null ? -1 : nextLate(late);
  }

  /** Returns the weight of the edge to that neighbour. */
  public double weight() {
    return weight;
  }

  /** Returns all neighbours of a vertex, sorted, in a list that the next call reuses. */
  public Records list(Direction direction, int id) {
    Records list = drained != null ? drained : new Records(stack.shape().weighted());
    drained = list;
    return list(direction, id, list);
  }

  /** Does the same in a list of the caller's. */
  public Records list(Direction direction, int id, Records list) {
    list.clear();
    int own = ranking.rank(id);
    for (int i = 0; own >= 0 && i < stack.runs().size(); i++) {
      stack.runs().get(i).read(direction, own, list);
    }
    if (!ranking.isIdentity()) {
      list.translate(0, ranking::id);
    }
    if (stack.runs().size() > 1 || !ranking.isIdentity()) {
      list.resolveToLive();
    }
    if (changes != null) {
      int stored = list.length();
      changes.read(direction, id, list);
      if (list.length() > stored) {
        list.resolveToLive(rule);
      }
    }
    if (gone > 0 || (changes != null && vertices.retired() > 0)) {
      list.dropIf(vertices.isRetired());
    }
    return list;
  }

  /** Counts the neighbours of a vertex, in time for what has changed since the stack. */
  public int degree(Direction direction, int id) {
    OptionalInt known = changes == null ? OptionalInt.empty() : changes.degree(direction, id);
    if (known.isPresent()) {
      return known.getAsInt();
    }
    open(direction, id);
    int degree = rank < 0 ? 0 : stack.degree(direction, rank);

    if ((long) (gone + (late == null ? 0 : late.size())) * EDGES_PER_LOOKUP > degree) {
      return countRest();
    }
    for (int i = 0; i < gone; i++) {
      degree -= Double.isNaN(stored(vertices.retiredAt().applyAsInt(stack.retired() + i))) ? 0 : 1;
    }
    for (int i = 0; late != null && i < late.size(); i++) {
      boolean first = i == 0 || late.neighbor(i - 1) != late.neighbor(i);
      degree +=
          (late.removes(i) ? 0 : 1) - (first && !Double.isNaN(stored(late.neighbor(i))) ? 1 : 0);
    }
    return degree;
  }

  /** Returns the weight of the edge between two vertices, or NaN if there is none. */
  public double weight(int source, int target) {
    int from = ranking.rank(source);
    int to = ranking.rank(target);
    // The higher rank is likely to have the shorter list.
    double found =
        from < 0 || to < 0
            ? Double.NaN
            : from > to
                ? stack.weight(Direction.OUT, from, to)
                : stack.weight(Direction.IN, to, from);
    if (changes != null) {
      Records records = late();
      changes.readEdge(source, target, records);
      for (int i = 0; i < records.size(); i++) {
        found = records.removes(i) ? Double.NaN : combine(found, records.weight(i));
      }
    }
    return found;
  }

  private int countRest() {
    int count = 0;
    while (next() >= 0) {
      count++;
    }
    return count;
  }

  private Records late() {
    Records records = late != null ? late : new Records(stack.shape().weighted());
    late = records;
    records.clear();
    return records;
  }

  /** Moves to the next run that has a list, and tells whether there is one. */
  private boolean nextRun() {
    for (place = 0, size = 0; size == 0 && ++run < stack.runs().size(); ) {
      Lists lists = stack.runs().get(run).added(direction);
      int entry = lists.entry(rank);
      size = entry < 0 ? 0 : lists.degree(entry);
      if (size > 0) {
        neighbors = lists instanceof PlainLists plain ? plain.neighbors(entry) : 0;
        packed = neighbors == 0 ? lists.cursor(entry) : null;
        weights = lists.weighted() ? lists.weights(entry) : 0;
      }
    }
    losesSome = false;
    for (int above = run + 1; above < stack.runs().size(); above++) {
      losesSome |= stack.runs().get(above).removed(direction).entry(rank) >= 0;
    }
    return size > 0;
  }

  private boolean isRemovedAbove(int other) {
    for (int above = run + 1; above < stack.runs().size(); above++) {
      Lists removed = stack.runs().get(above).removed(direction);
      int entry = removed.entry(rank);
      if (entry >= 0 && removed.find(entry, other) >= 0) {
        return true;
      }
    }
    return false;
  }

  private int nextLate(Records records) {
    for (; place < records.size(); place++) {
      if (!records.removes(place)) {
        int neighbor = records.neighbor(place);
        boolean afresh =
            rule == Combine.LAST || (place > 0 && records.neighbor(place - 1) == neighbor);
        weight = combine(afresh ? Double.NaN : stored(neighbor), records.weight(place++));
        return neighbor;
      }
    }
    return -1;
  }

  private double combine(double before, double added) {
    return Double.isNaN(before) ? added : rule.apply(before, added);
  }

  /**
   * Returns the weight that the stack has for the edge to a neighbour of the open vertex, or NaN.
   */
  private double stored(int neighbor) {
    int other = ranking.rank(neighbor);
    return rank < 0 || other < 0 ? Double.NaN : stack.weight(direction, rank, other);
  }
}
