package dev.varve.server.tables;

import dev.varve.Stretch;
import dev.varve.View;
import dev.varve.formats.write.Column;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.catalog.Catalog;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * An algorithm's results for consecutive stretches of time. It holds one result at a time.
 *
 * @param top how many of each result's greatest values it has, or 0 for all
 * @param onResult is told how each run went
 */
@SuppressWarnings("exports")
public record RollingTable(
    View view,
    TemporalAmount length,
    ZoneId zone,
    Catalog entry,
    Function<View, Result> run,
    int top,
    BiConsumer<Stretch, Summary> onResult)
    implements Table {
  @Override
  public List<Column> columns() {
    Column.Type keys = Table.keyType(view);
    return List.of(
        new Column("from", Column.Type.TEXT),
        new Column("vertex", keys),
        new Column("value", entry.givesLabels() ? keys : Column.Type.NUMBER));
  }

  @Override
  public void writeRows(TableWriter out) {
    view.stretches(length, zone).forEachOrdered(stretch -> write(stretch, out));
  }

  private void write(Stretch stretch, TableWriter out) {
    String from = stretch.from().toString();
    try (View part = view.between(stretch.from(), stretch.to());
        Result result = run.apply(part)) {
      onResult.accept(stretch, result.summary());
      ResultTable.forEach(
          result,
          top,
          each -> {
            out.word(from);
            ResultTable.cells(each, out).endRow();
          });
    }
  }
}
