package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Vertices;
import dev.varve.chunkstore.events.ProjectedChanges;
import dev.varve.chunkstore.events.Projection;
import dev.varve.core.BadInputException;
import dev.varve.core.internal.Steps;
import dev.varve.log.StreamClock;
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

  private final Steps steps;
  private final RunSet runs;
  private final History hot;
  private final Vertices vertices;
  private final boolean isRange;
  private final long from;
  private final long to;

  /** Shows the window. {@code hot} has the events that came after the spills. */
  Timeline(Steps steps, StreamClock clock, RunSet runs, History hot, Vertices vertices) {
    this(steps, clock, runs, hot, vertices, false, steps.firstKept(clock.time()), Steps.FOR_EVER);
  }

  private Timeline(
      Steps steps,
      StreamClock clock,
      RunSet runs,
      History hot,
      Vertices vertices,
      boolean isRange,
      long from,
      long to) {
    this.steps = steps;
    this.clock = clock;
    this.runs = runs;
    this.hot = hot;
    this.vertices = vertices;
    this.isRange = isRange;
    this.from = from;
    this.to = to;
    projection = new Projection(runs.stack().shape(), runs.spills(), hot, vertices, from, to);
  }

  /** Returns the part of this from one time up to another, either of which may be open. */
  Timeline between(@Nullable Instant start, @Nullable Instant end) {
    long first = start == null ? from : steps.startingAt(start);
    long after = end == null ? to : steps.startingAt(end);
    long kept = steps.firstKept(clock.time());
    if (start != null && end != null && first >= after) {
      throw new BadInputException(
          "the range from " + start + " to " + end + " is empty; its end is not part of it");
    } else if (first < kept || after <= kept) {
      throw new BadInputException(
          "the events before "
              + steps.start(kept)
              + " have expired; start the range there or later");
    }
    return new Timeline(
        steps, clock, runs, hot, vertices, true, Math.max(from, first), Math.min(to, after));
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
            History.of(List.of(History.ofSpills(fresh), hot)),
            from,
            vertices.ids());
    if (changes.outgrowsStack()) {
      changes.close();
      return Optional.empty();
    }
    return Optional.of(changes);
  }
}
