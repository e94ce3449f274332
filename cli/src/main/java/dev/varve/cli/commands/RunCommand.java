package dev.varve.cli.commands;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.options.AlgorithmOptions;
import dev.varve.cli.options.ResultOptions;
import dev.varve.cli.options.StatsOption;
import dev.varve.cli.options.Unused;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.tables.Readings;
import java.nio.file.Path;
import java.time.temporal.TemporalAmount;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Run an algorithm, and write a value for each vertex.")
public final class RunCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "ALGORITHM",
      completionCandidates = AlgorithmOptions.Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  String name = "";

  @Parameters(index = "1", paramLabel = "STORE", description = "The store's directory.")
  Path store = Path.of("");

  @Option(
      names = "--rolling",
      paramLabel = "DURATION",
      description = "Give a result for each such stretch of time, such as 6h, 7d, 1mo or 1y.")
  @Nullable String rolling;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Run N trials, whose times go to --stats.")
  int repeat = 1;

  @Mixin AlgorithmOptions algorithm = new AlgorithmOptions();
  @Mixin ResultOptions results = new ResultOptions();
  @Mixin StatsOption stats = new StatsOption();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    Readings typed = reading.given.typed(rolling);
    Optional<TemporalAmount> length = typed.rolling();
    Analysis analysis = new Analysis(name, algorithm, typed.reading(), results, console);
    typed.checkRule(Catalog.named(name), algorithm.useWeights);
    results.output.checkVerbatim();
    if (rolling != null) {
      Unused.refuse(spec, "with --rolling", "--repeat");
    }
    stats.check();
    try (VarveReader reader = reading.open(store)) {
      View view = analysis.read(reading.whole(reader, console));
      stats.write(
          length.isEmpty()
              ? analysis.runAndPrint(view, null, repeat)
              : analysis.runEachAndPrint(view, length.get(), typed.zone()));
    }
  }
}
