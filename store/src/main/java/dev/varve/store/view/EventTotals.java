package dev.varve.store.view;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Raw;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Algorithm;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.result.RunSummary;
import dev.varve.query.table.PagedValues;
import dev.varve.query.table.Table;
import java.time.Duration;
import java.util.BitSet;
import java.util.Optional;

/** Adds the weights of each vertex's events up in one pass, where that needs no lists. */
final class EventTotals {
  private static final int EVENTS_BETWEEN_POLLS = 1 << 16;

  private EventTotals() {}

  /** Returns the result of a run that comes to such totals, unless the graph is built already. */
  static Optional<Table> of(Version version, Algorithm algorithm, RunOptions options) {
    Layers layers = version.layers;
    return algorithm instanceof Degree degree
            && degree.usesWeights()
            && layers.shape().keepsTime()
            && layers.stack().runs().isEmpty()
            && layers.filter().rule().accumulates()
            && !layers.events().mayRemove()
            && options.engine() == Engine.AUTO
            && options.memory().isEmpty()
        ? Optional.of(of(version, degree.direction()))
        : Optional.empty();
  }

  private static Table of(Version version, Direction direction) {
    long start = System.nanoTime();
    Selection selection = version.layers.events();
    boolean directed = selection.store().directed();
    BitSet named = selection.lone();
    try (EventScan scan = selection.scan();
        Block totals = Block.allocate((long) Double.BYTES * selection.vertices().ids())) {
      EventCursor events = scan.cursor();
      for (int count = 1; events.next(); count++) {
        int own = direction == Direction.OUT ? events.source() : events.target();
        int other = events.neighborOf(own);
        double weight = selection.filter().weigh(events.weight(), selection.store());
        named.set(own);
        named.set(other);
        add(totals, own, weight);
        if (!directed && other != own) {
          add(totals, other, weight);
        }
        if (count % EVENTS_BETWEEN_POLLS == 0) {
          Supervision.poll();
        }
      }
      PagedValues values = new PagedValues();
      named.stream().forEach(id -> values.set(id, Raw.doubleAt(totals.address(), id)));
      Summary summary =
          RunSummary.serial(
              Engine.MEMORY,
              version.number,
              Duration.ofNanos(System.nanoTime() - start),
              false,
              scan.bound() * scan.format().bytes(),
              false);
      return new Table(
          Result.Kind.REAL,
          values,
          new PagedValues(),
          1,
          true,
          null,
          version.keys,
          version.keysAlive(),
          summary);
    }
  }

  private static void add(Block totals, int id, double weight) {
    long total = totals.address() + (long) Double.BYTES * id;
    Memory.putDouble(total, Memory.getDouble(total) + weight);
  }
}
