package dev.varve.cli.options;

import dev.varve.Varve;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.analysis.RoundPrinter;
import dev.varve.cli.analysis.Rounds;
import dev.varve.cli.analysis.SnapshotRounds;
import dev.varve.cli.analysis.WatchRounds;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Reading;
import dev.varve.query.catalog.Catalog;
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
      description = "Run this in each round, and at the end, with the options below.")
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
  @Mixin FilterOptions filter = new FilterOptions();
  @Mixin public ResultOptions results = new ResultOptions();

  /**
   * Returns what is run, if anything. It refuses options that do not go together. Call it before
   * the {@code settings} are used, since it may take their rule for the run's.
   */
  public @Nullable Analysis analysis(
      Path store, StoreOptions settings, EventTimeOptions time, Console console) {
    InputOptions.refuseBoth(changes, "--changes", results.top != null, "--top");
    if (run != null) {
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

  /** Refuses to use weights before a store is created without weights. */
  public static void checkNewStore(@Nullable Analysis analysis, Path store, boolean weighted) {
    if (analysis != null && !Varve.exists(store)) {
      analysis.checkWeights(weighted);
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
    if (analysis != null) {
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
