package dev.varve.formats.read.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.core.internal.Times;
import dev.varve.formats.read.document.GraphParser;
import dev.varve.formats.read.plain.RowBlock;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * One column of a Parquet table, and what its values mean. It may be a field of a struct, or stand
 * in the file's path.
 */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  private enum Meaning {
    INTEGER,
    UNSIGNED,
    REAL,
    TEXT,
    BYTES,
    BOOLEAN,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    INT96,
    UUID,
    HALF,
    LIST,
    IN_PATH
  }

  private final List<String> path;
  private final SchemaElement element;
  private final Meaning meaning;
  private final String constant;
  private final Supplier<ParquetPages> opener;
  private TimeUnit unit = TimeUnit.MICROSECONDS;
  private boolean isUtc = true;

  private @Nullable ParquetPages pages;

  /** The rows of the table that the page has. */
  private long first;

  private long end;

  private ParquetColumn(
      List<String> path,
      SchemaElement element,
      @Nullable Meaning known,
      String constant,
      Supplier<ParquetPages> opener) {
    this.path = path;
    this.element = element;
    this.constant = constant;
    this.opener = opener;
    meaning =
        known != null
            ? known
            : element.getLogicalType() != null ? meaning(element.getLogicalType()) : meaningOfOld();
    rewind();
  }

  static ParquetColumn inPath(String name, String value) {
    return unstored(List.of(name), Meaning.IN_PATH, value);
  }

  private static ParquetColumn unstored(List<String> path, Meaning meaning, String value) {
    return new ParquetColumn(
        path,
        new SchemaElement(),
        meaning,
        value,
        () -> {
          throw new IllegalStateException("the column has no pages");
        });
  }

  /** Returns the columns of a table. The fields of a struct each are one, and so is a list. */
  static List<ParquetColumn> allOf(FileChannel file, FileMetaData footer) {
    List<ParquetColumn> all = new ArrayList<>();
    Iterator<SchemaElement> schema = requireNonNull(footer.getSchema()).iterator();
    class Walk {
      int leaves;

      void walk(SchemaElement parent, List<String> above, int depth, boolean inList) {
        for (int child = 0; child < parent.getNum_children(); child++) {
          SchemaElement node = schema.next();
          List<String> path = Stream.concat(above.stream(), Stream.of(node.getName())).toList();
          int own = depth + (node.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0);
          boolean isList =
              node.getRepetition_type() == FieldRepetitionType.REPEATED
                  || (!node.isSetType() && (node.isSetConverted_type() || node.isSetLogicalType()));
          int leaf = leaves;
          leaves += node.isSetType() ? 1 : 0;
          if (!inList && isList) {
            all.add(unstored(path, Meaning.LIST, ""));
          } else if (!inList && node.isSetType()) {
            all.add(
                new ParquetColumn(
                    path,
                    node,
                    null,
                    "",
                    () ->
                        new ParquetPages(
                            file,
                            requireNonNull(footer.getRow_groups()).stream()
                                .map(
                                    group ->
                                        requireNonNull(group.getColumns()).get(leaf).getMeta_data())
                                .toList(),
                            node,
                            own)));
          }
          walk(
              node,
              path.subList(0, Objects.checkIndex(path.size(), GraphParser.MOST_DEPTH)),
              own,
              inList || isList);
        }
      }
    }
    new Walk().walk(schema.next(), List.of(), 0, false);
    return all;
  }

  private Meaning meaning(LogicalType type) {
    if (type.isSetTIME() || type.isSetTIMESTAMP()) {
      var stated =
          requireNonNull(
              type.isSetTIME() ? type.getTIME().getUnit() : type.getTIMESTAMP().getUnit());
      unit =
          stated.isSetMILLIS()
              ? TimeUnit.MILLISECONDS
              : stated.isSetNANOS() ? TimeUnit.NANOSECONDS : unit;
      isUtc = type.isSetTIMESTAMP() && type.getTIMESTAMP().isIsAdjustedToUTC();
      return type.isSetTIME() ? Meaning.TIME : Meaning.TIMESTAMP;
    }
    return type.isSetINTEGER() && !type.getINTEGER().isIsSigned()
        ? Meaning.UNSIGNED
        : type.isSetSTRING()
            ? Meaning.TEXT
            : type.isSetDECIMAL()
                ? Meaning.DECIMAL
                : type.isSetDATE()
                    ? Meaning.DATE
                    : type.isSetUUID()
                        ? Meaning.UUID
                        : type.isSetFLOAT16() ? Meaning.HALF : meaningOfOld();
  }

  private Meaning meaningOfOld() {
    ConvertedType converted = element.getConverted_type();
    unit =
        converted == ConvertedType.TIME_MILLIS || converted == ConvertedType.TIMESTAMP_MILLIS
            ? TimeUnit.MILLISECONDS
            : unit;
    return switch (converted) {
      case UTF8 -> Meaning.TEXT;
      case DECIMAL -> Meaning.DECIMAL;
      case DATE -> Meaning.DATE;
      case TIME_MILLIS, TIME_MICROS -> Meaning.TIME;
      case TIMESTAMP_MILLIS, TIMESTAMP_MICROS -> Meaning.TIMESTAMP;
      case UINT_8, UINT_16, UINT_32, UINT_64 -> Meaning.UNSIGNED;
      case null, default ->
          switch (requireNonNull(element.getType())) {
            case BOOLEAN -> Meaning.BOOLEAN;
            case INT32, INT64 -> Meaning.INTEGER;
            case FLOAT, DOUBLE -> Meaning.REAL;
            case INT96 -> Meaning.INT96;
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Meaning.BYTES;
          };
    };
  }

  /** Returns its name, after those of the structs that it is in. */
  String name() {
    return String.join(".", path);
  }

  String leaf() {
    return path.getLast();
  }

  boolean isInPath() {
    return meaning == Meaning.IN_PATH;
  }

  /** Lets go of its page, and goes back before the first row. */
  void rewind() {
    pages = null;
    first = 0;
    end = meaning == Meaning.LIST || isInPath() ? Long.MAX_VALUE : 0;
  }

  /** Returns the row after the last one of its page. */
  long end() {
    return end;
  }

  void nextPage() {
    try {
      pages = pages != null ? pages : opener.get();
      first = end;
      end += pages.next();
      if (first == end) {
        throw new IOException("a column has only " + end + " of the rows that the table declares");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isNull(long row) {
    return pages != null && pages.isNull((int) (row - first));
  }

  private long value(long row) {
    return Objects.requireNonNull(pages).values[(int) (row - first)];
  }

  private byte[] bytes() {
    return Objects.requireNonNull(pages).bytes;
  }

  private double real(long row) {
    return element.getType() == Type.FLOAT
        ? Float.intBitsToFloat((int) value(row))
        : Double.longBitsToDouble(value(row));
  }

  /** Adds a value of its page to a row, as the text that it means. */
  void addTo(Fields cells, long row) {
    if (isNull(row) || (isInPath() && constant.isEmpty())) {
      cells.add("", Fields.NULL);
    } else if (meaning == Meaning.TEXT) {
      cells.add(
          bytes(),
          ParquetEncodings.from(value(row)),
          ParquetEncodings.to(value(row)),
          Fields.TYPED);
    } else {
      cells.add(
          text(row),
          meaning == Meaning.LIST
              ? Fields.NESTED
              : meaning == Meaning.REAL ? Fields.FLOAT : Fields.TYPED);
    }
  }

  private String text(long row) {
    return switch (meaning) {
      case LIST, IN_PATH -> constant;
      case INTEGER -> Long.toString(value(row));
      case UNSIGNED ->
          Long.toUnsignedString(
              element.getType() == Type.INT32 ? value(row) & 0xffffffffL : value(row));
      case REAL -> Double.toString(real(row));
      case BOOLEAN -> Boolean.toString(value(row) != 0);
      case DECIMAL ->
          new BigDecimal(
                  requireNonNull(element.getType()).name().startsWith("INT")
                      ? BigInteger.valueOf(value(row))
                      : new BigInteger(binary(row).array()),
                  (short)
                      (element.getLogicalType() != null
                          ? element.getLogicalType().getDECIMAL().getScale()
                          : element.getScale()))
              .stripTrailingZeros()
              .toPlainString();
      case DATE -> LocalDate.ofEpochDay(value(row)).toString();
      case TIME -> LocalTime.MIDNIGHT.plus(value(row), unit.toChronoUnit()).toString();
      case TIMESTAMP ->
          Instant.EPOCH
              .plus(value(row), unit.toChronoUnit())
              .toString()
              .replace("Z", isUtc ? "Z" : "");
      case INT96 -> Times.instant(int96(row)).toString();
      case UUID ->
          new java.util.UUID(binary(row).getLong(0), binary(row).getLong(Long.BYTES)).toString();
      case HALF ->
          Float.toString(
              Float.float16ToFloat(binary(row).order(ByteOrder.LITTLE_ENDIAN).getShort()));
      case TEXT, BYTES -> spell(binary(row).array());
    };
  }

  private ByteBuffer binary(long row) {
    return ByteBuffer.wrap(
        Arrays.copyOfRange(
            bytes(), ParquetEncodings.from(value(row)), ParquetEncodings.to(value(row))));
  }

  /** Spark's old timestamps are the nanoseconds of a day, and its Julian number. */
  private long int96(long row) {
    ByteBuffer value = binary(row).order(ByteOrder.LITTLE_ENDIAN);
    return value.getLong() / 1000 + TimeUnit.DAYS.toMicros(value.getInt() - JULIAN_DAY_OF_EPOCH);
  }

  /** Bytes that are text stay so, and others are 0x and their hexadecimal digits. */
  private static String spell(byte[] bytes) {
    boolean text =
        Utf8.isValid(bytes, 0, bytes.length)
            && IntStream.range(0, bytes.length).noneMatch(i -> bytes[i] >= 0 && bytes[i] < ' ');
    return text ? new String(bytes, UTF_8) : "0x" + HexFormat.of().formatHex(bytes);
  }

  /**
   * Reads the column for the fast path, on one thread. Each method gives what {@link #addTo} would
   * mean, and the usual types need no text for that.
   */
  final class Plain {
    private final Fields cell = new Fields();

    boolean key(int which, long row, RowBlock block) {
      if (isNull(row)) {
        return false;
      }
      return switch (meaning) {
        case INTEGER -> block.key(which, value(row));
        case TEXT ->
            Utf8.isValid(
                    bytes(), ParquetEncodings.from(value(row)), ParquetEncodings.to(value(row)))
                && block.key(
                    which,
                    bytes(),
                    ParquetEncodings.from(value(row)),
                    ParquetEncodings.to(value(row)));
        case REAL ->
            real(row) == Math.rint(real(row))
                && Math.abs(real(row)) <= Numbers.EXACT_IN_A_DOUBLE
                && block.key(which, (long) real(row));
        default ->
            spelled(row).mark(0) == Fields.TYPED && block.key(which, cell.bytes(), 0, cell.to(0));
      };
    }

    double weight(long row, Weights weights) {
      return isNull(row)
          ? Double.NaN
          : meaning == Meaning.REAL
              ? real(row)
              : meaning == Meaning.INTEGER
                  ? (double) value(row)
                  : weights.plain(spelled(row).bytes(), 0, cell.to(0));
    }

    long time(long row, TimeReader times, ZoneId zone) {
      if (isNull(row)) {
        return Times.NONE;
      } else if (meaning == Meaning.INT96 || (meaning == Meaning.TIMESTAMP && value(row) >= 0)) {
        long micros = meaning == Meaning.INT96 ? int96(row) : unit.toMicros(value(row));
        return micros >= Times.END ? Times.NONE : isUtc ? micros : TimeReader.inZone(micros, zone);
      }
      return meaning == Meaning.INTEGER
          ? times.plain(value(row))
          : times.plain(spelled(row).bytes(), 0, cell.to(0));
    }

    @Nullable String kind(long row, RowBlock block) {
      return meaning == Meaning.TEXT && !isNull(row)
          ? block.kind(bytes(), ParquetEncodings.from(value(row)), ParquetEncodings.to(value(row)))
          : spelled(row).mark(0) == Fields.NESTED ? null : block.kind(cell.bytes(), 0, cell.to(0));
    }

    boolean adds(long row) {
      return spelled(row).is(0, '+');
    }

    private Fields spelled(long row) {
      cell.clear(cell.bytes());
      addTo(cell, row);
      return cell;
    }
  }
}
