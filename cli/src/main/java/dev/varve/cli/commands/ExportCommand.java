package dev.varve.cli.commands;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.formats.write.ExportedGraph;
import dev.varve.formats.write.GraphMlWriter;
import dev.varve.formats.write.MatrixMarketWriter;
import dev.varve.formats.write.OutputFormat;
import dev.varve.server.tables.ViewGraph;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Write all edges: as a table, as Matrix Market (.mtx) or as GraphML (.graphml).")
public final class ExportCommand extends StoreCommand {
  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    OutputFormat format = output.format();
    output.checkFile();
    output.checkVerbatim();
    try (VarveReader reader = reading.open(store)) {
      View view = reading.view(reader, console);
      long total = console.errIsTerminal() ? view.edgeCount() : ProgressMeter.UNKNOWN;
      try (ProgressMeter meter = output.meter(console, "export", total)) {
        ViewGraph graph = new ViewGraph(view, meter::step);
        switch (format) {
          case MTX -> output.write(console, out -> writeMatrix(graph, out, console));
          case GRAPHML -> output.write(console, out -> GraphMlWriter.write(graph, out));
          default -> {
            Stores.warnOfEmptyKey(console, view);
            output.table(console, graph);
          }
        }
      }
    }
  }

  private static void writeMatrix(ExportedGraph graph, OutputStream out, Console console) {
    if (MatrixMarketWriter.write(graph, out)) {
      console.tell("the vertices were numbered from 1; the file's comments say which is which");
    }
  }
}
