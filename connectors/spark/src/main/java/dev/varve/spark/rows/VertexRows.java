package dev.varve.spark.rows;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.spark.Content;
import dev.varve.spark.OpenPart;
import dev.varve.spark.Query;
import dev.varve.spark.SharedParts;
import dev.varve.spark.Slice;
import dev.varve.spark.StorePart;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.vectorized.ColumnVector;

/** The vertices of a slice. One that several parts have belongs to the first of them. */
public final class VertexRows implements SliceRows {
  private final KeyView keys;
  private final List<KeyView> earlier = new ArrayList<>();
  private final ChosenIds ids;
  private final VertexCodes labels;
  private final KeyColumn column;
  private final boolean wanted;

  public VertexRows(Query query, Slice slice, SharedParts parts) {
    List<StorePart> all = query.graph().parts();
    all.subList(0, slice.part()).forEach(each -> earlier.add(parts.borrow(each).keys));
    OpenPart part = parts.borrow(all.get(slice.part()));
    keys = part.keys;
    ids = new ChosenIds(keys, query.keyFilter(), slice);
    labels = new VertexCodes(part, query.graph().integerKeys(), 0);
    column = labels.newColumn();
    wanted = query.wants(Content.ID);
  }

  @Override
  public ColumnVector column(String name) {
    return column;
  }

  @Override
  public int next() {
    int rows = 0;
    for (int id; rows < BATCH && (id = ids.next()) >= 0; ) {
      if (earlier.isEmpty() || !isInEarlierPart(keys.key(id))) {
        column.labels[rows++] = labels.ofId(id);
      }
    }
    if (wanted) {
      column.resolve(rows);
    }
    return rows;
  }

  private boolean isInEarlierPart(Key key) {
    for (KeyView other : earlier) {
      if (other.id(key) >= 0) {
        return true;
      }
    }
    return false;
  }
}
