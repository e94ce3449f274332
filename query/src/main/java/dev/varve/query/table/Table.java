package dev.varve.query.table;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one version.
 *
 * @param values for labels, the id of each vertex's label
 * @param sizes for labels, how many vertices have each
 * @param scale what each value is multiplied by
 * @param listsInfinite whether a vertex at an infinite distance is among the entries
 * @param selection null unless only some vertices have values
 * @param keysAlive keeps the keys readable, and is the same for all versions of one epoch
 */
@SuppressWarnings("exports")
public record Table(
    Result.Kind kind,
    PagedValues values,
    PagedValues sizes,
    double scale,
    boolean listsInfinite,
    @Nullable Selection selection,
    KeyView keys,
    RefCount keysAlive,
    Summary summary) {
  /**
   * The ids that have values, in the order in which they are listed, and the value of all others.
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Selection(int[] ids, double others) {}

  public long version() {
    return summary.version();
  }

  /** Returns about how much memory this has that {@code other} does not share. */
  public long bytesBeyond(Table other) {
    return values.bytesBeyond(other.values) + sizes.bytesBeyond(other.sizes);
  }

  boolean lists(int id) {
    return values.has(id) && (listsInfinite || values.get(id) != Double.POSITIVE_INFINITY);
  }

  IntStream listed() {
    return selection != null
        ? IntStream.of(selection.ids)
        : IntStream.range(0, values.bound()).filter(this::lists);
  }

  double value(int id) {
    if (selection != null && !values.has(id)) {
      return selection.others;
    }
    return kind == Result.Kind.KEY ? sizes.get(label(id)) : values.get(id) * scale;
  }

  int label(int id) {
    return (int) values.get(id);
  }

  Result.Entry entry(int id) {
    return new Result.Entry(
        keys.key(id), value(id), kind == Result.Kind.KEY ? keys.key(label(id)) : null);
  }

  /** Returns the id of a vertex, or -1. */
  int id(Key vertex) {
    int id = keys.id(vertex);
    return id >= 0 && (selection != null || values.has(id)) ? id : -1;
  }
}
