package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Filter;
import dev.varve.core.Combine;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitEdges;
import dev.varve.platform.Resources;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.result.RunResult;
import dev.varve.query.standing.Standing;
import dev.varve.query.table.PagedResult;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns commits into the changes of a {@link Standing} result. It holds the runs and the keys that
 * this began with.
 *
 * <p>Most updates change their edge at once. Some leave it <em>in doubt</em>: a removal, an event
 * that expires or may be hidden or outdated, and any update under a bound on the weight in a store
 * without time. Those edges are looked up in the version that the round ends at.
 */
final class Follower implements AutoCloseable {
  /** So many updates are brought into the cache at a time. */
  private static final int AHEAD = 64;

  private final Resources resources;
  private final RunResult full;
  private final Function<PagedResult, Standing> start;
  private final Keys keys;
  private final Shape store;
  private final LongSet inDoubt = new LongOpenHashSet();

  /** Null unless the store keeps time. */
  private final @Nullable FollowedWindow window;

  private Filter filter;
  private KeyMark mark;
  private @Nullable Standing standing;

  /**
   * Runs the algorithm. Getting ready to follow may take as long, so unless {@code eager} it waits
   * for the first try.
   */
  Follower(
      Algorithm algorithm, Version version, RunOptions options, boolean eager, int mostChanges) {
    try (Resources parts = new Resources()) {

      GraphVersion graph = version.asRuns();
      parts.add(RunSet.of(graph.stack(), graph.version()).retain(), RunSet::release);
      keys = parts.add(version.pinKeys(), Keys::close);
      store = version.runs().stack().shape();
      filter = version.layers().filter();
      mark = graph.keys().mark();
      Analytics analytics = version.analytics();
      Function<Algorithm, Result> runner = any -> analytics.run(any, graph, options);
      full = parts.add(Standing.runInFull(algorithm, graph, runner), RunResult::close);
      start = table -> new Standing(algorithm, graph, table, runner, mostChanges);
      window = store.keepsTime() ? new FollowedWindow(version.layers()) : null;
      parts.add(this, Follower::closeStanding);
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

  /** Returns how many edges have changed since the full run, or may have. */
  int changedEdges() {
    return inDoubt.size() + (standing == null ? 0 : standing.changedEdges());
  }

  int epoch() {
    return keys.epoch();
  }

  /** Begins a round, which gives up after so many nanoseconds. */
  void begin(long nanos) {
    standing().begin(nanos);
    full.close();
  }

  /** Applies a commit, of which a filter passes some updates. */
  void apply(DurableCommit commit, Filter passing) {
    Standing standing = standing();
    CommitEdges edges = requireNonNull(commit.edges());
    KeyView view = keys.at(commit.keys());
    filter = passing;
    for (int id = mark.ids(); window == null && id < commit.keys().ids(); id++) {
      standing.addVertex(id, view);
    }
    if (window != null) {
      window.begin(edges, standing, view);
    }
    for (int i = 0; i < edges.count(); i++) {
      for (int ahead = i; i % AHEAD == 0 && ahead < Math.min(edges.count(), i + AHEAD); ahead++) {
        standing.warm(edges.source(ahead), edges.target(ahead));
      }
      FollowedWindow.Effect effect =
          window != null
              ? window.effect(edges, i, filter)
              : filter.passesAll() ? FollowedWindow.Effect.CERTAIN : FollowedWindow.Effect.IN_DOUBT;
      switch (effect) {
        case NONE -> {}
        case IN_DOUBT -> doubt(edges.source(i), edges.target(i));
        case CERTAIN -> apply(edges, i, view);
      }
    }
    // A retired id is never used again, so it does not matter where in its commit that happened.
    for (int place = mark.retired(); place < commit.keys().retired(); place++) {
      if (window != null) {
        window.beforeRemoval(view.retired(place), standing);
      }
      standing.removeVertex(view.retired(place));
    }
    mark = commit.keys();
  }

  /** Tells whether the round needs the version that it ends at. */
  boolean needsVersion() {
    return !inDoubt.isEmpty() || (window != null && window.hasMoved(filter));
  }

  /**
   * Looks the edges that are in doubt up in the reading of that version. Returns false if more than
   * so many would then have changed, or if it no longer has the events that expire.
   */
  boolean settle(Version version, int mostChanges) {
    if (window != null
        && !window.forEachExpired(version, mostChanges - changedEdges(), this::doubt)) {
      return false;
    }
    Cursor cursor = window == null ? version.reader() : version.layers().cursorOfEvents();
    KeyView view = keys.at(mark);
    for (long edge : inDoubt) {
      int source = (int) (edge >>> Integer.SIZE);
      int target = (int) edge;
      if (!view.isRetired(source) && !view.isRetired(target)) {
        set(source, target, cursor.weight(source, target), view);
      }
    }
    inDoubt.clear();
    return true;
  }

  /** Ends the round, and returns the result for the version of the last commit. */
  PagedResult finish(long version) {
    if (window != null) {
      window.dropEdgeless(standing());
    }
    return standing().finish(version, keys.at(mark));
  }

  private void apply(CommitEdges edges, int i, KeyView view) {
    Combine rule = filter.rule();
    double weight =
        edges.removes(i)
            ? Double.NaN
            : window == null ? edges.weight(i) : filter.weigh(edges.weight(i), store);
    double before =
        rule == Combine.LAST || edges.removes(i)
            ? Double.NaN
            : standing().weight(edges.source(i), edges.target(i));
    set(
        edges.source(i),
        edges.target(i),
        Double.isNaN(before) ? weight : rule.apply(before, weight),
        view);
  }

  private void set(int source, int target, double weight, KeyView view) {
    if (window != null) {
      window.beforeSetting(source, target, weight, standing(), view);
    }
    standing().setEdge(source, target, weight);
  }

  private void doubt(int source, int target) {
    inDoubt.add((long) source << Integer.SIZE | target);
  }

  private Standing standing() {
    if (standing == null) {
      standing = start.apply(full.toTable());
    }
    return standing;
  }

  private void closeStanding() {
    if (standing != null) {
      standing.close();
    }
  }

  @Override
  public void close() {
    resources.close();
  }
}
