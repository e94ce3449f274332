package dev.varve.cli.options;

import dev.varve.Varve;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.analysis.CyclePrinter;
import dev.varve.cli.analysis.CycleRounds;
import dev.varve.cli.analysis.RoundPrinter;
import dev.varve.cli.analysis.Rounds;
import dev.varve.cli.analysis.SnapshotRounds;
import dev.varve.cli.analysis.WatchRounds;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Reading;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.CycleSpec;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** What is analysed while updates arrive, how often, and what is printed of it. */
public final class RoundOptions {
  /** The period that stands for a round after each commit. */
  private static final Duration EACH_COMMIT = Duration.ZERO;

  private static final String CYCLES = "cycles";
  private static final String FOR_CYCLES =
      "--(run|every|changes|hops|ties|within|through|kinds|min-weight|max-weight|output|output-format|verbatim)";

  /** Reads a duration, or commit. */
  static final class Every implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      try {
        return text.equalsIgnoreCase("commit") ? EACH_COMMIT : new Units.Period().convert(text);
      } catch (TypeConversionException e) {
        throw new TypeConversionException(e.getMessage() + ", or the word commit");
      }
    }
  }

  @Option(
      names = "--run",
      paramLabel = "ALGORITHM",
      completionCandidates = AlgorithmOptions.Names.class,
      description = "Run this, or cycles, in each round and at the end, with the options below.")
  @Nullable String run;

  @Option(
      names = "--every",
      paramLabel = "DURATION|commit",
      converter = Every.class,
      description = "Have a round on a snapshot this often, or after each commit with no snapshot.")
  @Nullable Duration every;

  @Option(names = "--changes", description = "Print only what each round changes, as one table.")
  boolean changes;

  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin AlgorithmOptions algorithm = new AlgorithmOptions();
  @Mixin CycleOptions cycles = new CycleOptions();
  @Mixin FilterOptions filter = new FilterOptions();
  @Mixin public ResultOptions results = new ResultOptions();

  private @Nullable CycleSpec cycleWatch;

  /**
   * Returns what is run, if anything. It refuses options that do not go together. Call it before
   * the {@code settings} are used, since it may take their rule for the run's.
   */
  public @Nullable Analysis analysis(
      Path store, StoreOptions settings, EventTimeOptions time, Console console) {
    InputOptions.refuseBoth(changes, "--changes", results.top != null, "--top");
    if (CYCLES.equalsIgnoreCase(run)) {
      cycleWatch = cycleWatch(store, settings, time);
      return null;
    } else if (run != null) {
      Unused.refuse(spec, "in " + run + "; it is for --run cycles", "--within", "--through");
      return new Analysis(
          run, algorithm, reading(run, store, settings, time, console), results, console);
    } else if (followsCommits()) {
      throw new BadInputException("--every commit needs an algorithm; name it with --run");
    }
    // The input takes --verbatim too.
    Unused.refuse(
        Unused.given(spec).stream().filter(name -> !name.matches("--every|--verbatim")).toList(),
        "without an algorithm; name one with --run");
    return null;
  }

  private CycleSpec cycleWatch(Path store, StoreOptions settings, EventTimeOptions time) {
    if (!followsCommits() || algorithm.hops == null) {
      throw new BadInputException(
          "--run cycles needs --every commit and --hops N; the command cycles lists those of a"
              + " store");
    } else if (!Varve.exists(store) && settings.window == null) {
      throw new BadInputException(
          "cycles follow events, so the store has to keep time; create it with --window");
    }
    Unused.refuse(
        Unused.given(spec).stream().filter(name -> !name.matches(FOR_CYCLES)).toList(),
        "with --run cycles");
    results.output.checkTable();
    return new CycleSpec(
        cycles.query(algorithm.hops, algorithm.ties),
        filter.with(null, null, null).reading(time.options().zone()));
  }

  /** Returns the cycles that are watched in place of an analysis, if any. */
  public @Nullable CycleSpec cycleWatch() {
    return cycleWatch;
  }

  private Reading reading(
      String name, Path store, StoreOptions settings, EventTimeOptions time, Console console) {
    if (followsCommits()) {
      Unused.refuse(spec, "with --every commit, which follows the whole window", "--from", "--to");
    }
    Reading reading = filter.with(null, null, null).reading(time.options().zone());
    if (Varve.exists(store)) {
      return Catalog.named(name).readsWeights(algorithm.useWeights)
          ? settings.takeOtherRule(store, console).map(reading::combine).orElse(reading)
          : reading;
    } else if (settings.window == null) {
      Unused.refuse(
          spec,
          "in a store that keeps no time; create it with --window",
          "--from",
          "--to",
          "--kinds");
    }
    return reading;
  }

  /** Refuses to use weights or times before a store is created without them. */
  public static void checkNewStore(
      @Nullable Analysis analysis, Path store, boolean weighted, StoreOptions settings) {
    if (analysis != null && !Varve.exists(store)) {
      analysis.checkNewStore(weighted, settings.window != null);
    }
  }

  /** Tells whether the last round is a run of its own, which can be repeated. */
  public boolean endsWithTrials() {
    return run != null && !changes && !followsCommits();
  }

  public boolean followsCommits() {
    return EACH_COMMIT.equals(every);
  }

  /** Returns the time between snapshots, if there is one. */
  public @Nullable Duration period() {
    return followsCommits() ? null : every;
  }

  /** Tells whether any option asks for results to be printed. */
  public boolean asksToPrint() {
    return changes || results.top != null || results.output.isGiven();
  }

  public RoundPrinter printer(Analysis analysis) {
    return new RoundPrinter(analysis, changes);
  }

  /** Returns the rounds of a store. Changes start with the result for the store as it is now. */
  public Rounds rounds(Varve store, @Nullable Analysis analysis, int trials, Console console) {
    if (cycleWatch != null) {
      return new CycleRounds(
          store,
          cycleWatch.query(),
          cycleWatch.reading(),
          new CyclePrinter(store, results.output, console));
    } else if (analysis != null) {
      analysis.check(store);
    }
    RoundPrinter printer = analysis == null ? null : printer(analysis);
    Rounds rounds =
        printer != null && followsCommits()
            ? new WatchRounds(store, printer)
            : new SnapshotRounds(store, printer, every, trials, console);
    try {
      rounds.begin();
      return rounds;
    } catch (RuntimeException e) {
      rounds.close();
      throw e;
    }
  }
}
