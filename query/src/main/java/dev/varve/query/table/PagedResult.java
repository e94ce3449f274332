package dev.varve.query.table;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one version.
 *
 * @param values for labels, the id of each vertex's label
 * @param sizes for labels, how many vertices have each
 * @param scale what each value is multiplied by
 * @param bounds the values that are among the entries
 * @param selection null unless only some vertices have values
 * @param keysAlive keeps the keys readable, and is the same for all versions of one epoch
 */
@SuppressWarnings("exports")
public record PagedResult(
    Result.Kind kind,
    PagedValues values,
    PagedValues sizes,
    double scale,
    Bounds bounds,
    @Nullable Selection selection,
    KeyView keys,
    RefCount keysAlive,
    Summary summary)
    implements Entries {
  /**
   * The ids that have values, in the order in which they are listed, and the value of all others.
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Selection(int[] ids, double others) {}

  public long version() {
    return summary.version();
  }

  /** Returns about how much memory this has that {@code other} does not share. */
  public long bytesBeyond(PagedResult other) {
    return values.bytesBeyond(other.values) + sizes.bytesBeyond(other.sizes);
  }

  @Override
  public int size() {
    return (int) listed().count();
  }

  @Override
  public int id(int id) {
    return id;
  }

  @Override
  public boolean lists(int id) {
    return values.has(id) && (bounds.passesAll() || bounds.passes(value(id)));
  }

  @Override
  public void forEach(boolean inOrder, IntConsumer action) {
    listed().forEach(action);
  }

  @Override
  public IntStream places(int from, int count) {
    return listed().skip(from).limit(count);
  }

  private IntStream listed() {
    return (selection != null ? IntStream.of(selection.ids) : values.ids()).filter(this::lists);
  }

  @Override
  public double value(int id) {
    if (selection != null && !values.has(id)) {
      return selection.others;
    }
    return kind == Result.Kind.KEY ? sizes.get(labelId(id)) : values.get(id) * scale;
  }

  @Override
  public int labelId(int id) {
    return (int) values.get(id);
  }

  @Override
  public int place(Key vertex) {
    int id = keys.id(vertex);
    return id >= 0 && (selection != null || values.has(id)) ? id : -1;
  }
}
