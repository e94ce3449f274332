package dev.varve.query.engine;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.RunStack;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.point.StoredEvents;
import dev.varve.query.result.Numbering;
import org.jspecify.annotations.Nullable;

/**
 * The graph that an algorithm is to run on.
 *
 * @param stack stays open during the run; the result does not need it
 * @param changes what has happened since the stack, if anything
 * @param keysAlive keeps {@code keys} readable, and is retained until the result is closed or
 *     collected. It is the same object for all versions of one epoch of an open store, and for no
 *     other
 * @param lastRemoval no commit after this version and up to {@code version} removed anything; pass
 *     {@code version} if that is not known
 */
@SuppressWarnings("exports")
public record GraphVersion(
    RunStack stack,
    @Nullable Changes changes,
    StoredEvents events,
    KeyView keys,
    RefCount keysAlive,
    long version,
    long lastRemoval) {
  /** The part of a graph that is not in runs. */
  public interface Changes {
    /** Returns the whole graph as runs. That takes time, under the caller's supervision. */
    RunStack toRuns();

    /** Returns a reader of the whole graph, for one thread. */
    Cursor reader();

    /** Returns the number of edges in the whole graph. */
    long edges();
  }

  Numbering numbering() {
    Ranking ranking = changes == null ? stack.ranking() : Ranking.IDENTITY;
    return new Numbering(keys, ranking, ranking.ranks(keys.mark().ids()));
  }

  long edges() {
    return changes == null ? stack.edges() : changes.edges();
  }

  /** Returns the same graph as a stack without changes. */
  GraphVersion with(RunStack whole) {
    return new GraphVersion(whole, null, events, keys, keysAlive, version, lastRemoval);
  }
}
