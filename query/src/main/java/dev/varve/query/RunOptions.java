package dev.varve.query;

import dev.varve.core.BadInputException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How to run an algorithm. Each method that takes a setting returns a changed copy. */
public final class RunOptions {
  private static final int MAX_THREADS = 4096;

  private Engine engine = Engine.AUTO;
  private int threads;
  private long memory;
  private boolean topDown;
  private Consumer<Progress> progress = ignored -> {};
  private BooleanSupplier cancelled = () -> false;
  private @Nullable Result previous;
  private OptionalDouble above = OptionalDouble.empty();
  private OptionalDouble below = OptionalDouble.empty();

  private RunOptions() {}

  /** Returns the automatic choice of engine, with the store's threads and memory. */
  public static RunOptions defaults() {
    return new RunOptions();
  }

  /** Sets the engine. */
  public RunOptions engine(Engine engine) {
    return with(copy -> copy.engine = engine);
  }

  /** Returns the engine. */
  public Engine engine() {
    return engine;
  }

  /** Sets the most threads that compute. */
  public RunOptions threads(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInputException("threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    return with(copy -> copy.threads = threads);
  }

  /** Returns the number of threads, if set. */
  public OptionalInt threads() {
    return threads == 0 ? OptionalInt.empty() : OptionalInt.of(threads);
  }

  /** Sets the budget in bytes for vertex state, indexes and edges. */
  public RunOptions memory(long bytes) {
    if (bytes < 1) {
      throw new BadInputException("the memory budget must be positive, not " + bytes);
    }
    return with(copy -> copy.memory = bytes);
  }

  /** Returns the budget, if set. */
  public OptionalLong memory() {
    return memory == 0 ? OptionalLong.empty() : OptionalLong.of(memory);
  }

  /** Makes every edgeMap read the lists of its frontier, and never those of the targets. */
  public RunOptions topDown(boolean always) {
    return with(copy -> copy.topDown = always);
  }

  /** Tells whether every edgeMap reads the lists of its frontier. */
  public boolean topDown() {
    return topDown;
  }

  /** Sets who hears of progress: on the calling thread, ten times a second at most, and last. */
  public RunOptions onProgress(Consumer<Progress> listener) {
    return with(copy -> copy.progress = listener);
  }

  /** Returns who hears of progress. */
  public Consumer<Progress> onProgress() {
    return progress;
  }

  /**
   * Sets a condition that any of the run's threads may test often. When it holds, or the calling
   * thread is interrupted, the run ends in a {@link java.util.concurrent.CancellationException}.
   */
  public RunOptions cancelWhen(BooleanSupplier condition) {
    return with(copy -> copy.cancelled = condition);
  }

  /** Returns the condition for cancelling. */
  public BooleanSupplier cancelWhen() {
    return cancelled;
  }

  /**
   * Offers an earlier result to start from. It is used only where that is sound, so any result, or
   * null, will do. {@link Summary#warm} says whether it was.
   */
  public RunOptions startFrom(@Nullable Result previous) {
    return with(copy -> copy.previous = previous);
  }

  /** Returns the result to start from, if any. */
  public Optional<Result> startFrom() {
    return Optional.ofNullable(previous);
  }

  /**
   * Makes the result list only the vertices with a greater value. A watch is then an alert. Labels
   * have no such bound.
   */
  public RunOptions above(double value) {
    return with(copy -> copy.above = bound(value));
  }

  /** Returns the value that those listed are above, if set. */
  public OptionalDouble above() {
    return above;
  }

  /** Does the same for a smaller value. */
  public RunOptions below(double value) {
    return with(copy -> copy.below = bound(value));
  }

  /** Returns the value that those listed are below, if set. */
  public OptionalDouble below() {
    return below;
  }

  private static OptionalDouble bound(double value) {
    if (Double.isNaN(value)) {
      throw new BadInputException("a bound on the values must be a number");
    }
    return OptionalDouble.of(value);
  }

  private RunOptions with(Consumer<RunOptions> change) {
    RunOptions copy = new RunOptions();
    copy.engine = engine;
    copy.threads = threads;
    copy.memory = memory;
    copy.topDown = topDown;
    copy.progress = progress;
    copy.cancelled = cancelled;
    copy.previous = previous;
    copy.above = above;
    copy.below = below;
    change.accept(copy);
    return copy;
  }
}
