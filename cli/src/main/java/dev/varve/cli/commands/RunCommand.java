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
import dev.varve.cli.process.ExitStatus;
import java.nio.file.Path;
import java.time.Duration;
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
      converter = Units.Period.class,
      description = "Give a result for each such stretch from --from to --to.")
  @Nullable Duration rolling;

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
  public int run(Console console) {
    Analysis analysis = new Analysis(name, algorithm, results, console);
    results.output.checkVerbatim();
    if (rolling != null) {
      Unused.refuse(spec, "with --rolling", "--repeat");
    }
    stats.check();
    try (VarveReader reader = reading.open(store)) {
      View view = reading.whole(reader, console);
      analysis.checkWeights(view.weighted());
      stats.write(
          rolling == null
              ? analysis.runAndPrint(reading.range.of(view), null, repeat)
              : analysis.runEachAndPrint(reading.range.of(view), rolling));
    }
    return ExitStatus.DONE;
  }
}
