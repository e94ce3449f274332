package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.events.ProjectedChanges;
import dev.varve.chunkstore.events.Projection;
import dev.varve.chunkstore.events.StepRange;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.log.StreamClock;
import dev.varve.platform.threads.Workers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The events of a version of a store that keeps time, and the range of steps that it shows. */
final class Timeline {
  final StreamClock clock;
  final Projection projection;

  private final RunSet runs;
  private final History hot;
  private final Vertices vertices;
  private final Workers workers;
  private final boolean isRange;
  private final StepRange steps;

  /** Shows the window. {@code hot} has the events that came after the spills. */
  Timeline(StreamClock clock, RunSet runs, History hot, Vertices vertices, Workers workers) {
    this(
        StepRange.kept(runs.stack().shape(), clock.time()),
        clock,
        runs,
        hot,
        vertices,
        workers,
        false);
  }

  private Timeline(
      StepRange steps,
      StreamClock clock,
      RunSet runs,
      History hot,
      Vertices vertices,
      Workers workers,
      boolean isRange) {
    this.workers = workers;
    this.steps = steps;
    this.clock = clock;
    this.runs = runs;
    this.hot = hot;
    this.vertices = vertices;
    this.isRange = isRange;

    projection =
        new Projection(
            runs.stack().shape(), runs.spills(), hot, vertices, steps.from(), steps.to(), workers);
  }

  /** Returns the part of this from one time up to another, either of which may be open. */
  Timeline between(@Nullable Instant start, @Nullable Instant end) {
    return new Timeline(steps.between(start, end), clock, runs, hot, vertices, workers, true);
  }

  boolean isRange() {
    return isRange;
  }

  /** Tells whether a vertex was added by itself. */
  boolean isKept(int id) {
    return clock.keepsVertices() && projection.isKept(id);
  }

  /**
   * Returns what has changed since the stack, for the caller to close; or nothing if a new base is
   * the better way.
   */
  Optional<ProjectedChanges> changes() {
    List<Run> spills = runs.spills();
    // Events leave only with the oldest spill, so while that stays, all that have expired can be
    // found.
    if (isRange
        || runs.basis().isEmpty()
        || spills.isEmpty()
        || spills.getFirst().id() != runs.basis().getFirst()) {
      return Optional.empty();
    }
    Map<Boolean, List<Run>> known =
        spills.stream()
            .collect(Collectors.partitioningBy(spill -> runs.basis().contains(spill.id())));
    List<Run> fresh = requireNonNull(known.get(false));
    ProjectedChanges changes =
        new ProjectedChanges(
            runs.stack(),
            projection,
            requireNonNull(known.get(true)),
            History.of(List.of(RunSet.historyOf(fresh), hot)),
            steps.from(),
            vertices.ids());
    if (changes.outgrowsStack()) {
      changes.close();
      return Optional.empty();
    }
    return Optional.of(changes);
  }
}
