package dev.varve.formats.read;

import static dev.varve.formats.read.Columns.NONE;
import static dev.varve.formats.read.EdgeSink.SOURCE;
import static dev.varve.formats.read.EdgeSink.TARGET;

import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import dev.varve.formats.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Parquet table, read with Hardwood. Only the columns that are stored are decoded. */
final class ParquetSource implements RowSource {
  private final ParquetFileReader file;
  private final RowReader rows;
  private final ParquetColumn source;
  private final ParquetColumn target;
  private final @Nullable ParquetColumn weight;
  private final @Nullable ParquetColumn sign;
  private final Weights weights;
  private final Shape shape;
  private long row;

  private ParquetSource(ParquetFileReader file, ReadOptions options) {
    this.file = file;
    weights = Weights.of(options);
    List<SchemaNode> all = file.getFileSchema().getRootNode().children();
    boolean leadingSign = !all.isEmpty() && ColumnNames.plain(all.getFirst().name()).equals("op");
    List<SchemaNode> nodes = all.subList(leadingSign ? 1 : 0, all.size());
    List<String> names = nodes.stream().map(SchemaNode::name).toList();
    Columns columns = Columns.of(names, options, 0);
    int op = ColumnNames.indexOf(all.stream().map(SchemaNode::name).toList(), "op");
    source = new ParquetColumn(nodes.get(columns.source()));
    target = new ParquetColumn(nodes.get(columns.target()));
    weight = columns.weight() == NONE ? null : new ParquetColumn(nodes.get(columns.weight()));
    sign = op == NONE ? null : new ParquetColumn(all.get(op));
    int shift = all.size() - nodes.size();
    String[] used =
        IntStream.range(0, all.size())
            .filter(i -> i == op || columns.uses(i - shift))
            .mapToObj(i -> all.get(i).name())
            .toArray(String[]::new);
    rows = file.buildRowReader().projection(ColumnProjection.columns(used)).build();
    shape =
        new Shape(Format.PARQUET, columns.describe(names, names.size()), false, weight != null, 0);
  }

  static RowSource open(Part part, ReadOptions options) throws IOException {
    Path path = part.file();
    if (path != null) {
      return open(path, options);
    }
    // Parquet is read from its end. The copy stays readable after its name is gone.
    Path copy = Files.createTempFile("varve-", ".parquet");
    try {
      Files.copy(part.in(), copy, StandardCopyOption.REPLACE_EXISTING);
      return open(copy, options);
    } finally {
      Files.delete(copy);
    }
  }

  private static RowSource open(Path path, ReadOptions options) throws IOException {
    ParquetFileReader file = null;
    try {
      file = ParquetFileReader.open(new ParquetBytes(InputFile.of(path)));
      return new ParquetSource(file, options);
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
    return Fault.ofFile(
        "cannot be read as Parquet, and may be damaged: "
            + Printable.of(String.valueOf(root.getMessage())));
  }

  @Override
  public Shape shape() {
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
    boolean remove = sign == null ? sink.deletes() : Signs.removes(sign.text(rows));
    source.key(rows, SOURCE, sink);
    target.key(rows, TARGET, sink);
    if (remove || weight == null) {
      sink.edge(remove);
    } else {
      sink.add(weight.number(rows, weights));
    }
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
