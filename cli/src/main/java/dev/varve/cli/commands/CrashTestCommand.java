package dev.varve.cli.commands;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.JsonObject;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.core.VarveException;
import dev.varve.crashtest.CrashTest;
import dev.varve.crashtest.Report;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Crash a store again and again, and check each recovery against a model.")
public final class CrashTestCommand extends Subcommand {
  private static final int SIMULATED_CRASHES = 1000;
  private static final int REAL_KILLS = 20;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same simulation (default: a random one).")
  long seed = new SplittableRandom().nextLong(1_000_000_000);

  @Option(
      names = "--crashes",
      paramLabel = "N",
      converter = Units.Count.class,
      description =
          "How many (default: " + SIMULATED_CRASHES + ", or " + REAL_KILLS + " with --dir).")
  @Nullable Integer crashes;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Simulate nothing: kill a real process that writes a new store inside DIR.")
  @Nullable Path directory;

  @Option(
      names = "--medium",
      paramLabel = "M",
      description = "Test only this medium (default: all, or auto with --dir).")
  @Nullable Medium medium;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public void run(Console console) {
    long start = System.nanoTime();
    int wanted = crashes != null ? crashes : directory == null ? SIMULATED_CRASHES : REAL_KILLS;
    Report report;
    try (ProgressMeter meter = new ProgressMeter(console, "crashes", wanted, "", 1)) {
      CrashTest test =
          CrashTest.withSeed(seed)
              .crashes(wanted)
              .options(medium == null ? Options.defaults() : Options.defaults().medium(medium))
              .onProgress(meter::at);
      report = directory == null ? test.simulate() : test.kill(directory);
    }
    double seconds = Units.secondsSince(start);
    console.println(json ? asJson(report, seconds).toString() : asText(report, seconds));
    report.failures().forEach(failure -> tell(failure, console));
    if (!report.failures().isEmpty()) {
      throw new VarveException(
          Units.count(report.failures().size(), "recovery was", "recoveries were") + " wrong");
    }
  }

  private void tell(Report.Failure failure, Console console) {
    console.tell("varve: " + failure.message());
    if (directory == null) {
      console.tell(
          ("To replay it: varve crash-test --seed " + failure.seed())
              + (" --crashes "
                  + failure.crashes()
                  + (medium == null ? "" : " --medium " + medium)));
    }
    if (verbose) {
      console.trace(failure.cause());
    }
  }

  private JsonObject asJson(Report report, double seconds) {
    return new JsonObject()
        .put("crashes", report.crashes())
        .put("failures", report.failures().size())
        .put("seed", seed)
        .put("failedSeeds", report.failures().stream().map(each -> "" + each.seed()).toList())
        .put("commits", report.commits())
        .put("seconds", seconds)
        .put("points", asJson(report.points()))
        .put("media", asJson(report.media()))
        .put("faults", asJson(report.faults()));
  }

  private static JsonObject asJson(Map<String, Long> counts) {
    JsonObject object = new JsonObject();
    counts.forEach(object::put);
    return object;
  }

  private String asText(Report report, double seconds) {
    return String.join(
        "\n",
        "crashes   " + report.crashes() + " in " + Units.seconds(seconds),
        "failures  " + report.failures().size(),
        "seed      " + seed,
        "commits   " + report.commits(),
        "points    " + asText(report.points()),
        "media     " + asText(report.media()),
        "faults    " + asText(report.faults()));
  }

  private static String asText(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .map(count -> count.getKey() + " " + count.getValue())
        .collect(Collectors.joining(", "));
  }
}
