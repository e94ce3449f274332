package dev.varve.formats.read.binary;

import static dev.hardwood.metadata.PhysicalType.BOOLEAN;
import static dev.hardwood.metadata.PhysicalType.DOUBLE;
import static dev.hardwood.metadata.PhysicalType.FLOAT;
import static dev.hardwood.metadata.PhysicalType.INT32;
import static dev.hardwood.metadata.PhysicalType.INT64;
import static dev.hardwood.metadata.PhysicalType.INT96;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import dev.varve.core.internal.Times;
import dev.varve.formats.read.plain.Block;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One column of a Parquet table, with a batch of its values. It may be a field of a struct, or
 * stand in the file's path.
 */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  private final List<String> path;

  /** Null for a list, and for a column in the path. */
  private final SchemaNode.@Nullable PrimitiveNode node;

  private final @Nullable String constant;
  private final @Nullable LogicalType type;

  /** Whether the values are just the integers, or just the text, that they are stored as. */
  private final boolean isInteger;

  private final boolean isText;

  private @Nullable ColumnReader reader;
  private Validity validity = Validity.NO_NULLS;
  private long[] longs = {};
  private double[] doubles = {};
  private byte[] bytes = {};
  private int[] offsets = {};

  ParquetColumn(
      List<String> path, SchemaNode.@Nullable PrimitiveNode node, @Nullable String constant) {
    this.path = path;
    this.node = node;
    this.constant = constant;
    type = node == null ? null : node.logicalType();
    isInteger =
        (is(INT32) || is(INT64))
            && (type == null
                || (type instanceof LogicalType.IntType integer && integer.isSigned()));
    isText = type instanceof LogicalType.StringType;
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
              node instanceof SchemaNode.PrimitiveNode column && column.maxRepetitionLevel() == 0
                  ? column
                  : null,
              null));
    }
  }

  /** Returns its name, after those of the structs that it is in. */
  String name() {
    return String.join(".", path);
  }

  String leaf() {
    return path.getLast();
  }

  boolean isInPath() {
    return constant != null;
  }

  private boolean is(PhysicalType physical) {
    return node != null && node.type() == physical;
  }

  /** Starts on the first batch of some columns. The caller closes what this returns. */
  static ColumnReaders open(ParquetFileReader file, List<ParquetColumn> columns, int rowsAtOnce) {
    List<ParquetColumn> stored = columns.stream().filter(column -> column.node != null).toList();
    // The library would take a dot in a name for a step into a struct.
    boolean whole =
        stored.isEmpty()
            || stored.stream()
                .flatMap(column -> column.path.stream())
                .anyMatch(step -> step.contains("."));
    ColumnReaders readers =
        file.buildColumnReaders(
                whole
                    ? ColumnProjection.all()
                    : ColumnProjection.columns(
                        stored.stream().map(ParquetColumn::name).toArray(String[]::new)))
            .batchSize(rowsAtOnce)
            .build();
    stored.forEach(
        column ->
            column.reader =
                whole
                    ? readers.getColumnReader(Objects.requireNonNull(column.node).columnIndex())
                    : readers.getColumnReader(column.name()));
    return readers;
  }

  /**
   * Moves to the next batch and returns its size. A column that is not stored has any number of
   * rows.
   */
  int load() {
    if (reader == null || node == null) {
      return Integer.MAX_VALUE;
    } else if (!reader.nextBatch()) {
      return 0;
    }
    ColumnReader batch = reader;
    int count = batch.getRecordCount();
    validity = batch.getLeafValidity();
    switch (node.type()) {
      case INT64 -> longs = batch.getLongs();
      case INT32 -> longs = Arrays.stream(batch.getInts(), 0, count).asLongStream().toArray();
      case BOOLEAN ->
          longs =
              IntStream.range(0, count).mapToLong(i -> batch.getBooleans()[i] ? 1 : 0).toArray();
      case DOUBLE -> doubles = batch.getDoubles();
      case FLOAT ->
          doubles = IntStream.range(0, count).mapToDouble(i -> batch.getFloats()[i]).toArray();
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 -> {
        bytes = batch.getBinaryValues();
        offsets = batch.getBinaryOffsets();
      }
    }
    return count;
  }

  /** Adds a value to a row, as the text that it means. */
  void addTo(Fields cells, int row) {
    if (node == null) {
      cells.add(
          constant == null ? "" : constant,
          constant == null ? Fields.NESTED : constant.isEmpty() ? Fields.NULL : Fields.TYPED);
    } else if (validity.isNull(row)) {
      cells.add("", Fields.NULL);
    } else if (isText) {
      cells.add(bytes, offsets[row], offsets[row + 1], Fields.TYPED);
    } else if (is(DOUBLE) || is(FLOAT)) {
      cells.add(Double.toString(doubles[row]), Fields.FLOAT);
    } else {
      cells.add(text(row), Fields.TYPED);
    }
  }

  private String text(int row) {
    return switch (type) {
      case LogicalType.IntType integer when !integer.isSigned() ->
          Long.toUnsignedString(is(INT32) ? longs[row] & 0xffffffffL : longs[row]);
      case LogicalType.DecimalType decimal ->
          new BigDecimal(
                  longs.length > 0
                      ? BigInteger.valueOf(longs[row])
                      : new BigInteger(binary(row).array()),
                  decimal.scale())
              .stripTrailingZeros()
              .toPlainString();
      case LogicalType.DateType _ -> LocalDate.ofEpochDay(longs[row]).toString();
      case LogicalType.TimeType time ->
          LocalTime.MIDNIGHT.plus(longs[row], unit(time.unit()).toChronoUnit()).toString();
      case LogicalType.TimestampType stamp ->
          Instant.EPOCH
              .plus(longs[row], unit(stamp.unit()).toChronoUnit())
              .toString()
              .replace("Z", stamp.isAdjustedToUTC() ? "Z" : "");
      case LogicalType.UuidType _ ->
          new UUID(binary(row).getLong(0), binary(row).getLong(Long.BYTES)).toString();
      case LogicalType.Float16Type _ ->
          Float.toString(
              Float.float16ToFloat(binary(row).order(ByteOrder.LITTLE_ENDIAN).getShort()));
      case null, default ->
          is(BOOLEAN)
              ? Boolean.toString(longs[row] != 0)
              : longs.length > 0
                  ? Long.toString(longs[row])
                  : is(INT96) ? Times.instant(int96(row)).toString() : spell(binary(row).array());
    };
  }

  private ByteBuffer binary(int row) {
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, offsets[row], offsets[row + 1]));
  }

  /** Spark's old timestamps are the nanoseconds of a day, and its Julian number. */
  private long int96(int row) {
    ByteBuffer value = binary(row).order(ByteOrder.LITTLE_ENDIAN);
    return value.getLong() / 1000 + TimeUnit.DAYS.toMicros(value.getInt() - JULIAN_DAY_OF_EPOCH);
  }

  private static TimeUnit unit(LogicalType.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> TimeUnit.MILLISECONDS;
      case MICROS -> TimeUnit.MICROSECONDS;
      case NANOS -> TimeUnit.NANOSECONDS;
    };
  }

  /** Bytes that are text stay so, and others are 0x and their hexadecimal digits. */
  private static String spell(byte[] bytes) {
    boolean text =
        Utf8.isValid(bytes, 0, bytes.length)
            && IntStream.range(0, bytes.length).noneMatch(i -> bytes[i] >= 0 && bytes[i] < ' ');
    return text ? new String(bytes, UTF_8) : "0x" + HexFormat.of().formatHex(bytes);
  }

  /** Returns what reads some rows of this batch for the fast path, on one thread. */
  Plain plain(int from, int to) {
    return new Plain(from, to);
  }

  /**
   * Each method gives what {@link #addTo} would mean, and the usual types need no text for that.
   */
  final class Plain {
    private final Fields cell = new Fields();
    private final boolean isValidText;

    private Plain(int from, int to) {
      // A character must not reach from one value into the next.
      isValidText =
          isText
              && Utf8.isValid(bytes, offsets[from], offsets[to])
              && IntStream.range(from, to)
                  .allMatch(
                      row -> offsets[row] == offsets[to] || bytes[offsets[row]] >= (byte) 0xc0);
    }

    boolean key(int end, int row, Block block) {
      return validity.isNotNull(row)
          && (isInteger
              ? block.key(end, longs[row])
              : isText
                  ? isValidText && block.key(end, bytes, offsets[row], offsets[row + 1])
                  : spelled(row).mark(0) == Fields.TYPED
                      && block.key(end, cell.bytes(), 0, cell.to(0)));
    }

    double weight(int row, Weights weights) {
      return validity.isNull(row)
          ? Double.NaN
          : doubles.length > 0
              ? doubles[row]
              : isInteger
                  ? (double) longs[row]
                  : weights.plain(spelled(row).bytes(), 0, cell.to(0));
    }

    long time(int row, TimeReader times, ZoneId zone) {
      if (validity.isNull(row)) {
        return Times.NONE;
      } else if (type instanceof LogicalType.TimestampType stamp && longs[row] >= 0) {
        long micros = unit(stamp.unit()).toMicros(longs[row]);
        return micros >= Times.END
            ? Times.NONE
            : stamp.isAdjustedToUTC() ? micros : TimeReader.inZone(micros, zone);
      }
      return isInteger ? times.plain(longs[row]) : times.plain(spelled(row).bytes(), 0, cell.to(0));
    }

    @Nullable String kind(int row, Block block) {
      return isText && validity.isNotNull(row)
          ? block.kind(bytes, offsets[row], offsets[row + 1])
          : spelled(row).mark(0) == Fields.NESTED ? null : block.kind(cell.bytes(), 0, cell.to(0));
    }

    boolean adds(int row) {
      return spelled(row).is(0, '+');
    }

    private Fields spelled(int row) {
      cell.clear(cell.bytes());
      addTo(cell, row);
      return cell;
    }
  }
}
