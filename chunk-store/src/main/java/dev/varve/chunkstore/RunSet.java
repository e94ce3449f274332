package dev.varve.chunkstore;

import dev.varve.chunkstore.history.History;
import java.util.List;
import java.util.stream.Stream;

/**
 * The runs that hold a store's graph: the stack of the newest snapshot, and the spills that came
 * after it, oldest first. In a store that keeps time the spills have all events, also those behind
 * the stack.
 *
 * @param stackVersion the version of the stack
 * @param settledVersion the last version in any of the runs
 * @param basis the ids of the spills that the stack was projected from, in a store that keeps time
 */
public record RunSet(
    RunStack stack, long stackVersion, List<Run> spills, long settledVersion, List<Long> basis) {
  /** Returns the set of one snapshot. */
  public static RunSet of(RunStack stack, long version) {
    return new RunSet(stack, version, List.of(), version, List.of());
  }

  /** Returns spills, oldest first, as one history. */
  public static History historyOf(List<Run> spills) {
    return History.of(spills.stream().map(run -> run.history(Ranking.IDENTITY)).toList());
  }

  public List<Run> all() {
    return Stream.concat(stack.runs().stream(), spills.stream()).toList();
  }

  public RunSet withSpills(List<Run> spills, long settledVersion) {
    return new RunSet(stack, stackVersion, spills, settledVersion, basis);
  }

  /** Returns the set with one more spill, which ends at {@code version}. */
  public RunSet withSpill(Run spill, long version) {
    return withSpills(Stream.concat(spills.stream(), Stream.of(spill)).toList(), version);
  }

  /** Adds a user to each run. */
  public RunSet retain() {
    all().forEach(Run::retain);
    return this;
  }

  public void release() {
    all().forEach(Run::release);
  }
}
