package dev.varve.spark;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * The format {@code varve}. Spark finds it by that name:
 *
 * {@snippet :
 * Dataset<Row> edges = spark.read().format("varve").option("snapshot", "monday").load(a, b);
 * }
 */
public final class VarveSource implements TableProvider, DataSourceRegister {
  /** Spark asks for the schema and then for the table. Both must come from the same versions. */
  private @Nullable GraphTable inferred;

  /** Called by Spark. */
  public VarveSource() {}

  @Override
  public String shortName() {
    return "varve";
  }

  @Override
  public synchronized StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = GraphTable.of(Request.parse(options));
    return inferred.structure();
  }

  @Override
  public synchronized Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> properties) {
    Request request = Request.parse(new CaseInsensitiveStringMap(properties));
    GraphTable known = inferred;
    inferred = null;
    return known != null && known.request().equals(request) ? known : GraphTable.of(request);
  }
}
