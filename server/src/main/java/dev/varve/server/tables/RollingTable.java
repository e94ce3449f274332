package dev.varve.server.tables;

import dev.varve.Stretch;
import dev.varve.View;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.catalog.Catalog;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * An algorithm's results for consecutive stretches of time. It holds only a few at a time.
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
    Algorithm algorithm,
    RunOptions options,
    int top,
    BiConsumer<Stretch, Summary> onResult)
    implements Table {
  @Override
  public List<Heading> columns() {
    Heading.Type keys = Table.keyType(view);
    return List.of(
        new Heading("from", Heading.Type.TEXT),
        new Heading("vertex", keys),
        new Heading("value", entry.givesLabels() ? keys : Heading.Type.NUMBER));
  }

  @Override
  public void writeRows(TableWriter out) {
    view.runEach(
        view.stretches(length, zone),
        algorithm,
        options,
        (stretch, result) -> write(stretch, result, out));
  }

  private void write(Stretch stretch, Result result, TableWriter out) {
    String from = stretch.from().toString();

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
