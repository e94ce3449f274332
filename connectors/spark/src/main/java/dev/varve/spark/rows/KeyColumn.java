package dev.varve.spark.rows;

import org.apache.spark.sql.types.DataType;

/** A column of keys, which is filled with {@link VertexCodes}. */
abstract sealed class KeyColumn extends HeapColumn permits IntegerColumn, TextColumn {
  final long[] labels = new long[SliceRows.BATCH];

  KeyColumn(DataType type) {
    super(type);
  }

  /** Copies the keys of the first {@code rows} labels out of the part, for Spark to get. */
  abstract void resolve(int rows);
}
