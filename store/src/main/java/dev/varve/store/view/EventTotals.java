package dev.varve.store.view;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Direction;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Engine;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.table.PagedValues;

/** Adds the weights of each vertex's events up in one pass, where that needs no lists. */
final class EventTotals {
  private static final int EVENTS_BETWEEN_POLLS = 1 << 16;

  private EventTotals() {}

  /**
   * Tells whether a run comes to such totals, and the graph would first have to be built for it.
   */
  static boolean answer(Layers layers, Degree degree, RunOptions options) {
    return layers.shape().keepsTime()
        && layers.stack().runs().isEmpty()
        && degree.usesWeights()
        && layers.filter().rule().accumulates()
        && !layers.events().mayRemove()
        && options.engine() == Engine.AUTO
        && options.memory().isEmpty();
  }

  static PagedValues of(Selection selection, Direction direction) {
    PagedValues totals = new PagedValues();
    selection.lone().stream().forEach(id -> totals.add(id, 0));
    boolean directed = selection.store().directed();
    try (EventScan scan = selection.scan()) {
      EventCursor events = scan.cursor();
      for (int count = 1; events.next(); count++) {
        int own = direction == Direction.OUT ? events.source() : events.target();
        int other = events.neighborOf(own);
        double weight = selection.filter().weigh(events.weight(), selection.store());
        totals.add(own, weight);
        totals.add(other, directed || other == own ? 0 : weight);
        if (count % EVENTS_BETWEEN_POLLS == 0) {
          Supervision.poll();
        }
      }
    }
    return totals;
  }
}
