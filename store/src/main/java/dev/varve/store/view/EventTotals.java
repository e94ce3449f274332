package dev.varve.store.view;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Algorithm;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.result.RunSummary;
import dev.varve.query.table.Bounds;
import dev.varve.query.table.PagedResult;
import dev.varve.query.table.PagedValues;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds each vertex's degree, or the sum of its weights, in one pass over the events and without
 * lists.
 */
final class EventTotals {
  /** So many events are added up in a loop of their own, in which the cache misses overlap. */
  private static final int AT_ONCE = 1 << 8;

  /** Repeats among more events than this are left to the builder of runs, which has a budget. */
  private static final int MOST_REMEMBERED = 1 << 21;

  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private final int[] own = new int[AT_ONCE];
  private final int[] others = new int[AT_ONCE];
  private final double[] weights = new double[AT_ONCE];
  private final long[] edges = new long[AT_ONCE];
  private final Selection selection;
  private final Degree degree;
  private final long[] named;
  private boolean overflows;

  private EventTotals(Selection selection, Degree degree) {
    this.selection = selection;
    this.degree = degree;
    named =
        Arrays.copyOf(selection.lone().toLongArray(), selection.vertices().ids() / Long.SIZE + 1);
  }

  /** Returns the result of a run that comes to such totals, unless the graph is built already. */
  static Optional<PagedResult> of(Version version, Algorithm algorithm, RunOptions options) {
    Layers layers = version.layers;
    return algorithm instanceof Degree degree
            && layers.shape().keepsTime()
            && layers.stack().runs().isEmpty()
            && (degree.usesWeights()
                ? layers.filter().rule().accumulates()
                : layers.events().count() <= MOST_REMEMBERED)
            && !layers.events().mayRemove()
            && options.engine() == Engine.AUTO
            && options.memory().isEmpty()
        ? Optional.of(new EventTotals(layers.events(), degree))
            .map(totals -> totals.table(version, Bounds.of(options)))
        : Optional.empty();
  }

  /**
   * Returns null if a sum might overflow, since the weight of each edge has to stop at the largest
   * number.
   */
  private @Nullable PagedResult table(Version version, Bounds bounds) {
    long start = System.nanoTime();
    try (EventScan scan = degree.usesWeights() ? selection.scan() : selection.scanUnordered();
        Block totals = Block.allocate((long) Double.BYTES * selection.vertices().ids());
        Block seen =
            Block.allocate(degree.usesWeights() ? 0 : Long.BYTES * (2 * scan.bound() + 1))) {
      EventCursor events = scan.cursor();
      for (int count; (count = read(events)) > 0; Supervision.poll()) {
        if (!degree.usesWeights()) {
          weighFirsts(count, seen);
        }
        add(count, totals.address());
      }
      if (overflows && degree.usesWeights()) {
        return null;
      }
      PagedValues values =
          PagedValues.of(named, id -> Memory.getDouble(totals.address() + 8L * id));
      Summary summary =
          RunSummary.serial(
              Engine.MEMORY,
              version.number,
              Duration.ofNanos(System.nanoTime() - start),
              false,
              scan.bound() * scan.format().bytes(),
              !degree.usesWeights() && version.shape().weighted());
      return new PagedResult(
          degree.usesWeights() ? Result.Kind.REAL : Result.Kind.INTEGER,
          values,
          new PagedValues(),
          1,
          bounds,
          null,
          version.keys,
          version.keysAlive(),
          summary);
    }
  }

  private int read(EventCursor events) {
    boolean weighs = selection.filter().weigh(0, selection.store()) == 0;
    boolean out = degree.direction() == Direction.OUT;
    int count = 0;
    for (; count < AT_ONCE && events.next(); count++) {
      own[count] = out ? events.source() : events.target();
      others[count] = out ? events.target() : events.source();
      weights[count] = weighs ? events.weight() : 1;
      overflows |= Math.abs(weights[count]) > Double.MAX_VALUE / Long.MAX_VALUE;
    }
    return count;
  }

  /**
   * Lets the first event of each edge weigh 1, and the others nothing. The edges are in a hash
   * table.
   */
  private void weighFirsts(int count, Block seen) {
    long slots = seen.size() / Long.BYTES;
    for (int i = 0; i < count; i++) {
      long pair = (long) own[i] << Integer.SIZE | others[i];
      edges[i] =
          ~(selection.store().directed()
              ? pair
              : Math.min(pair, Long.rotateLeft(pair, Integer.SIZE)));
      // This only brings the slot into the cache.
      weights[i] =
          (double)
              Memory.getLong(
                  seen.address() + Long.BYTES * Math.unsignedMultiplyHigh(edges[i] * ODD, slots));
    }
    for (int i = 0; i < count; i++) {
      long edge = edges[i];
      long slot = Math.unsignedMultiplyHigh(edge * ODD, slots);
      long found;
      while ((found = Memory.getLong(seen.address() + Long.BYTES * slot)) != 0 && found != edge) {
        slot = slot + 1 == slots ? 0 : slot + 1;
      }
      Memory.putLong(seen.address() + Long.BYTES * slot, edge);
      weights[i] = found == 0 ? 1 : 0;
    }
  }

  private void add(int count, long totals) {
    boolean directed = selection.store().directed();
    for (int i = 0; i < count; i++) {
      named[own[i] >>> 6] |= 1L << own[i];
      named[others[i] >>> 6] |= 1L << others[i];
      add(totals + 8L * own[i], weights[i]);
      if (!directed && others[i] != own[i]) {
        add(totals + 8L * others[i], weights[i]);
      }
    }
  }

  private static void add(long total, double weight) {
    Memory.putDouble(total, Memory.getDouble(total) + weight);
  }
}
