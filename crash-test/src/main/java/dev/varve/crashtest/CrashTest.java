package dev.varve.crashtest;

import static java.util.Objects.requireNonNullElse;

import dev.varve.Options;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.store.Config;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Crashes a store again and again, and checks after each time that it opens, equals a model after
 * some prefix of the commits that has all the acknowledged ones, and takes new writes.
 *
 * {@snippet :
 * CrashTest.withSeed(1)
 *     .crashes(500)
 *     .simulate((store, random) -> new Batch().add(random.nextInt(99), random.nextInt(99)))
 *     .requireClean();
 * }
 *
 * <p>Each setter returns a changed test and leaves this one as it is.
 */
public final class CrashTest {
  /** After so many, more would say nothing new. */
  private static final int MOST_FAILURES = 10;

  private final long seed;
  private final long crashes;
  private final Options options;
  private final LongConsumer progress;

  private CrashTest(long seed, long crashes, Options options, LongConsumer progress) {
    this.seed = seed;
    this.crashes = crashes;
    this.options = options;
    this.progress = progress;
  }

  /** Returns a test of 1,000 crashes. */
  public static CrashTest withSeed(long seed) {
    return new CrashTest(seed, 1000, Options.defaults(), _ -> {});
  }

  /** Sets the number of crashes. The test ends sooner if it has found ten failures. */
  public CrashTest crashes(long crashes) {
    if (crashes <= 0) {
      throw new BadInputException("the number of crashes must be positive, not " + crashes);
    }
    return new CrashTest(seed, crashes, options, progress);
  }

  /**
   * Sets options for the store. Those that are not given vary with the seed, and budgets are tiny:
   * a commit may have 4 KiB, unless {@link Options#logSize} allows more.
   */
  public CrashTest options(Options options) {
    return new CrashTest(seed, crashes, options, progress);
  }

  /** Has {@code progress} told the number of crashes so far, after each. */
  public CrashTest onProgress(LongConsumer progress) {
    return new CrashTest(seed, crashes, options, progress);
  }

  /** Runs random commits on a simulated machine, with power cuts, kills and I/O faults. */
  public Report simulate() {
    return simulate(options, null, () -> false, MOST_FAILURES);
  }

  /**
   * Runs a program's own commits on the simulated machine. The store is directed and unweighted
   * unless the options say otherwise. Every few crashes the workload gets a new, empty one.
   */
  public Report simulate(Workload workload) {
    Config given = Config.of(options);
    Options shaped =
        options
            .directed(requireNonNullElse(given.directed, true))
            .weighted(
                requireNonNullElse(
                    given.weighted, given.combine != null && given.combine != Combine.LAST));
    return simulate(shaped, workload, () -> false, MOST_FAILURES);
  }

  /**
   * Kills a real child process that writes random commits to a store on a real device. Of the
   * options only the medium counts. The store is in a new directory inside {@code directory}, which
   * is removed unless there is a failure. The seed fixes the commits, but not the moments.
   */
  public Report kill(Path directory) {
    ReportBuilder tally = new ReportBuilder(progress);
    Kills.run(directory, seed, Config.of(options).medium, crashes, tally);
    return tally.report();
  }

  /** Simulates up to the first failure, without the fences and syncs that {@code dropped} picks. */
  Report simulateWithout(BooleanSupplier dropped) {
    return simulate(options, null, dropped, 1);
  }

  private Report simulate(
      Options given, @Nullable Workload workload, BooleanSupplier dropped, int mostFailures) {
    ReportBuilder tally = new ReportBuilder(progress);
    // Each seed leads to the next, so a test that starts at a failure's seed starts with its trial.
    for (long next = seed;
        tally.crashes() < crashes && tally.failures() < mostFailures;
        next = new SplittableRandom(~next).nextLong(Long.MAX_VALUE)) {
      new Trial(next, given, workload, dropped, tally).run(crashes - tally.crashes());
    }
    return tally.report();
  }
}
