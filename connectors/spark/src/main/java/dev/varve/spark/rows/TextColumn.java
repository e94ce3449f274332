package dev.varve.spark.rows;

import dev.varve.keys.KeyView;
import java.util.Arrays;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/** Keys as strings. Recent ones are remembered by id, since the same hubs keep coming up. */
public final class TextColumn extends KeyColumn {
  private static final int REMEMBERED = 1 << 16;

  /** Bounds the memory of the remembered keys. */
  private static final int LONGEST_REMEMBERED = 128;

  private final KeyView keys;
  private final UTF8String[] values = new UTF8String[SliceRows.BATCH];
  private final int[] knownIds = new int[REMEMBERED];
  private final UTF8String[] known = new UTF8String[REMEMBERED];

  public TextColumn(KeyView keys) {
    super(DataTypes.StringType);
    this.keys = keys;
    Arrays.fill(knownIds, -1);
  }

  public static UTF8String text(KeyView keys, int id) {
    return keys.isInteger(id)
        ? UTF8String.fromString(Long.toString(keys.integer(id)))
        : UTF8String.fromBytes(keys.utf8(id));
  }

  @Override
  void resolve(int rows) {
    for (int row = 0; row < rows; row++) {
      values[row] =
          row > 0 && labels[row] == labels[row - 1] ? values[row - 1] : find((int) labels[row]);
    }
  }

  @Override
  public UTF8String getUTF8String(int row) {
    return values[row];
  }

  private UTF8String find(int id) {
    int slot = id & (REMEMBERED - 1);
    if (knownIds[slot] == id) {
      return known[slot];
    }
    UTF8String text = text(keys, id);
    if (text.numBytes() <= LONGEST_REMEMBERED) {
      knownIds[slot] = id;
      known[slot] = text;
    }
    return text;
  }
}
