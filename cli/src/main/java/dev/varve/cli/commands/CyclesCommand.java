package dev.varve.cli.commands;

import dev.varve.CycleQuery;
import dev.varve.EventQuery;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.CycleOptions;
import dev.varve.cli.options.Unused;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.Units;
import dev.varve.server.tables.EventTable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "List the paths in time that return to their start.")
public final class CyclesCommand extends StoreCommand {
  @Option(
      names = "--hops",
      paramLabel = "N",
      required = true,
      description = "The most events of a cycle.")
  int hops;

  @Option(names = "--ties", description = "Let an event be at the time of the one before.")
  boolean ties;

  @Mixin CycleOptions cycles = new CycleOptions();

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Stop after N cycles, and say so if there are more.")
  @Nullable Integer limit;

  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    Unused.refuse(spec, "in cycles, which lists each event on its own", "--combine");
    CycleQuery query = cycles.query(hops, ties);
    output.check();
    try (VarveReader reader = reading.open(store)) {
      View view = reading.view(reader, console);
      query.through().ifPresent(key -> view.events(EventQuery.all().from(key).last(0)));
      AtomicBoolean all = new AtomicBoolean();
      output.table(
          console,
          EventTable.ofCycles(
              view,
              each ->
                  all.set(view.forEachCycle(query, limit == null ? Long.MAX_VALUE : limit, each))));
      if (!all.get()) {
        console.tell("stopped at the limit of " + limit + "; there are more cycles");
      }
    }
  }
}
