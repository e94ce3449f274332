package dev.varve.formats.read.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.StructAccessor;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import dev.varve.core.Limits;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.RowKinds;
import dev.varve.formats.read.rows.RowTimes;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One column of a Parquet table, as keys or as weights. It may be a field of a struct, or stand in
 * the file's path.
 */
final class ParquetColumn {
  private enum Kind {
    INT,
    UNSIGNED_INT,
    LONG,
    UNSIGNED_LONG,
    FLOAT,
    DOUBLE,
    TEXT,
    BYTES,
    FIXED_BYTES,
    INT96,
    OTHER,
    LIST,
    CONSTANT
  }

  private final List<String> path;
  private final String leaf;
  private final Kind kind;
  private final String constant;

  /** The names of the kinds that are numbers. */
  private final Map<Long, String> codes = new HashMap<>();

  /** Its type, if it is a timestamp other than INT96. */
  private final LogicalType.@Nullable TimestampType timestamp;

  private ParquetColumn(List<String> path, Kind kind, String constant, @Nullable LogicalType type) {
    timestamp = type instanceof LogicalType.TimestampType given ? given : null;
    this.path = path;
    this.kind = kind;
    this.constant = constant;
    leaf = path.getLast();
  }

  static ParquetColumn constant(String name, String value) {
    return new ParquetColumn(List.of(name), Kind.CONSTANT, value, null);
  }

  /** Adds a node's column, or those of its fields. */
  static void collect(SchemaNode node, List<String> parents, List<ParquetColumn> into) {
    List<String> path = Stream.concat(parents.stream(), Stream.of(node.name())).toList();
    if (node instanceof SchemaNode.GroupNode group && group.isStruct()) {
      group.children().forEach(child -> collect(child, path, into));
    } else {
      into.add(
          new ParquetColumn(
              path,
              node instanceof SchemaNode.PrimitiveNode column ? kind(column) : Kind.LIST,
              "",
              node instanceof SchemaNode.PrimitiveNode column ? column.logicalType() : null));
    }
  }

  /** Starts at the first row, and decodes no more than it takes to give these columns. */
  static RowReader reader(ParquetFileReader file, List<ParquetColumn> columns) {
    List<ParquetColumn> stored = columns.stream().filter(ParquetColumn::isStored).toList();
    boolean whole = stored.isEmpty() || stored.stream().anyMatch(ParquetColumn::hasDot);
    return file.buildRowReader()
        .projection(
            whole
                ? ColumnProjection.all()
                : ColumnProjection.columns(
                    stored.stream().map(ParquetColumn::name).distinct().toArray(String[]::new)))
        .build();
  }

  private static Kind kind(SchemaNode.PrimitiveNode column) {
    LogicalType logical = column.logicalType();
    boolean unsigned = logical instanceof LogicalType.IntType integer && !integer.isSigned();
    if (logical != null
        && !(logical instanceof LogicalType.IntType || logical instanceof LogicalType.StringType)) {
      return Kind.OTHER;
    }
    return switch (column.type()) {
      case INT32 -> unsigned ? Kind.UNSIGNED_INT : Kind.INT;
      case INT64 -> unsigned ? Kind.UNSIGNED_LONG : Kind.LONG;
      case FLOAT -> Kind.FLOAT;
      case DOUBLE -> Kind.DOUBLE;
      case BYTE_ARRAY -> logical == null ? Kind.BYTES : Kind.TEXT;
      case FIXED_LEN_BYTE_ARRAY -> Kind.FIXED_BYTES;
      case INT96 -> Kind.INT96;
      default -> Kind.OTHER;
    };
  }

  /** Returns its name, after those of the structs that it is in. */
  String name() {
    return String.join(".", path);
  }

  String leaf() {
    return leaf;
  }

  private boolean isStored() {
    return kind != Kind.CONSTANT;
  }

  /** Tells whether the library would take its name for a path. */
  private boolean hasDot() {
    return path.stream().anyMatch(step -> step.contains("."));
  }

  boolean isNumeric() {
    return EnumSet.range(Kind.INT, Kind.DOUBLE).contains(kind);
  }

  boolean isList() {
    return kind == Kind.LIST;
  }

  void key(StructAccessor row, int end, EdgeSink sink) {
    StructAccessor holder = holder(row);
    if (holder == null) {
      throw Fault.ofRow("the " + EdgeSink.name(end) + " is missing");
    }
    switch (kind) {
      case INT -> sink.key(end, holder.getInt(leaf));
      case LONG -> sink.key(end, holder.getLong(leaf));
      case FLOAT -> sink.wholeKey(end, holder.getFloat(leaf));
      case DOUBLE -> sink.wholeKey(end, holder.getDouble(leaf));
      case TEXT -> {
        byte[] text = holder.getBinary(leaf);
        sink.key(end, text, 0, text.length);
      }
      default -> sink.key(end, text(row));
    }
  }

  double number(StructAccessor row, Weights weights) {
    StructAccessor holder = holder(row);
    if (holder != null && (kind == Kind.DOUBLE || kind == Kind.FLOAT)) {
      return kind == Kind.DOUBLE ? holder.getDouble(leaf) : holder.getFloat(leaf);
    }
    return weights.read(text(row));
  }

  boolean isTimestamp() {
    return timestamp != null || kind == Kind.INT96;
  }

  void time(StructAccessor row, boolean ofRemoval, RowTimes times) {
    StructAccessor holder = holder(row);
    if (holder != null && timestamp != null) {
      long micros =
          TimeReader.toMicros(
              holder.getLong(leaf),
              switch (timestamp.unit()) {
                case MILLIS -> TimeUnit.MILLISECONDS;
                case MICROS -> TimeUnit.MICROSECONDS;
                case NANOS -> TimeUnit.NANOSECONDS;
              });
      times.set(timestamp.isAdjustedToUTC() ? micros : times.reader().readLocal(micros));
    } else if (holder != null && kind == Kind.LONG) {
      times.set(times.reader().read(holder.getLong(leaf)));
    } else {
      times.read(text(row), ofRemoval);
    }
  }

  void kind(StructAccessor row, RowKinds kinds) {
    StructAccessor holder = holder(row);
    if (holder != null && kind == Kind.TEXT) {
      byte[] text = holder.getBinary(leaf);
      kinds.read(text, 0, text.length);
    } else if (holder != null && (kind == Kind.INT || kind == Kind.LONG)) {
      long code = kind == Kind.INT ? holder.getInt(leaf) : holder.getLong(leaf);
      kinds.set(
          codes.size() > Limits.MAX_KINDS
              ? text(row)
              : codes.computeIfAbsent(code, String::valueOf));
    } else {
      kinds.set(text(row));
    }
  }

  String text(StructAccessor row) {
    StructAccessor holder = holder(row);
    if (holder == null) {
      return "";
    }
    return switch (kind) {
      case CONSTANT -> constant;
      case INT96 -> holder.getTimestamp(leaf).toString();
      case UNSIGNED_INT -> Integer.toUnsignedString(holder.getInt(leaf));
      case UNSIGNED_LONG -> Long.toUnsignedString(holder.getLong(leaf));
      case BYTES, FIXED_BYTES -> spell(holder.getBinary(leaf));
      default ->
          switch (holder.getValue(leaf)) {
            case BigDecimal decimal -> decimal.stripTrailingZeros().toPlainString();
            case byte[] bytes -> spell(bytes);
            case Object other -> other.toString();
          };
    };
  }

  /** Bytes that are text stay so, and others are 0x and their hexadecimal digits. */
  private static String spell(byte[] bytes) {
    boolean text =
        Utf8.isValid(bytes, 0, bytes.length)
            && IntStream.range(0, bytes.length).noneMatch(i -> bytes[i] >= 0 && bytes[i] < ' ');
    return text ? new String(bytes, UTF_8) : "0x" + HexFormat.of().formatHex(bytes);
  }

  /** Returns the row or struct that has the value, or null if the value is. */
  private @Nullable StructAccessor holder(StructAccessor row) {
    if (kind == Kind.CONSTANT) {
      return constant.isEmpty() ? null : row;
    }
    StructAccessor holder = row;
    for (int step = 0; step < path.size() - 1; step++) {
      if (holder.isNull(path.get(step))) {
        return null;
      }
      holder = holder.getStruct(path.get(step));
    }
    return holder.isNull(leaf) ? null : holder;
  }
}
