package dev.varve.chunkstore;

import dev.varve.platform.Resources;
import java.util.List;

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

  /** Opens runs by their ids, for the caller to release. */
  public RunSet open(
      List<Long> stack,
      long stackVersion,
      List<Long> spills,
      long settledVersion,
      List<Long> basis) {
    try (Resources onFailure = new Resources()) {

      RunSet set =
          new RunSet(
              new RunStack(
                  shape,
                  stack.stream().map(id -> onFailure.add(open(id, shape), Run::release)).toList()),
              stackVersion,
              spills.stream()
                  .map(id -> onFailure.add(open(id, shape.ofHistory()), Run::release))
                  .toList(),
              settledVersion,
              basis);
      onFailure.keep();
      return set;
    }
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

  /** Shares a run that is open already, along with what is known of its pages. */
  private Run open(long id, Shape shape) {
    synchronized (this) {
      for (Run run : current.all()) {
        if (run.id() == id) {
          return run.retain();
        }
      }
    }
    return new Run(files, id, shape);
  }
}
