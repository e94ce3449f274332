package dev.varve.cli;

import dev.varve.VarveReader;
import dev.varve.query.catalog.Catalog;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Run an algorithm, and write a value for each vertex.")
final class RunCommand extends Subcommand {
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
  @Mixin Stats stats = new Stats();
  @Mixin Reading reading = new Reading();

  @Override
  int run(Console console) {
    Analysis analysis = new Analysis(name, algorithm, results, console);
    stats.check();
    try (VarveReader reader = reading.open(store)) {
      stats.write(analysis.runAndPrint(reading.view(reader, console), null));
    }
    return Main.DONE;
  }
}
