package dev.varve.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/** A query of a table, on the driver. Equal scans let Spark reuse a shuffle. */
record GraphScan(Query query, Slicer slicer) implements Batch, SupportsReportStatistics {
  /** Takes over the choice of columns, and the filters on the source vertex. */
  static final class Builder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final GraphTable table;
    private StructType columns;
    private List<Filter> pushed = List.of();

    Builder(GraphTable table) {
      this.table = table;
      columns = table.structure();
    }

    @Override
    public void pruneColumns(StructType required) {
      columns = required;
    }

    @Override
    public Filter[] pushFilters(Filter[] filters) {
      List<Filter> taken = new ArrayList<>();
      List<Filter> left = new ArrayList<>();
      for (Filter filter : filters) {
        (KeyFilter.understands(filter, table.content().filterColumn()) ? taken : left).add(filter);
      }
      pushed = List.copyOf(taken);
      return left.toArray(Filter[]::new);
    }

    @Override
    public Filter[] pushedFilters() {
      return pushed.toArray(Filter[]::new);
    }

    @Override
    public Scan build() {
      return new GraphScan(
          new Query(table.graph(), table.content(), columns, pushed), table.slicer());
    }
  }

  private record Estimate(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  @Override
  public StructType readSchema() {
    return query.columns();
  }

  @Override
  public String description() {
    return "PushedFilters: " + query.filters() + ", ReadSchema: " + readSchema().catalogString();
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  /** Gives upper bounds, so that Spark never broadcasts what is too large. */
  @Override
  public Statistics estimateStatistics() {
    long rows = query.mostRows();
    // Spark's own size for a string has room for any integer.
    long texts =
        Arrays.stream(readSchema().fields())
            .filter(field -> field.dataType() instanceof StringType)
            .count();
    long rowBytes =
        Long.BYTES + readSchema().defaultSize() + texts * query.graph().extent().longestText();
    return new Estimate(OptionalLong.of(rows * rowBytes), OptionalLong.of(rows));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return slicer.slice(query).toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new Readers(query, UUID.randomUUID());
  }
}
