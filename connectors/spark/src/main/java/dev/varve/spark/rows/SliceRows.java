package dev.varve.spark.rows;

import org.apache.spark.sql.vectorized.ColumnVector;

/** The rows of a slice, a batch at a time. */
public sealed interface SliceRows permits EdgeRows, VertexRows, TimedRows {
  /** The most rows in a batch. Three columns of them fit in a core's own cache. */
  int BATCH = 4096;

  /** Returns the column that {@link #next} fills. */
  ColumnVector column(String name);

  /** Fills the columns and returns the number of rows: 0 at the end. */
  int next();
}
