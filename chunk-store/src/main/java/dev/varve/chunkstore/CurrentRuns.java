package dev.varve.chunkstore;

import dev.varve.platform.Resources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** The newest {@link RunSet} of an open store, which counts as a user of its runs. */
public final class CurrentRuns implements AutoCloseable {

  private final RunFiles files;
  private final Shape shape;
  private volatile RunSet current;

  /** Starts with no runs. */
  public CurrentRuns(RunFiles files, Shape shape) {
    this.files = files;
    this.shape = shape;
    current = RunSet.of(new RunStack(shape, List.of()), 0);
  }

  /** Returns the runs for a look at their number and sizes. They may be closed at any time. */
  public RunSet peek() {
    return current;
  }

  /** Returns the runs, which stay readable until the caller releases them. */
  public synchronized RunSet pin() {
    return current.retain();
  }

  /**
   * Opens runs by their ids, and has {@code make} put all of them into a set, for the caller to
   * release. Those that are open already, here or among the {@code fresh} ones, are shared, along
   * with what is known of their pages.
   */
  public RunSet open(List<Run> fresh, Function<LongFunction<Run>, RunSet> make) {
    try (Resources opened = new Resources()) {
      Map<Long, Run> known = new HashMap<>();
      Stream.concat(opened.add(pin(), RunSet::release).all().stream(), fresh.stream())
          .forEach(run -> known.put(run.id(), run));
      return make.apply(
              id ->
                  known.computeIfAbsent(
                      id, _ -> opened.add(new Run(files, id, shape), Run::release)))
          .retain();
    }
  }

  public Shape shape() {
    return shape;
  }

  public void replace(RunSet next) {
    RunSet old;
    synchronized (this) {
      old = current;
      current = next.retain();
    }
    old.release();
  }

  @Override
  public void close() {
    current.release();
  }
}
