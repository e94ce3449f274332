package dev.varve.kafka;

import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Fills one batch while the one before it commits. After a refused commit none takes effect. */
final class BatchPair {
  /** Larger commits are no faster. */
  private static final int USUAL_UPDATES = 1 << 18;

  private final Varve store;
  private final int maxUpdates;
  private final long maxTextBytes;
  private Batch filling = new Batch();
  private Batch committing = new Batch();
  private @Nullable CompletableFuture<Long> underWay;

  BatchPair(Varve store) {
    this.store = store;
    maxUpdates = Math.min(USUAL_UPDATES, store.maxBatchUpdates());
    maxTextBytes = Math.min(1 << 24, store.maxCommitBytes() / 4);
  }

  /** Adds a record's updates. The caller sets its position before the next commit. */
  void add(Updates record) {
    Updates all = Updates.of(filling);
    if (all.size() + record.size() > maxUpdates
        || all.textBytes() + record.textBytes() > maxTextBytes) {
      send();
      all = Updates.of(filling);
    }
    all.reserve(record.size());
    for (int i = 0; i < record.size(); i++) {
      all.appendFrom(record, i);
    }
  }

  /** Tells whether a record is sure to fit a commit, whatever vertices it names. */
  boolean surelyFits(Updates record) {
    return record.size() <= maxUpdates && record.textBytes() <= maxTextBytes;
  }

  void mark(Positions.Place place, long next, Optional<Integer> leaderEpoch) {
    place.mark(filling, next, leaderEpoch);
  }

  void position(String source, long position) {
    filling.position(source, position);
  }

  void forget(String source) {
    filling.forgetPosition(source);
  }

  /** Starts the commit of what has gathered, if anything has. */
  void send() {
    if (Updates.of(filling).positions().isEmpty()) {
      return;
    }
    await();
    underWay = store.commitAsync(filling);
    Batch next = committing.clear();
    committing = filling;
    filling = next;
  }

  /** Waits until all that was sent is durable. A refusal is thrown now and on every later call. */
  void await() {
    try {
      if (underWay != null) {
        underWay.join();
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
    }
  }

  /** Makes all that has gathered durable. */
  void flush() {
    send();
    await();
  }
}
