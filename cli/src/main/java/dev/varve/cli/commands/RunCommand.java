package dev.varve.cli.commands;

import dev.varve.VarveReader;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.options.AlgorithmOptions;
import dev.varve.cli.options.ResultOptions;
import dev.varve.cli.options.StatsOption;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.ExitStatus;
import dev.varve.query.catalog.Catalog;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Run an algorithm, and write a value for each vertex.")
public final class RunCommand extends Subcommand {
  /** The names of the algorithms, for the help and for completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Catalog.values()).map(Catalog::toString).iterator();
    }
  }

  @Parameters(
      index = "0",
      paramLabel = "ALGORITHM",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  String name = "";

  @Parameters(index = "1", paramLabel = "STORE", description = "The store's directory.")
  Path store = Path.of("");

  @Mixin AlgorithmOptions algorithm = new AlgorithmOptions();
  @Mixin ResultOptions results = new ResultOptions();
  @Mixin StatsOption stats = new StatsOption();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public int run(Console console) {
    Analysis analysis = new Analysis(name, algorithm, results, console);
    stats.check();
    try (VarveReader reader = reading.open(store)) {
      stats.write(analysis.runAndPrint(reading.view(reader, console), null));
    }
    return ExitStatus.DONE;
  }
}
