package dev.varve.store.view;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.platform.threads.Supervision;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentSkipListSet;

/** Finds a negative weight. A store that has none is read once, and not for each version. */
public final class NegativeWeights {
  private static final int MOST_REMEMBERED = 64;
  private static final int LISTS_BETWEEN_POLLS = 1 << 10;

  /** Versions that store no negative weight, so that no range or expiry can bring one to light. */
  private final NavigableSet<Long> clean = new ConcurrentSkipListSet<>();

  /** No commit after this version has a negative weight. */
  private volatile long lastNegative = Long.MAX_VALUE;

  NegativeWeights() {}

  /** Notes that the commit with this version, or one before it, may have a negative weight. */
  public void writtenAt(long version) {
    lastNegative = version;
  }

  OptionalDouble find(Version version) {
    Long known = clean.floor(version.number);
    if (known != null && (known == version.number || known >= lastNegative)) {
      return OptionalDouble.empty();
    }
    Layers whole = version.layers.whole();
    if (whole.shape().keepsTime()
        ? hasOne(whole.events())
        : search(whole, version.keys).isPresent()) {
      // It may have been replaced, outweighed or left out of the reading.
      return search(version.layers, version.keys);
    }
    clean.add(version.number);
    if (clean.size() > MOST_REMEMBERED) {
      clean.pollFirst();
    }
    return OptionalDouble.empty();
  }

  private static boolean hasOne(Selection window) {
    try (EventScan scan = window.scan()) {
      for (EventCursor events = scan.cursor(); events.next(); ) {
        if (events.weight() < 0) {
          return true;
        }
      }
      return false;
    }
  }

  private static OptionalDouble search(Layers layers, KeyView keys) {
    Cursor cursor = layers.cursor();
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      if (id % LISTS_BETWEEN_POLLS == 0) {
        Supervision.poll();
      }
      for (cursor.open(Direction.OUT, id); cursor.next() >= 0; ) {
        if (cursor.weight() < 0) {
          return OptionalDouble.of(cursor.weight());
        }
      }
    }
    return OptionalDouble.empty();
  }
}
