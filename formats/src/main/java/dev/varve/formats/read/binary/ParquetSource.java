package dev.varve.formats.read.binary;

import static dev.varve.formats.read.columns.Columns.NONE;
import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;

import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.FirstRows;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.Partitions;
import dev.varve.formats.read.unpack.TemporaryFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Parquet table, read with Hardwood. Only the columns that are stored are decoded. */
public final class ParquetSource implements RowSource {
  private final ParquetFileReader file;
  private final RowReader rows;
  private final ParquetColumn source;
  private final ParquetColumn target;
  private final @Nullable ParquetColumn weight;
  private final @Nullable ParquetColumn sign;
  private final @Nullable ParquetColumn time;
  private final @Nullable ParquetColumn day;
  private final @Nullable ParquetColumn kind;
  private final boolean ofEvents;
  private final Operations operations;
  private final List<ParquetColumn> watched;
  private final Weights weights;
  private final PartShape shape;

  /** A hash of the first row, with the columns that are otherwise never decoded. */
  private final long firstRow;

  private long row;

  private ParquetSource(
      ParquetFileReader file, Map<String, String> partitions, ReadOptions options, Notes notes) {
    this.file = file;
    weights = Weights.of(options);
    List<ParquetColumn> all = new ArrayList<>();
    file.getFileSchema()
        .getRootNode()
        .children()
        .forEach(node -> ParquetColumn.collect(node, List.of(), all));
    partitions.forEach(
        (name, value) -> {
          if (all.stream().noneMatch(column -> column.name().equals(name))) {
            all.add(ParquetColumn.constant(name, value));
          }
        });
    int op = Operations.column(all.stream().map(ParquetColumn::name).toList(), options, 0);
    sign = op == NONE ? null : all.get(op);
    ParquetSample sample = new ParquetSample(file);
    operations =
        sign == null
            ? new Operations("", List.of(), options)
            : new Operations(sign.name(), sample.values(sign), options);
    // Columns count from after a leading op.
    List<ParquetColumn> rest = all.subList(op == 0 && options.op() == null ? 1 : 0, all.size());
    List<String> names = rest.stream().map(ParquetColumn::name).toList();
    ofEvents = Columns.areOfEvents(all.stream().map(ParquetColumn::name).toList());
    Columns found = columns(rest, partitions.keySet(), sample, options);
    Columns columns = ofEvents ? found.inTableOfEvents(names, options) : found;
    kind = columns.kind() == NONE ? null : single(rest.get(columns.kind()));
    source = single(rest.get(columns.source()));
    target = single(rest.get(columns.target()));
    time = columns.time() == NONE ? null : single(rest.get(columns.time()));
    weight = columns.weight() == NONE ? null : single(rest.get(columns.weight()));
    int date =
        time == null || sample.values(time).isEmpty()
            ? NONE
            : TimeColumn.dayOf(sample.values(time).getFirst(), names);
    day = date == NONE ? null : single(rest.get(date));
    if (options.columns().isEmpty() && !namesEnds(rest)) {
      PandasIndex.requireNoEnds(file, rest, columns);
      if (sign == null && FirstRows.mayObject(names, columns, options)) {
        new FirstRows(names, sample.rows(rest))
            .requireLikelyEnds(columns, sample.isComplete(), options);
      }
    }
    watched =
        sign != null || options.op() != null || options.delete()
            ? List.of()
            : IntStream.range(0, rest.size())
                .filter(i -> !columns.uses(i))
                .mapToObj(rest::get)
                .filter(column -> Operations.isTelling(column.name()) && !column.isList())
                .toList();
    rows =
        ParquetColumn.reader(
            file,
            Stream.concat(
                    Stream.of(source, target, weight, sign, time, day, kind), watched.stream())
                .filter(Objects::nonNull)
                .toList());
    firstRow =
        options.repeatsCount() && time == null
            ? sample
                .rows(
                    all.stream().filter(column -> !partitions.containsKey(column.name())).toList())
                .stream()
                .limit(1)
                .toList()
                .hashCode()
            : 0;
    shape =
        new PartShape(
            Format.PARQUET, columns.describe(names, names.size()), false, weight != null, 0);
    columns.leaveOutNumbers(
        names,
        names.size(),
        i ->
            rest.get(i) != sign
                && (rest.get(i).isNumeric()
                    || (options.needsWeight() && hasNumbers(rest.get(i), partitions, sample))),
        options,
        notes,
        0);
  }

  /** Decimals and text may be weights too, but the number of a partition is none. */
  private static boolean hasNumbers(
      ParquetColumn column, Map<String, String> partitions, ParquetSample sample) {
    return !column.isTimestamp()
        && !partitions.containsKey(column.name())
        && Weights.areNumbers(sample.values(column));
  }

  /**
   * The fields of a struct may have the usual names. Without any, a column in the path leaves the
   * order open.
   */
  private static Columns columns(
      List<ParquetColumn> all, Set<String> inPath, ParquetSample sample, ReadOptions options) {
    List<String> names = all.stream().map(ParquetColumn::name).toList();
    int named = TimeColumn.find(names, i -> sample.values(all.get(i)), options, 0);
    int time =
        named != NONE || !TimeColumn.isWanted(options)
            ? named
            : IntStream.range(0, all.size())
                .filter(i -> all.get(i).isTimestamp())
                .findFirst()
                .orElse(NONE);
    if (options.columns().isEmpty()
        && ColumnNames.usual(names) == null
        && ColumnNames.likely(names) == null) {
      List<String> leaves = all.stream().map(ParquetColumn::leaf).toList();
      if (ColumnNames.usual(leaves) != null) {
        return Columns.of(leaves, time, options, 0);
      }
      if (!inPath.stream().allMatch(Partitions::isIncidental)) {
        throw Fault.ofFile(
            "a column is in the path, so the order of "
                + Printable.list(names)
                + " does not say which are source and target; name them with --columns");
      }
    }
    return Columns.of(names, time, options, 0);
  }

  private static boolean namesEnds(List<ParquetColumn> all) {
    List<String> names = all.stream().map(ParquetColumn::name).toList();
    return ColumnNames.usual(names) != null
        || ColumnNames.likely(names) != null
        || ColumnNames.usual(all.stream().map(ParquetColumn::leaf).toList()) != null;
  }

  private static ParquetColumn single(ParquetColumn column) {
    if (column.isList()) {
      throw Fault.ofFile(
          "the column "
              + Printable.quote(column.name())
              + " is nested in a list; pick others with --columns");
    }
    return column;
  }

  public static RowSource open(Part part, ReadOptions options, Notes notes) throws IOException {
    Path path = part.file();
    if (path != null) {
      return open(path, part, options, notes);
    }
    // Parquet is read from its end. The copy stays readable after its name is gone.
    Path copy = TemporaryFiles.copyOf(part.in());
    try {
      return open(copy, part, options, notes);
    } finally {
      Files.delete(copy);
    }
  }

  private static RowSource open(Path path, Part part, ReadOptions options, Notes notes)
      throws IOException {
    ParquetFileReader file = null;
    try {
      file = ParquetFileReader.open(new ParquetBytes(InputFile.of(path)));
      return new ParquetSource(file, part.partitions(), options, notes);
    } catch (RuntimeException e) {
      if (file != null) {
        file.close();
      }
      throw asFault(e);
    }
  }

  /** The library reports damage with whichever unchecked exception it runs into. */
  private static Fault asFault(RuntimeException e) {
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
        "cannot be read as Parquet, and may be damaged: "
            + Printable.of(String.valueOf(root.getMessage())));
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  public boolean read(EdgeSink sink) {
    try {
      while (sink.room() > 0) {
        if (!rows.hasNext()) {
          requireAllRows();
          return false;
        }
        rows.next();
        row++;
        readRow(sink);
      }
      return true;
    } catch (RuntimeException e) {
      throw asFault(e);
    }
  }

  private void requireAllRows() {
    long declared = file.getFileMetaData().numRows();
    if (row != declared) {
      throw Fault.ofFile("the table is damaged: it has " + row + " rows but declares " + declared);
    }
  }

  private void readRow(EdgeSink sink) {
    for (ParquetColumn column : watched) {
      Operations.requireNoRemoval(column.name(), column.text(rows));
    }
    boolean remove = sign == null ? sink.deletes() : operations.removes(sign.text(rows));
    source.key(rows, SOURCE, sink);
    target.key(rows, TARGET, sink);
    if (time != null && day != null) {
      sink.times().read(TimeReader.join(day.text(rows), time.text(rows)), remove);
    } else if (time != null) {
      time.time(rows, remove, sink.times());
    }
    if (kind != null) {
      kind.kind(rows, sink.kinds());
    }
    if (remove || weight == null) {
      sink.edge(remove);
    } else if (ofEvents) {
      sink.addEvent(weight.number(rows, weights));
    } else {
      sink.add(weight.number(rows, weights));
    }
    sink.unstored(firstRow);
  }

  @Override
  public String place() {
    return "row " + Math.max(1, row);
  }

  @Override
  public void close() throws IOException {
    try (file) {
      rows.close();
    }
  }
}
