package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.log.CommitEdges;
import dev.varve.query.standing.Standing;
import dev.varve.store.view.Version;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.BitSet;
import org.agrona.collections.IntIntConsumer;

/**
 * What a {@link Follower} knows of a store that keeps time: how far its result has expired, and
 * which vertices last without edges.
 */
final class FollowedWindow {
  /** What an update does to its edge. */
  enum Effect {
    NONE,
    CERTAIN,
    IN_DOUBT
  }

  private final boolean weighted;
  private final BitSet lone;
  private final IntSet mayBeGone = new IntOpenHashSet();

  /** The result has no event before this time. */
  private long start;

  /** No event that it has seen is later than this, and no removal later than that. */
  private long latest;

  private long latestRemoval;

  FollowedWindow(Layers layers) {
    weighted = layers.shape().weighted();
    lone = layers.events().lone();
    start = layers.filter().from();
    latest = layers.state().clock();
  }

  /** Begins a commit, with the vertices that it adds by themselves. */
  void begin(CommitEdges edges, Standing standing, KeyView keys) {
    CommitEdges.Events events = requireNonNull(edges.events());
    latestRemoval = events.state().latestRemoval();
    for (int id : events.lone()) {
      standing.addVertex(id, keys);
      lone.set(id);
    }
  }

  Effect effect(CommitEdges edges, int i, Filter filter) {
    CommitEdges.Events events = requireNonNull(edges.events());
    long time = events.times()[i];
    boolean outdated = time < latest && weighted && filter.rule() == Combine.LAST;
    latest = Math.max(latest, time);
    if (time < filter.from() || !filter.passes(edges.removes(i), events.kind(i), edges.weight(i))) {
      return Effect.NONE;
    }
    return edges.removes(i) || outdated || time <= latestRemoval ? Effect.IN_DOUBT : Effect.CERTAIN;
  }

  /** Tells whether the window starts later than the result's. */
  boolean hasMoved(Filter filter) {
    return filter.from() > start;
  }

  /**
   * Visits the ends of the events that have expired from the result, and moves on. Returns false if
   * there are more than so many, or if the store has let go of some.
   */
  boolean forEachExpired(Version version, int most, IntIntConsumer visitor) {
    Selection window = version.layers().events();
    if (!hasMoved(window.filter())) {
      return true;
    } else if (version.shape().windowStart(version.runs().settledClock()) > start) {
      return false;
    }
    try (EventScan scan =
        window.with(window.filter().between(start, window.filter().from())).scan()) {
      start = window.filter().from();
      for (EventCursor events = scan.cursor(); scan.bound() <= most && events.next(); ) {
        visitor.accept(events.source(), events.target());
      }
      return scan.bound() <= most;
    }
  }

  /** An edge brings its ends into being, and may take them away with it. */
  void beforeSetting(int source, int target, double weight, Standing standing, KeyView keys) {
    if (Double.isNaN(weight)) {
      mayBeGone.add(source);
      mayBeGone.add(target);
    } else {
      standing.addVertex(source, keys);
      standing.addVertex(target, keys);
    }
  }

  /** Notes that a vertex is about to go, which may leave its neighbours without edges. */
  void beforeRemoval(int id, Standing standing) {
    mayBeGone.addAll(standing.neighbors(Direction.OUT, id));
    mayBeGone.addAll(standing.neighbors(Direction.IN, id));
  }

  void dropEdgeless(Standing standing) {
    mayBeGone
        .intStream()
        .filter(id -> !lone.get(id) && !standing.hasEdges(id))
        .forEach(standing::removeVertex);
    mayBeGone.clear();
  }
}
