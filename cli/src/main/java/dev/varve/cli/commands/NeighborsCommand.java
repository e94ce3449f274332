package dev.varve.cli.commands;

import dev.varve.TierRecord;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.Unused;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.Units;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Along;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.server.tables.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List the neighbours of a vertex.")
public final class NeighborsCommand extends StoreCommand {
  @Parameters(
      index = "1",
      paramLabel = "KEY",
      description = "The vertex. Put -- before a key that starts with a dash.")
  String key = "";

  @Option(names = "--in", description = "Follow edges backwards.")
  boolean in;

  @Option(
      names = "--hops",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "List the other vertices within N hops, each with its distance.")
  int hops = 1;

  @Option(
      names = "--tiers",
      description = "List the records as they are stored, each with its tier.")
  boolean tiers;

  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    if (tiers) {
      Unused.refuse(
          spec,
          "with --tiers, which lists all that is stored",
          "--hops",
          "--from",
          "--to",
          "--kinds",
          "--min-weight",
          "--max-weight",
          "--combine");
    } else if (hops > 1) {
      Unused.refuse(spec, "with --hops, which lists no weights", "--combine");
    }
    output.check();
    Key vertex = Key.of(key);
    try (VarveReader reader = reading.open(store)) {
      View view = reading.view(reader, console);

      List<Heading> columns = new ArrayList<>(List.of(new Heading("vertex", Table.keyType(view))));
      if (hops > 1) {
        columns.add(new Heading("hops", Heading.Type.INTEGER));
        try (Result near = view.run(new Neighborhood(vertex, hops, in ? Along.IN : Along.OUT))) {
          output.table(console, columns, table -> writeNear(near, table));
        }
        return;
      }
      if (view.weighted()) {
        columns.add(EdgeTable.WEIGHT);
      }
      if (tiers) {
        columns.addAll(List.of(new Heading("tier", Heading.Type.TEXT), EdgeTable.SIGN));
        output.table(console, columns, table -> writeRecords(view, vertex, table));
      } else {
        output.table(console, columns, table -> writeNeighbors(view, vertex, table));
      }
    }
  }

  private Direction direction() {
    return in ? Direction.IN : Direction.OUT;
  }

  private void writeNeighbors(View view, Key vertex, TableWriter table) {
    view.forEachNeighbor(
        vertex,
        direction(),
        neighbor -> {
          table.key(neighbor.key());
          if (view.weighted()) {
            table.number(neighbor.weight());
          }
          table.endRow();
        });
  }

  private void writeRecords(View view, Key vertex, TableWriter table) {
    for (TierRecord record : view.tiers(vertex, direction())) {
      table.key(record.neighbor());
      if (view.weighted()) {
        table.number(record.weight());
      }
      table.word(record.tier().name().toLowerCase(Locale.ROOT));
      table.word(EdgeTable.sign(record.removes()));
      table.endRow();
    }
  }

  private static void writeNear(Result near, TableWriter table) {
    near.forEach(
        entry -> {
          if (entry.value() > 0) {
            table.key(entry.vertex());
            table.integer((long) entry.value());
            table.endRow();
          }
        });
  }
}
