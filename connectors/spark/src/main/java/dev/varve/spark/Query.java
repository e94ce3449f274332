package dev.varve.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** The rows and columns that a scan gives. */
public record Query(StoreSet graph, Content content, StructType columns, List<Filter> filters)
    implements Serializable {
  public boolean wants(String column) {
    return List.of(columns.fieldNames()).contains(column);
  }

  public KeyFilter keyFilter() {
    return new KeyFilter(filters, graph.integerKeys());
  }

  /** Returns how many rows there are at most. */
  long mostRows() {
    StoreSet.Extent extent = graph.extent();
    return switch (content) {
      case VERTICES -> extent.vertices();
      case PAIRS, EVENTS -> extent.edges();
      case ARCS -> graph.directed() ? extent.edges() : 2 * extent.edges();
    };
  }
}
