package dev.varve.spark.rows;

import org.apache.spark.sql.types.DataTypes;

/** The weights of a batch. */
final class WeightColumn extends HeapColumn {
  final double[] values = new double[SliceRows.BATCH];

  WeightColumn() {
    super(DataTypes.DoubleType);
  }

  @Override
  public double getDouble(int row) {
    return values[row];
  }
}
