package dev.varve.chunkstore;

import dev.varve.chunkstore.history.History;
import dev.varve.core.internal.Times;
import java.util.List;
import java.util.stream.Stream;

/**
 * The runs that hold a store's graph: the stack of the newest snapshot, and the spills that came
 * after it, oldest first. In a store that keeps time the spills have all events, also those behind
 * the stack.
 *
 * @param basis the spills that the stack was made of, in a store that keeps time
 * @param settledVersion the last version in any of the runs. No event has left them that was in the
 *     window at {@code settledClock}
 */
public record RunSet(
    RunStack stack,
    long stackVersion,
    long stackClock,
    List<Run> basis,
    List<Run> spills,
    long settledVersion,
    long settledClock) {
  /** Returns the set of only a stack. */
  public static RunSet of(RunStack stack, long version) {
    return new RunSet(stack, version, Times.NONE, List.of(), List.of(), version, Times.NONE);
  }

  /** Returns layers of edges, oldest first, as one history. */
  public static History historyOf(List<? extends Layer> layers) {
    return History.of(layers.stream().map(Layer::edges).toList());
  }

  public List<Run> all() {
    return Stream.of(stack.runs(), basis, spills).flatMap(List::stream).distinct().toList();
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
