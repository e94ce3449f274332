package dev.varve.bench;

import dev.varve.bench.analytics.AnalyticsSuite;
import dev.varve.bench.analytics.ReachSuite;
import dev.varve.bench.analytics.StartSuite;
import dev.varve.bench.analytics.WatchSuite;
import dev.varve.bench.ingest.IngestSuite;
import dev.varve.bench.ingest.LoadSuite;
import dev.varve.bench.ingest.RecoverySuite;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.bench.lab.Suite;
import dev.varve.bench.service.EventSuite;
import dev.varve.bench.service.QuestionSuite;
import dev.varve.bench.service.ServiceSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command behind {@code bin/bench}. */
@Command(
    name = "bench",
    mixinStandardHelpOptions = true,
    description = "Measures Varve beside its peers, and prints Markdown tables.")
public final class Bench implements Callable<Integer> {
  private static final Map<String, Suite> SUITES = new LinkedHashMap<>();

  static {
    SUITES.put("load", LoadSuite::run);
    SUITES.put("ingest", IngestSuite::run);
    SUITES.put("recovery", RecoverySuite::run);
    SUITES.put("events", EventSuite::run);
    SUITES.put("questions", QuestionSuite::run);
    SUITES.put("watches", WatchSuite::run);
    SUITES.put("service", ServiceSuite::run);
    SUITES.put("page", ServiceSuite::page);
    SUITES.put("release", ReleaseSuite::run);
    SUITES.put("analytics", AnalyticsSuite::run);
    SUITES.put("start", StartSuite::run);
    SUITES.put("reach", ReachSuite::run);
  }

  @Mixin private final Lab lab = new Lab();

  @Parameters(paramLabel = "SUITE", description = "The suites to run; by default all.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--chart",
      description = "Measure nothing, and draw the manual's charts from its tables.")
  private boolean chart;

  @Spec private CommandSpec spec = CommandSpec.create();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    if (chart) {
      Path docs = Path.of(System.getProperty("varve.root", "."), "docs");
      for (Chart each : Chart.allIn(Files.readString(docs.resolve("benchmarks.md")))) {
        Files.writeString(docs.resolve(each.file()), each.svg());
      }
      return 0;
    }
    if (!SUITES.keySet().containsAll(names)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "the suites are " + String.join(", ", SUITES.keySet()));
    }
    try (lab) {
      for (Map.Entry<String, Suite> suite : SUITES.entrySet()) {
        if (names.isEmpty() || names.contains(suite.getKey())) {
          suite.getValue().run(lab, new Scoreboard(suite.getKey()));
        }
      }
    }
    return 0;
  }
}
