package dev.varve.spark.rows;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.spark.Content;
import dev.varve.spark.OpenShard;
import dev.varve.spark.Query;
import dev.varve.spark.Shard;
import dev.varve.spark.SharedShards;
import dev.varve.spark.Slice;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.vectorized.ColumnVector;

/** The vertices of a slice. One that several shards have belongs to the first of them. */
public final class VertexRows implements Rows {
  private final KeyView keys;
  private final List<KeyView> earlier = new ArrayList<>();
  private final ChosenIds ids;
  private final Labels labels;
  private final KeyColumn column;
  private final boolean wanted;

  public VertexRows(Query query, Slice slice, SharedShards shards) {
    List<Shard> all = query.graph().shards();
    all.subList(0, slice.shard()).forEach(each -> earlier.add(shards.borrow(each).keys));
    OpenShard shard = shards.borrow(all.get(slice.shard()));
    keys = shard.keys;
    ids = new ChosenIds(keys, query.keyFilter(), slice);
    labels = new Labels(shard, query.graph().integerKeys(), 0);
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
      if (earlier.isEmpty() || !isInEarlierShard(keys.key(id))) {
        column.labels[rows++] = labels.ofId(id);
      }
    }
    if (wanted) {
      column.resolve(rows);
    }
    return rows;
  }

  private boolean isInEarlierShard(Key key) {
    for (KeyView other : earlier) {
      if (other.id(key) >= 0) {
        return true;
      }
    }
    return false;
  }
}
