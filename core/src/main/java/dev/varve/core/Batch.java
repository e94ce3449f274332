package dev.varve.core;

import static dev.varve.core.internal.Updates.ADD_EDGE;
import static dev.varve.core.internal.Updates.ADD_VERTEX;
import static dev.varve.core.internal.Updates.REMOVE_EDGE;
import static dev.varve.core.internal.Updates.REMOVE_VERTEX;

import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import java.time.Instant;

/**
 * Updates that commit together or not at all, and take effect in the order given.
 *
 * <p>Edges form a set: adding one twice is adding it once, the last weight wins unless the store
 * has another {@link Combine} rule, and removing what is absent does nothing. In a weighted store
 * an edge added without a weight weighs 1.
 *
 * <p>A batch belongs to one thread at a time. Once its commit is done it may be cleared and reused.
 */
public final class Batch {
  static {
    Updates.reachBatchesBy(batch -> batch.updates);
  }

  private final Updates updates = new Updates();

  /** Creates an empty batch. */
  public Batch() {}

  /** Adds an edge, and its vertices if they are new. */
  public Batch add(long source, long target) {
    updates.append(ADD_EDGE, source, target);
    return this;
  }

  /** Adds an edge, and its vertices if they are new. */
  public Batch add(String source, String target) {
    return add(Key.of(source), Key.of(target));
  }

  /** Adds an edge, and its vertices if they are new. */
  public Batch add(Key source, Key target) {
    return append(ADD_EDGE, source, target);
  }

  /** Adds an edge with a finite weight, or gives the edge that weight. */
  public Batch add(long source, long target, double weight) {
    updates.append(ADD_EDGE, source, target, weight);
    return this;
  }

  /** Adds an edge with a finite weight, or gives the edge that weight. */
  public Batch add(String source, String target, double weight) {
    return add(Key.of(source), Key.of(target), weight);
  }

  /** Adds an edge with a finite weight, or gives the edge that weight. */
  public Batch add(Key source, Key target, double weight) {
    int kind = kind(ADD_EDGE, source, target);
    updates.append(kind, updates.endpoint(source), updates.endpoint(target), weight);
    return this;
  }

  /** Adds an edge from each of {@code sources} to the target at the same index. */
  public Batch addAll(long[] sources, long[] targets) {
    return addAll(Edges.of(sources, targets));
  }

  /** Adds an edge from each of {@code sources}, with the target and weight at the same index. */
  public Batch addAll(long[] sources, long[] targets, double[] weights) {
    return addAll(Edges.of(sources, targets).weights(weights));
  }

  /**
   * Adds all edges of some columns, or none if one of them is refused. Where they have times or
   * kinds, the last of those then holds as if {@link #at} or {@link #kind} had set it.
   */
  public Batch addAll(Edges edges) {
    edges.appendTo(this, updates);
    return this;
  }

  /** Removes an edge. Its vertices stay. */
  public Batch remove(long source, long target) {
    updates.append(REMOVE_EDGE, source, target);
    return this;
  }

  /** Removes an edge. Its vertices stay. */
  public Batch remove(String source, String target) {
    return remove(Key.of(source), Key.of(target));
  }

  /** Removes an edge. Its vertices stay. */
  public Batch remove(Key source, Key target) {
    return append(REMOVE_EDGE, source, target);
  }

  /** Adds a vertex, so that it exists even without edges. */
  public Batch addVertex(long vertex) {
    return addVertex(Key.of(vertex));
  }

  /** Adds a vertex, so that it exists even without edges. */
  public Batch addVertex(String vertex) {
    return addVertex(Key.of(vertex));
  }

  /** Adds a vertex, so that it exists even without edges. */
  public Batch addVertex(Key vertex) {
    return append(ADD_VERTEX, vertex, vertex);
  }

  /** Removes a vertex and all its edges. */
  public Batch removeVertex(long vertex) {
    return removeVertex(Key.of(vertex));
  }

  /** Removes a vertex and all its edges. */
  public Batch removeVertex(String vertex) {
    return removeVertex(Key.of(vertex));
  }

  /** Removes a vertex and all its edges. */
  public Batch removeVertex(Key vertex) {
    return append(REMOVE_VERTEX, vertex, vertex);
  }

  /**
   * Gives a time to the edges that are added or removed from here on. A store with a {@link
   * TimeWindow} needs one for each added edge, and keeps it to the microsecond. A removal without a
   * time has that of the store's clock.
   */
  public Batch at(Instant time) {
    updates.at(Times.of(time));
    return this;
  }

  /**
   * Gives a kind, such as "card" or "refund", to the edges that are added or removed from here on,
   * in a store that keeps time. The empty text is no kind. A removal with a kind hides only the
   * events of that kind.
   */
  public Batch kind(String kind) {
    updates.kind(kind);
    return this;
  }

  /**
   * Moves the store's clock forward without an event, so that what is too old by then expires. That
   * happens after the batch's own events.
   */
  public Batch advanceClock(Instant time) {
    updates.advanceClock(Times.of(time));
    return this;
  }

  /**
   * Records how far {@code source} has been read. The position commits with the updates, so a
   * stream that resumes from it is applied exactly once.
   */
  public Batch position(String source, long position) {
    if (position < 0) {
      throw new BadInputException("the position of '" + source + "' is negative: " + position);
    }
    return putPosition(source, position);
  }

  /** Makes the store forget the position of {@code source}. */
  public Batch forgetPosition(String source) {
    return putPosition(source, -1);
  }

  /** Returns the number of updates. */
  public int size() {
    return updates.size();
  }

  /** Empties the batch and keeps its memory. */
  public Batch clear() {
    updates.clear();
    return this;
  }

  private Batch putPosition(String source, long position) {
    if (source.length() > Limits.MAX_NAME_LENGTH) {
      throw new TooLargeException(
          "the name of a source has at most " + Limits.MAX_NAME_LENGTH + " characters");
    }
    KeyText.requireWellFormed(source);
    updates.positions().put(source, position);
    return this;
  }

  private Batch append(int operation, Key source, Key target) {
    int kind = kind(operation, source, target);
    updates.append(kind, updates.endpoint(source), updates.endpoint(target));
    return this;
  }

  private static int kind(int operation, Key source, Key target) {
    return operation
        | (source instanceof Key.Text ? Updates.TEXT_SOURCE : 0)
        | (target instanceof Key.Text ? Updates.TEXT_TARGET : 0);
  }
}
