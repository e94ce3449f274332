package dev.varve.spark;

import dev.varve.platform.Resources;
import dev.varve.spark.rows.EdgeRows;
import dev.varve.spark.rows.SliceRows;
import dev.varve.spark.rows.TimedRows;
import dev.varve.spark.rows.VertexRows;
import java.util.Arrays;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * Reads one slice, in a task.
 *
 * <p>Spark may close the reader of a killed task while another thread still uses it, and reading a
 * closed run would crash the executor. So runs are read only under this object's lock, and a batch
 * holds only copies on the heap.
 */
final class SliceReader implements PartitionReader<ColumnarBatch> {
  private final Resources resources;
  private final ColumnarBatch batch;
  private @Nullable SliceRows rows;

  SliceReader(Query query, Slice slice, SharedParts parts) {
    try (Resources held = new Resources()) {
      held.add(parts, SharedParts::close);
      SliceRows opened =
          switch (query.content()) {
            case VERTICES -> new VertexRows(query, slice, parts);
            case ARCS, PAIRS -> new EdgeRows(query, slice, parts);
            case EVENTS -> new TimedRows(query, slice, parts, held);
          };
      batch =
          new ColumnarBatch(
              Arrays.stream(query.columns().fieldNames())
                  .map(opened::column)
                  .toArray(ColumnVector[]::new));
      rows = opened;
      resources = held.transfer();
    }
  }

  @Override
  public synchronized boolean next() {
    if (rows == null) {
      throw new IllegalStateException("the reader is closed");
    }
    batch.setNumRows(rows.next());
    return batch.numRows() > 0;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public synchronized void close() {
    rows = null;
    resources.close();
  }
}
