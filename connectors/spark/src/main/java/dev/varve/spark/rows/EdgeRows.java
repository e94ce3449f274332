package dev.varve.spark.rows;

import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.spark.Content;
import dev.varve.spark.KeyFilter;
import dev.varve.spark.OpenPart;
import dev.varve.spark.Query;
import dev.varve.spark.SharedParts;
import dev.varve.spark.Slice;
import dev.varve.spark.StorePart;
import java.util.Arrays;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * The edges of a slice, list by list in the order of ids, which no merge changes. A list is read
 * only if a column or a cut needs it.
 */
public final class EdgeRows implements SliceRows {
  private final Slice slice;
  private final RunStack stack;
  private final ChosenIds ids;
  private final VertexCodes labels;
  private final SortedList list;
  private final KeyColumn sources;
  private final KeyColumn targets;
  private final WeightColumn weights = new WeightColumn();
  private final boolean wantsSources;
  private final boolean wantsTargets;
  private final boolean pairs;
  private final boolean filtered;
  private final boolean readsEveryList;

  private long source;

  /** The rows that the current vertex still gives, if its list is not read. */
  private int unread;

  public EdgeRows(Query query, Slice slice, SharedParts parts) {
    this.slice = slice;
    StorePart pinned = query.graph().parts().get(slice.part());
    OpenPart part = parts.borrow(pinned);
    stack = part.layers.stack();
    KeyFilter filter = query.keyFilter();
    ids = new ChosenIds(part.keys, filter, slice);
    wantsSources = query.wants(Content.SOURCE);
    wantsTargets = query.wants(Content.TARGET);
    boolean wantsWeights = query.wants(Content.WEIGHT);
    pairs = query.content() == Content.PAIRS;
    filtered = !filter.isEmpty();
    readsEveryList = wantsTargets || wantsWeights || pairs || part.layers.isChanged();
    long lookups = readsEveryList && !filtered ? stack.edges() : 0;
    labels = new VertexCodes(part, query.graph().integerKeys(), lookups);
    list = new SortedList(part.layers, labels, slice, wantsWeights);

    sources = labels.newColumn();
    targets = labels.newColumn();
  }

  @Override
  public ColumnVector column(String name) {
    return switch (name) {
      case Content.SOURCE -> sources;
      case Content.TARGET -> targets;
      case Content.WEIGHT -> weights;
      default -> throw new IllegalArgumentException("edges have no column " + name);
    };
  }

  @Override
  public int next() {
    int rows = 0;
    while (rows < BATCH) {
      if (list.hasMore()) {
        rows = readList(rows);
      } else if (unread > 0) {
        int end = rows + Math.min(unread, BATCH - rows);
        Arrays.fill(sources.labels, rows, end, source);
        unread -= end - rows;
        rows = end;
      } else if (!nextVertex()) {
        break;
      }
    }
    if (wantsSources) {
      sources.resolve(rows);
    }
    if (wantsTargets) {
      targets.resolve(rows);
    }
    return rows;
  }

  private boolean nextVertex() {
    int id = ids.next();
    if (id < 0) {
      return false;
    }
    int rank = stack.ranking().rank(id);
    source = labels.ofId(id);
    if (readsEveryList || !slice.holdsAllOf(id)) {
      list.open(id, rank);
    } else {
      unread = stack.degree(Direction.OUT, rank);
    }
    return true;
  }

  /** Appends rows from {@code from} on, and returns where they end. */
  private int readList(int from) {
    int end = list.read(targets.labels, weights.values, from);

    if (pairs) {
      return filtered ? keepAscending(from, end) : keepHalf(from, end);
    }
    Arrays.fill(sources.labels, from, end, source);
    return end;
  }

  /** The filter has chosen sources, so an edge must come from the list of its smaller end. */
  private int keepAscending(int from, int end) {
    int kept = from;
    for (int row = from; row < end; row++) {
      long target = move(row, kept);
      kept += labels.precedes(target, source) ? 0 : 1;
    }
    Arrays.fill(sources.labels, from, kept, source);
    return kept;
  }

  /**
   * An edge is in the lists of both ends, and a hash decides which gives it. If it were always the
   * smaller end, slices with small keys would have most of the rows.
   */
  private int keepHalf(int from, int end) {
    int kept = from;
    for (int row = from; row < end; row++) {
      long target = move(row, kept);
      int heads = (int) (VertexCodes.hash(source + target) >>> 63);
      kept += target == source ? 1 : heads ^ (source < target ? 1 : 0);
    }
    labels.orient(source, sources.labels, targets.labels, from, kept);
    return kept;
  }

  /** Moves a row down, and returns its target. */
  private long move(int row, int to) {
    long target = targets.labels[row];
    targets.labels[to] = target;
    weights.values[to] = weights.values[row];
    return target;
  }
}
