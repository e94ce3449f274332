package dev.varve.formats.read;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.SchemaNode;
import dev.varve.formats.Printable;
import java.math.BigDecimal;

/** One column of a Parquet table, as keys or as weights. */
final class ParquetColumn {
  private enum Kind {
    INT,
    UNSIGNED_INT,
    LONG,
    UNSIGNED_LONG,
    FLOAT,
    DOUBLE,
    BYTES,
    OTHER
  }

  private final String name;
  private final Kind kind;

  ParquetColumn(SchemaNode node) {
    name = node.name();
    if (!(node instanceof SchemaNode.PrimitiveNode column)) {
      throw Fault.ofFile(
          "the column " + Printable.quote(name) + " is nested; pick others with --columns");
    }
    kind = kind(column.type(), column);
  }

  private static Kind kind(PhysicalType type, SchemaNode.PrimitiveNode column) {
    LogicalType logical = column.logicalType();
    boolean unsigned = logical instanceof LogicalType.IntType integer && !integer.isSigned();
    boolean plain =
        logical == null
            || logical instanceof LogicalType.IntType
            || logical instanceof LogicalType.StringType;
    if (!plain) {
      return Kind.OTHER;
    }
    return switch (type) {
      case INT32 -> unsigned ? Kind.UNSIGNED_INT : Kind.INT;
      case INT64 -> unsigned ? Kind.UNSIGNED_LONG : Kind.LONG;
      case FLOAT -> Kind.FLOAT;
      case DOUBLE -> Kind.DOUBLE;
      case BYTE_ARRAY -> Kind.BYTES;
      default -> Kind.OTHER;
    };
  }

  void key(RowReader row, int end, EdgeSink sink) {
    if (row.isNull(name)) {
      throw Fault.ofRow("the " + EdgeSink.name(end) + " is missing");
    }
    switch (kind) {
      case INT -> sink.key(end, row.getInt(name));
      case LONG -> sink.key(end, row.getLong(name));
      case FLOAT -> sink.wholeKey(end, row.getFloat(name));
      case DOUBLE -> sink.wholeKey(end, row.getDouble(name));
      case BYTES -> {
        byte[] text = row.getBinary(name);
        sink.key(end, text, 0, text.length);
      }
      default -> sink.key(end, text(row));
    }
  }

  double number(RowReader row, Weights weights) {
    if (kind == Kind.DOUBLE && !row.isNull(name)) {
      return row.getDouble(name);
    }
    return kind == Kind.FLOAT && !row.isNull(name) ? row.getFloat(name) : weights.read(text(row));
  }

  String text(RowReader row) {
    if (row.isNull(name)) {
      return "";
    }
    return switch (kind) {
      case UNSIGNED_INT -> Integer.toUnsignedString(row.getInt(name));
      case UNSIGNED_LONG -> Long.toUnsignedString(row.getLong(name));
      default ->
          switch (row.getValue(name)) {
            case BigDecimal decimal -> decimal.stripTrailingZeros().toPlainString();
            case byte[] bytes -> Utf8.show(bytes, 0, bytes.length);
            case Object other -> other.toString();
          };
    };
  }
}
