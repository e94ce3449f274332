package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitBody;
import dev.varve.platform.Resources;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.result.RunResult;
import dev.varve.query.standing.Standing;
import dev.varve.query.table.Table;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns commits into the changes of a {@link Standing} result. It holds the runs and the keys that
 * this began with.
 */
final class Follower implements AutoCloseable {
  private final Resources resources;
  private final RunResult full;
  private final Function<Table, Standing> start;
  private final Keys keys;
  private final Shape shape;
  private final @Nullable WindowFollower window;
  private KeyMark mark;
  private @Nullable Standing standing;

  /**
   * Runs the algorithm. Getting ready to follow may take as long, so unless {@code eager} it waits
   * for the first try.
   */
  Follower(Algorithm algorithm, Version version, RunOptions options, boolean eager) {
    try (Resources parts = new Resources()) {
      GraphVersion graph = version.asRuns();
      parts.add(RunSet.of(graph.stack(), graph.version()).retain(), RunSet::release);
      keys = parts.add(version.pinKeys(), Keys::close);
      shape = graph.stack().shape();
      mark = graph.keys().mark();
      Analytics analytics = version.analytics();
      Function<Algorithm, Result> runner = any -> analytics.run(any, graph, options);
      full = parts.add(Standing.runInFull(algorithm, graph, runner), RunResult::close);

      start = table -> new Standing(algorithm, graph, table, runner);

      window = shape.keepsTime() ? new WindowFollower(standing(), version, shape) : null;
      if (eager) {
        standing().prepare();
      }
      resources = parts.transfer();
    }
  }

  /** Returns the result of the full run, for the caller to close. Nothing has been followed yet. */
  Result first() {
    return standing == null ? full.share() : full.copy();
  }

  Duration fullRunTime() {
    return full.summary().time();
  }

  int changedEdges() {
    return standing == null ? 0 : standing.changedEdges();
  }

  int epoch() {
    return keys.epoch();
  }

  /** Tells whether these commits need the events of the version that they end at. */
  boolean needsEvents(List<DurableCommit> commits) {
    return window != null && window.needsEvents(commits);
  }

  /**
   * Applies commits, and returns the result after the last. {@code events} is that version, if it
   * is needed. It gives up after so many nanoseconds.
   */
  Table follow(List<DurableCommit> commits, @Nullable Version events, long nanos) {
    Standing standing = standing();
    full.close();
    standing.begin(nanos);
    KeyView view = keys.at(mark);
    for (DurableCommit commit : commits) {
      view = keys.at(commit.keys());
      CommitBody.Edges edges = requireNonNull(commit.edges());
      if (window != null) {
        window.apply(edges, commit.clock(), view);
      } else {
        for (int id = mark.ids(); id < commit.keys().ids(); id++) {
          standing.addVertex(id, view);
        }
        apply(edges);
      }
      // A retired id is never used again, so it does not matter where in its commit that happened.
      for (int place = mark.retired(); place < commit.keys().retired(); place++) {
        if (window != null) {
          window.beforeRemoval(view.retired(place));
        }
        standing.removeVertex(view.retired(place));
      }
      mark = commit.keys();
    }
    if (window != null) {
      window.finish(events, view);
    }
    return standing.finish(commits.getLast().version(), view);
  }

  private Standing standing() {
    if (standing == null) {
      standing = start.apply(full.toTable());
    }
    return standing;
  }

  private void apply(CommitBody.Edges edges) {
    Standing standing = standing();
    Combine rule = shape.combine();
    for (int i = 0; i < edges.count(); i++) {
      double weight = edges.removes(i) ? Double.NaN : edges.weight(i);
      double before =
          rule == Combine.LAST || edges.removes(i)
              ? Double.NaN
              : standing.weight(edges.source(i), edges.target(i));
      standing.setEdge(
          edges.source(i),
          edges.target(i),
          Double.isNaN(before) ? weight : rule.apply(before, weight));
    }
  }

  @Override
  public void close() {
    resources.close();
  }
}
