package dev.varve.spark.rows;

import org.apache.spark.sql.types.DataTypes;

/** Integer keys, which are their own labels. */
final class IntegerColumn extends KeyColumn {
  IntegerColumn() {
    super(DataTypes.LongType);
  }

  @Override
  void resolve(int rows) {}

  @Override
  public long getLong(int row) {
    return labels[row];
  }
}
