package dev.varve.store.publish;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyMark;
import dev.varve.store.view.Version;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Counts the <em>absent</em> ids of a store that keeps time: those that no event of the window
 * names. That takes a pass over the window, so the last count is kept. The publisher's lock guards
 * it.
 */
final class AbsentIds {
  private final Shape shape;
  private final Supplier<Version> pin;

  // The last count, and the ids and the start of the window at that time.
  private int absent;
  private volatile int ids;
  private long windowStart = Times.NONE;

  /** {@code pin} gives the version with all durable commits. */
  AbsentIds(Shape shape, Supplier<Version> pin) {
    this.shape = shape;
    this.pin = pin;
  }

  /** Returns the ids that the events of a selection leave absent. */
  static BitSet in(Selection events) {
    try (EventScan scan = events.scan()) {
      Vertices vertices = events.vertices();
      BitSet absent = scan.named();
      IntStream.range(0, vertices.retired()).map(vertices.retiredAt()).forEach(absent::set);
      absent.flip(0, vertices.ids());
      return absent;
    }
  }

  /** Returns the vertices with some absent ids as retired. */
  static Vertices retire(BitSet absent, Vertices vertices) {
    int[] all = absent.stream().toArray();
    return all.length == 0
        ? vertices
        : new Vertices(
            vertices.ids(),
            vertices.retired() + all.length,
            id -> absent.get(id) || vertices.isRetired().test(id),
            place ->
                place < vertices.retired()
                    ? vertices.retiredAt().applyAsInt(place)
                    : all[place - vertices.retired()]);
  }

  /**
   * Lets the ids double between two counts, so that a stream of new keys cannot outrun their
   * reclaiming.
   */
  int idsBeforeLook(long least) {
    return canExpire()
        ? Math.clamp(2L * ids, (int) Math.min(least, Integer.MAX_VALUE), Integer.MAX_VALUE)
        : Integer.MAX_VALUE;
  }

  /** Notes that a new epoch has so many ids, of which none is absent. */
  void restart(int live) {
    absent = 0;
    ids = live;
  }

  /** Returns the last count, unless the window has moved on or the ids have grown by half. */
  int countOnce(KeyMark mark, long clock) {
    return shape.windowStart(clock) > windowStart || 2L * mark.ids() >= 3L * ids ? count() : absent;
  }

  int count() {
    return countAt(Times.NONE);
  }

  /** Counts those that are absent now, or will be at a later clock. */
  int countAt(long clock) {
    if (!canExpire()) {
      return 0;
    }
    Version version = pin.get();
    try {
      Selection window = version.layers().events();
      long start = Math.max(window.filter().from(), shape.windowStart(clock));
      int count = in(window.with(window.filter().between(start, Long.MAX_VALUE))).cardinality();
      if (start == window.filter().from()) {
        absent = count;
        ids = Math.max(1, window.vertices().ids());
        windowStart = start;
      }
      return count;
    } finally {
      version.release();
    }
  }

  private boolean canExpire() {
    return shape.window().flatMap(TimeWindow::length).isPresent();
  }
}
