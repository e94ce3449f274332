package dev.varve.formats.read.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.json.JsonValue;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.plain.PlainRule;
import dev.varve.formats.read.plain.RowBlock;
import dev.varve.formats.read.plain.RowBlocks;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.table.TableSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.TemporaryFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** A Parquet table. After the first rows, only the columns that are used are decoded. */
public final class ParquetRows implements Rows {
  private static final int ROWS_FOR_A_THREAD = 1 << 13;
  private static final int LEAST_ROWS_FOR_A_THREAD = 1 << 10;

  /** The length of the footer and the magic number end the file. */
  private static final int TRAILER_BYTES = 8;

  private final FileChannel file;
  private final FileMetaData footer;
  private final ReadOptions options;
  private final List<ParquetColumn> all;
  private final RowReader reader;
  private final RowBlocks blocks = new RowBlocks();

  /**
   * A hash of the first row, with the columns that are otherwise never decoded; 0 once it is told.
   */
  private long firstRow;

  /**
   * The rows before those that the pages of all used columns have, how many those are, and which is
   * next.
   */
  private long before;

  private int count;
  private int next;

  private boolean hasBlocks;

  private ParquetRows(FileChannel file, Map<String, String> partitions, ReadOptions options)
      throws IOException {
    this.file = file;
    this.options = options;
    footer = footer(file);
    all = ParquetColumn.allOf(file, footer);
    partitions.forEach(
        (name, value) -> {
          if (all.stream().noneMatch(column -> column.name().equals(name))) {
            all.add(ParquetColumn.inPath(name, value));
          }
        });
    List<Fields> first =
        Stream.generate(Fields::new)
            .limit(Math.min(Lines.SAMPLE_LINES, footer.getNum_rows()))
            .toList();
    for (ParquetColumn column : all) {
      for (int row = 0; row < first.size(); row++) {
        if (row == column.end()) {
          column.nextPage();
        }
        column.addTo(first.get(row), row);
      }
      column.rewind();
    }
    reader = new RowReader(new Sample(names(), first, Sample.Style.COLUMNS, 0), '\0', options);
    for (int i = 0; i < all.size() && !first.isEmpty() && !reader.columns().has(Role.TIME); i++) {
      firstRow =
          all.get(i).isInPath()
              ? firstRow
              : Hashes.mix(firstRow, first.getFirst().text(i).hashCode());
    }
    requireKnownOrder();
  }

  private static FileMetaData footer(FileChannel file) throws IOException {
    long end = file.size() - TRAILER_BYTES;
    ByteBuffer trailer = ByteBuffer.allocate(TRAILER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    file.read(trailer, end);
    if (!new String(trailer.array(), UTF_8).endsWith("PAR1")) {
      throw new IOException("it does not end as Parquet does");
    }
    FileMetaData footer =
        Util.readFileMetaData(
            new BufferedInputStream(
                Channels.newInputStream(file.position(end - trailer.getInt(0)))));
    if (requireNonNull(footer.getRow_groups()).stream()
            .mapToLong(group -> group.getNum_rows())
            .sum()
        != footer.getNum_rows()) {
      throw new IOException("its groups do not have the rows that it declares");
    }
    return footer;
  }

  /** The fields of a struct go by their own names if only those are the ends'. */
  private List<String> names() {
    List<String> names = all.stream().map(ParquetColumn::name).toList();
    List<String> leaves = all.stream().map(ParquetColumn::leaf).toList();
    return options.named().isEmpty()
            && ColumnNames.anyEnds(names) == null
            && ColumnNames.anyEnds(leaves) != null
        ? leaves
        : names;
  }

  public static RowSource open(Part part, ReadOptions options) throws IOException {
    Path path = part.file();
    if (path != null) {
      return open(path, part, options);
    }
    // Parquet is read from its end. The copy stays readable after its name is gone.
    Path copy = TemporaryFiles.copyOf(part.in());
    try {
      return open(copy, part, options);
    } finally {
      Files.delete(copy);
    }
  }

  private static RowSource open(Path path, Part part, ReadOptions options) throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      ParquetRows rows = new ParquetRows(file, part.partitions(), options);

      return TableSource.of(rows, rows.reader, rows.reader.shape(Format.PARQUET, ""));
    } catch (IOException | RuntimeException | LinkageError e) {
      file.close();
      throw asFault(e);
    }
  }

  /** A column in the path and the index of a data frame have lost their places among the others. */
  private void requireKnownOrder() throws IOException {
    if (options.columns().isEmpty() && ColumnNames.anyEnds(reader.sample().names()) == null) {
      byte[] pandas =
          Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of()).stream()
              .filter(entry -> "pandas".equals(entry.getKey()))
              .map(KeyValue::getValue)
              .findFirst()
              .orElse("")
              .getBytes(UTF_8);
      List<String> index =
          JsonValue.parse(pandas, 0, pandas.length).get("index_columns").items().stream()
              .map(JsonValue::text)
              .toList();
      if (Stream.of(Role.SOURCE, Role.TARGET)
          .map(end -> all.get(reader.columns().of(end)))
          .anyMatch(column -> column.isInPath() || index.contains(column.name()))) {
        throw reader
            .sample()
            .question(
                "a column is in the path or is the index of pandas, so their order does not say"
                    + " which is the source",
                "--columns SOURCE,TARGET");
      }
    }
  }

  private List<ParquetColumn> used() {
    return IntStream.range(0, all.size())
        .filter(reader.columns()::uses)
        .mapToObj(all::get)
        .toList();
  }

  /** Damage shows as whichever exception the decoding runs into. */
  private static Fault asFault(Throwable e) {
    if (e instanceof Fault fault) {
      return fault;
    }
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof Error) {
      TemporaryFiles.requireRoomForLibrary();
    }
    return Fault.ofFile(
        "cannot be read as Parquet, and may be damaged or cut short:  "
            + Printable.of(String.valueOf(root.getMessage())));
  }

  @Override
  public void readPlain(EdgeSink sink) {
    sink.unstored(firstRow);
    firstRow = 0;
    if (!sink.takesBulk() || next == count) {
      return;
    }
    if (!hasBlocks) {
      int slices = Math.clamp((count - next) / LEAST_ROWS_FOR_A_THREAD, 1, options.threads());
      int[] cuts =
          IntStream.rangeClosed(0, slices).map(i -> next + (count - next) * i / slices).toArray();
      reader
          .plainRule(sink)
          .ifPresent(
              rule -> blocks.start(cuts, rule, (from, to, block) -> fill(rule, from, to, block)));
      hasBlocks = true;
    }
    blocks.take(next, sink, (_, to) -> next = to);
  }

  private void fill(PlainRule rule, int from, int to, RowBlock block) {
    IntFunction<ParquetColumn.Plain> plain = column -> all.get(Math.max(0, column)).new Plain();
    ParquetColumn.Plain source = plain.apply(rule.source);
    ParquetColumn.Plain target = plain.apply(rule.target);
    ParquetColumn.Plain weight = plain.apply(rule.weight);
    ParquetColumn.Plain time = plain.apply(rule.time);
    ParquetColumn.Plain kind = plain.apply(rule.kind);
    ParquetColumn.Plain op = plain.apply(rule.op);
    for (int place = from; place < to; place++) {
      long row = before + place;
      if ((rule.op == ColumnRoles.NONE || op.adds(row))
          && source.key(EdgeSink.SOURCE, row, block)
          && target.key(EdgeSink.TARGET, row, block)) {
        block.add(
            rule.weight == ColumnRoles.NONE ? 1 : weight.weight(row, rule.weights),
            rule.time == ColumnRoles.NONE
                ? Times.NONE
                : time.time(row, rule.times, options.times().zone()),
            rule.kind == ColumnRoles.NONE ? "" : kind.kind(row, block),
            0,
            place,
            place + 1);
      }
    }
  }

  @Override
  public @Nullable Row next(boolean mayPause) {
    try {
      if (next == count && !load()) {
        return null;
      }
      Fields cells = new Fields();
      next++;
      for (int i = 0; i < all.size(); i++) {
        if (reader.columns().uses(i)) {
          all.get(i).addTo(cells, before + next - 1);
        } else {
          cells.add("", Fields.ABSENT);
        }
      }
      return new Row(cells, reader);
    } catch (RuntimeException | LinkageError e) {
      throw asFault(e);
    }
  }

  private boolean load() {
    blocks.forget();
    hasBlocks = false;
    before += count;
    next = 0;
    List<ParquetColumn> used = hasEnded() ? List.of() : used();
    List<ParquetColumn> due = used.stream().filter(column -> column.end() == before).toList();
    (options.threads() > 1 ? due.parallelStream() : due.stream()).forEach(ParquetColumn::nextPage);
    long end = used.stream().mapToLong(ParquetColumn::end).reduce(footer.getNum_rows(), Math::min);
    count = (int) Math.min(end - before, (long) ROWS_FOR_A_THREAD * options.threads());
    return count > 0;
  }

  @Override
  public boolean hasEnded() {
    return before == footer.getNum_rows();
  }

  @Override
  public String place() {
    return "row " + Math.max(1, before + next);
  }

  @Override
  public void close() throws IOException {
    try (file) {
      blocks.forget();
    }
  }
}
