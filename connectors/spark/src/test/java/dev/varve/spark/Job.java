package dev.varve.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Makes the calls that Spark makes, one task at a time, so that a test can act between them. */
final class Job {
  final StructType schema;

  private final Batch batch;
  private final InputPartition[] partitions;

  /** Plans a scan of all columns. */
  Job(List<Path> stores, Map<String, String> options, Filter... filters) {
    ArrayNode paths = JsonNodeFactory.instance.arrayNode();
    stores.forEach(store -> paths.add(store.toString()));
    Map<String, String> all =
        new HashMap<>(Map.of("paths", paths.toString(), "numPartitions", "4"));
    all.putAll(options);
    var map = new CaseInsensitiveStringMap(all);
    VarveSource source = new VarveSource();
    schema = source.inferSchema(map);
    var table = (SupportsRead) source.getTable(schema, new Transform[0], all);
    var builder = (GraphScan.Builder) table.newScanBuilder(map);
    if (builder.pushFilters(filters).length > 0) {
      throw new AssertionError("not all of " + Arrays.toString(filters) + " were taken");
    }
    Scan scan = builder.build();
    batch = scan.toBatch();
    partitions = batch.planInputPartitions();
  }

  Job(Path store) {
    this(List.of(store), Map.of());
  }

  int tasks() {
    return partitions.length;
  }

  PartitionReader<ColumnarBatch> start(int task) {
    return batch.createReaderFactory().createColumnarReader(partitions[task]);
  }

  /** Starts two attempts at a task in one executor, as Spark does after it has killed one. */
  List<PartitionReader<ColumnarBatch>> startTwice(int task) {
    var readers = batch.createReaderFactory();
    return List.of(
        readers.createColumnarReader(partitions[task]),
        readers.createColumnarReader(partitions[task]));
  }

  List<Edge> edges(int task) {
    return finish(start(task));
  }

  List<Edge> edges() {
    return IntStream.range(0, tasks()).boxed().flatMap(task -> edges(task).stream()).toList();
  }

  List<String> vertices() {
    return IntStream.range(0, tasks())
        .boxed()
        .flatMap(task -> drain(start(task), row -> key(row, 0)).stream())
        .toList();
  }

  /** Returns each row as the text of its columns. */
  List<String> rows() {
    Function<InternalRow, String> text =
        row ->
            IntStream.range(0, schema.size())
                .mapToObj(column -> row.isNullAt(column) ? "null" : key(row, column))
                .collect(Collectors.joining(" "));
    return IntStream.range(0, tasks())
        .boxed()
        .flatMap(task -> drain(start(task), text).stream())
        .toList();
  }

  List<Edge> finish(PartitionReader<ColumnarBatch> reader) {
    return drain(reader, this::edge);
  }

  Edge edge(InternalRow row) {
    return new Edge(key(row, 0), key(row, 1), schema.size() > 2 ? row.getDouble(2) : 1);
  }

  private String key(InternalRow row, int column) {
    return row.get(column, schema.apply(column).dataType()).toString();
  }

  private static <T> List<T> drain(
      PartitionReader<ColumnarBatch> reader, Function<InternalRow, T> convert) {
    List<T> rows = new ArrayList<>();
    try (reader) {
      while (reader.next()) {
        reader.get().rowIterator().forEachRemaining(row -> rows.add(convert.apply(row)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }
}
