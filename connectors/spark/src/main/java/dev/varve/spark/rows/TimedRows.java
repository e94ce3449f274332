package dev.varve.spark.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.platform.Resources;
import dev.varve.spark.Content;
import dev.varve.spark.OpenPart;
import dev.varve.spark.Query;
import dev.varve.spark.SharedParts;
import dev.varve.spark.Slice;
import java.util.List;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;

/** The events of a slice, in the order in which they apply. */
public final class TimedRows implements SliceRows {
  private static final byte[] ADDS = {'+'};
  private static final byte[] REMOVES = {'-'};

  private final Query query;
  private final EventCursor events;
  private final List<byte[]> kindNames;
  private final VertexCodes labels;
  private final KeyColumn sources;
  private final KeyColumn targets;
  private final OnHeapColumnVector ops = new OnHeapColumnVector(BATCH, DataTypes.StringType);
  private final OnHeapColumnVector times = new OnHeapColumnVector(BATCH, DataTypes.TimestampType);
  private final OnHeapColumnVector kinds = new OnHeapColumnVector(BATCH, DataTypes.StringType);
  private final OnHeapColumnVector weights = new OnHeapColumnVector(BATCH, DataTypes.DoubleType);

  /** Starts a scan, which {@code resources} will end. */
  public TimedRows(Query query, Slice slice, SharedParts parts, Resources resources) {
    this.query = query;
    OpenPart part = parts.borrow(query.graph().parts().get(slice.part()));
    events = resources.add(part.events(slice.from(), slice.to()).scan(), EventScan::close).cursor();
    kindNames = part.layers.state().kinds().stream().map(kind -> kind.getBytes(UTF_8)).toList();
    labels = new VertexCodes(part, query.graph().integerKeys(), 0);
    sources = labels.newColumn();
    targets = labels.newColumn();
  }

  @Override
  public ColumnVector column(String name) {
    return switch (name) {
      case Content.OP -> ops;
      case Content.TIME -> times;
      case Content.EVENT_SOURCE -> sources;
      case Content.EVENT_TARGET -> targets;
      case Content.KIND -> kinds;
      case Content.WEIGHT -> weights;
      default -> throw new IllegalArgumentException("events have no column " + name);
    };
  }

  @Override
  public int next() {
    List.of(ops, kinds, weights).forEach(OnHeapColumnVector::reset);
    int rows = 0;
    while (rows < BATCH && events.next()) {
      put(rows++);
    }
    if (query.wants(Content.EVENT_SOURCE)) {
      sources.resolve(rows);
    }
    if (query.wants(Content.EVENT_TARGET)) {
      targets.resolve(rows);
    }
    return rows;
  }

  private void put(int row) {
    ops.putByteArray(row, events.removes() ? REMOVES : ADDS);
    times.putLong(row, events.time());
    sources.labels[row] = labels.ofId(events.source());
    targets.labels[row] = labels.ofId(events.target());
    if (events.kind() == 0) {
      kinds.putNull(row);
    } else {
      kinds.putByteArray(row, kindNames.get(events.kind() - 1));
    }
    if (events.removes()) {
      weights.putNull(row);
    } else {
      weights.putDouble(row, events.weight());
    }
  }
}
