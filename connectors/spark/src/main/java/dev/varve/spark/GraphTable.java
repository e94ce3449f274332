package dev.varve.spark;

import dev.varve.core.BadInputException;
import java.util.Arrays;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The edges, vertices or events of a graph. All queries of one table see the same versions. */
record GraphTable(Request request, StoreSet graph, Slicer slicer) implements SupportsRead {
  GraphTable {
    if (request.bothWays() && graph.directed()) {
      throw new BadInputException("the option bothWays has no use, since the store is directed");
    }
  }

  static GraphTable of(Request request) {
    return new GraphTable(request, StoreSet.pin(request), new Slicer(request.partitions()));
  }

  Content content() {
    if (request.vertices()) {
      return Content.VERTICES;
    } else if (request.reading().events()) {
      return Content.EVENTS;
    }
    return graph.directed() || request.bothWays() ? Content.ARCS : Content.PAIRS;
  }

  StructType structure() {
    DataType key = graph.integerKeys() ? DataTypes.LongType : DataTypes.StringType;
    StructType columns = new StructType();
    boolean events = request.reading().events();
    if (request.vertices()) {
      return columns.add(Content.ID, key, false);
    } else if (events) {
      columns =
          columns
              .add(Content.OP, DataTypes.StringType, false)
              .add(Content.TIME, DataTypes.TimestampType, false)
              .add(Content.EVENT_SOURCE, key, false)
              .add(Content.EVENT_TARGET, key, false);
      columns = graph.hasKinds() ? columns.add(Content.KIND, DataTypes.StringType, true) : columns;
    } else {
      columns = columns.add(Content.SOURCE, key, false).add(Content.TARGET, key, false);
    }
    // An event that removes its edge has no weight.
    return graph.extent().weighted()
        ? columns.add(Content.WEIGHT, DataTypes.DoubleType, events)
        : columns;
  }

  @Override
  public String name() {
    String rows = request.vertices() ? "vertices" : request.reading().events() ? "events" : "edges";
    return "varve " + rows + " " + graph.parts();
  }

  @Override
  public Column[] columns() {
    return Arrays.stream(structure().fields())
        .map(field -> Column.create(field.name(), field.dataType(), field.nullable()))
        .toArray(Column[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    GraphTable table = with(options);
    // Spark has fixed the columns by now.
    if (!table.structure().equals(structure())) {
      throw new BadInputException(
          "the options of the query give the columns %s, but the table has %s; give them to load, or to the OPTIONS of a table of their own"
              .formatted(table.structure().catalogString(), structure().catalogString()));
    }
    return new GraphScan.Builder(table);
  }

  /**
   * Returns the table that a query's options ask for, of the same versions unless they name others.
   */
  GraphTable with(CaseInsensitiveStringMap options) {
    Request asked = request.overriddenBy(options);
    if (asked.equals(request)) {
      return this;
    }
    return asked.stores().equals(request.stores()) && asked.snapshot().equals(request.snapshot())
        ? new GraphTable(asked, graph.with(asked.reading()), new Slicer(asked.partitions()))
        : of(asked);
  }
}
