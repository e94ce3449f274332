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
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds the weights of each vertex's events up in one pass, where that needs no lists. */
final class EventTotals {
  /** So many events are added up in a loop of their own, in which the cache misses overlap. */
  private static final int AT_ONCE = 1 << 8;

  private final int[] own = new int[AT_ONCE];
  private final int[] others = new int[AT_ONCE];
  private final double[] weights = new double[AT_ONCE];
  private final Selection selection;
  private final boolean out;
  private final long[] named;
  private boolean overflows;

  private EventTotals(Selection selection, Direction direction) {
    this.selection = selection;
    out = direction == Direction.OUT;
    named =
        Arrays.copyOf(selection.lone().toLongArray(), selection.vertices().ids() / Long.SIZE + 1);
  }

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
        ? Optional.of(new EventTotals(layers.events(), degree.direction()))
            .map(totals -> totals.table(version))
        : Optional.empty();
  }

  /**
   * Returns null if a sum might overflow, since the weight of each edge has to stop at the largest
   * number.
   */
  private @Nullable Table table(Version version) {
    long start = System.nanoTime();
    try (EventScan scan = selection.scan();
        Block totals = Block.allocate((long) Double.BYTES * selection.vertices().ids())) {
      EventCursor events = scan.cursor();
      for (int count; (count = read(events)) > 0; Supervision.poll()) {
        add(count, totals.address());
      }
      if (overflows) {
        return null;
      }
      PagedValues values = PagedValues.of(named, id -> Raw.doubleAt(totals.address(), id));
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

  private int read(EventCursor events) {
    boolean weighs = selection.filter().weigh(0, selection.store()) == 0;
    int count = 0;
    for (; count < AT_ONCE && events.next(); count++) {
      own[count] = out ? events.source() : events.target();
      others[count] = out ? events.target() : events.source();
      weights[count] = weighs ? events.weight() : 1;
      overflows |= Math.abs(weights[count]) > Double.MAX_VALUE / Long.MAX_VALUE;
    }
    return count;
  }

  private void add(int count, long totals) {
    boolean directed = selection.store().directed();
    for (int i = 0; i < count; i++) {
      named[own[i] >>> 6] |= 1L << own[i];
      named[others[i] >>> 6] |= 1L << others[i];
      Memory.putDouble(totals + 8L * own[i], Raw.doubleAt(totals, own[i]) + weights[i]);
      if (!directed && others[i] != own[i]) {
        Memory.putDouble(totals + 8L * others[i], Raw.doubleAt(totals, others[i]) + weights[i]);
      }
    }
  }
}
