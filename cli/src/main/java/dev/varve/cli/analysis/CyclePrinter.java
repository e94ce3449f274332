package dev.varve.cli.analysis;

import dev.varve.Cycle;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.GrowingTable;
import dev.varve.cli.output.Output;
import dev.varve.formats.write.Heading;
import dev.varve.platform.Once;
import dev.varve.server.tables.EventCells;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Prints a watch's cycles as one table. That starts with the first, when it is known whether the
 * store has kinds.
 */
public final class CyclePrinter implements Consumer<Cycle>, AutoCloseable {
  private record Started(GrowingTable table, EventCells cells) {}

  private final Supplier<Started> started;
  private long number;

  public CyclePrinter(Varve store, Output output, Console console) {
    started =
        new Once<>(
            () -> {
              try (View view = store.view()) {
                EventCells cells =
                    new EventCells(Heading.Type.TEXT, !view.kinds().isEmpty(), view.weighted());
                return new Started(
                    new GrowingTable(output, console, cells.columns("cycle")), cells);
              }
            });
  }

  @Override
  public void accept(Cycle cycle) {
    Started open = started.get();
    number++;
    open.table.add(out -> cycle.events().forEach(event -> open.cells.write(number, event, out)));
  }

  @Override
  public void close() {
    started.get().table.close();
  }
}
