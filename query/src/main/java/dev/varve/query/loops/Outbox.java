package dev.varve.query.loops;

import static java.util.Objects.requireNonNull;

import dev.varve.platform.memory.Outlined;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.ListBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values on their way from one worker's lists to gather: Blaze's online binning. Short lists are
 * first spelled out as single edges. The loop that scatters along those has no branch for the end
 * of a list, so the cache misses of many short lists overlap.
 */
public final class Outbox {
  /** How many edges are spelled out at a time. */
  private static final int EDGES = 1024;

  /** Lists are copied this many neighbours at a time, with the last one repeated if need be. */
  private static final int STEP = 4;

  /** Lists that are this long on average are not spelled out. */
  private static final int LONG_LIST = 5;

  /** Keeps the sizes of two workers' bins off one cache line. */
  private static final int PADDING = 16;

  private final int[] sources = new int[EDGES + STEP];
  private final int[] targets = new int[EDGES + STEP];
  private final double[] values = new double[EDGES + STEP];
  private final Gathering gathering;
  private final FrontierBuilder.Part next;
  private final int[] sizes;
  private Bin[] bins = {};
  private @Nullable EdgeRound round;
  private boolean binning;
  private long binned;

  /** The list that is being spelled out, and how much of it is done. */
  private int place;

  private int done;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private int warmed;

  Outbox(Gathering gathering, FrontierBuilder.Part next) {
    this.gathering = gathering;
    this.next = next;
    sizes = new int[gathering.bins() + PADDING];
  }

  /** Sends given values along lists, whose "vertices" are places in {@code each}. */
  public void send(ListBatch batch, double[] each) {
    for (int count = start(batch, sources, targets);
        count > 0;
        count = more(batch, sources, targets)) {
      for (int i = 0; i < count; i++) {
        values[i] = each[sources[i]];
      }
      deliver(Template.SCATTERED, count);
    }
  }

  /** Starts on a round. Without other threads, values are gathered as they are. */
  void begin(EdgeRound round, boolean shared) {
    this.round = round;
    binning = shared;
    binned = 0;
  }

  /** Scatters from the vertices of a batch to their neighbours. */
  void push(ListBatch batch, long records) {
    if (records >= (long) LONG_LIST * batch.size) {
      warm(batch);
      EdgeRound current = requireNonNull(round);
      while (batch.size > 0) {
        post(targets, values, current.loops.push(current.function, batch, targets, values));
      }
      return;
    }
    for (int count = start(batch, sources, targets);
        count > 0;
        count = more(batch, sources, targets)) {
      deliver(batch.weighted ? Template.WEIGHTS : Template.NOTHING, count);
    }
  }

  /** Scatters to the vertices of a batch from those of their neighbours that are in a frontier. */
  void pull(ListBatch batch, long[] frontier) {
    for (int count = start(batch, targets, sources);
        count > 0;
        count = more(batch, targets, sources)) {
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int source = sources[i];
        sources[kept] = source;
        targets[kept] = targets[i];
        values[kept] = values[i];
        kept += (int) (frontier[source >>> 6] >>> source) & 1;
      }
      deliver(batch.weighted ? Template.WEIGHTS : Template.NOTHING, kept);
    }
  }

  /** Passes values on to their targets. It reorders them. */
  public void post(int[] to, double[] posted, int count) {
    EdgeRound current = requireNonNull(round);
    if (!binning) {
      Outlined.run(
          () -> next.addOwned(to, current.loops.gather(current.function, to, posted, count)));
      return;
    }
    if (bins.length == 0) {
      bins = new Bin[gathering.bins()];
      Arrays.setAll(bins, _ -> new Bin(bins.length));
    }
    binned += count;
    for (int at = 0; (at = bin(to, posted, at, count)) < count; ) {
      handOver(Bin.of(to[at], bins.length), next);
    }
  }

  /** Returns how many values have gone into bins in this round. */
  long binned() {
    return binned;
  }

  /** Has a bin gathered. Another worker may call this once all have stopped posting. */
  void handOver(int number, FrontierBuilder.Part callers) {
    int size = sizes[number];
    if (size > 0) {
      sizes[number] = 0;
      gathering.gather(number, bins[number], size, requireNonNull(round), callers);
    }
  }

  private void deliver(int given, int count) {
    EdgeRound current = requireNonNull(round);
    Outlined.run(
        () ->
            post(
                targets,
                values,
                current.loops.sift(current.function, sources, targets, values, given, count)));
  }

  /** Puts values in bins until one does not fit, and returns how far that got. */
  private int bin(int[] to, double[] posted, int from, int count) {
    for (int i = from; i < count; i++) {
      int number = Bin.of(to[i], bins.length);
      Bin bin = bins[number];
      int size = sizes[number];
      if (size >= bin.targets.length) {
        return i;
      }
      bin.targets[size] = to[i];
      bin.values[size] = posted[i];
      sizes[number] = size + 1;
    }
    return count;
  }

  /** Starts loading the lines of longer lists, so that their cache misses overlap too. */
  private void warm(ListBatch batch) {
    int sum = 0;
    for (int i = 0; i < batch.size; i++) {
      int last = batch.counts[i] - 1;
      sum += Raw.intAt(batch.lists[i]) + Raw.intAt(batch.lists[i], Math.min(last, 16));
      if (batch.weighted) {
        long weights = batch.weights[i];
        sum += Raw.intAt(weights) + Raw.intAt(weights, 2 * Math.min(last, 8));
        sum += Raw.intAt(weights, 2 * Math.min(last, 16));
      }
    }
    warmed = sum;
  }

  private int start(ListBatch batch, int[] owners, int[] neighbors) {
    place = 0;
    done = 0;
    return more(batch, owners, neighbors);
  }

  /** Spells out the next edges, and returns their number. */
  private int more(ListBatch batch, int[] owners, int[] neighbors) {
    int size = 0;
    int i = place;
    int first = done;
    while (size < EDGES && i < batch.size) {
      int owner = batch.vertices[i];
      long list = batch.lists[i];
      int count = batch.counts[i];
      int second = Math.min(first + 1, count - 1);
      int third = Math.min(first + 2, count - 1);
      int fourth = Math.min(first + 3, count - 1);
      neighbors[size + 3] = Raw.intAt(list, fourth);
      neighbors[size] = Raw.intAt(list, first);
      neighbors[size + 1] = Raw.intAt(list, second);
      neighbors[size + 2] = Raw.intAt(list, third);
      owners[size + 3] = owner;
      owners[size] = owner;
      owners[size + 1] = owner;
      owners[size + 2] = owner;
      if (batch.weighted) {
        long weights = batch.weights[i];
        values[size + 3] = Raw.doubleAt(weights, fourth);
        values[size] = Raw.doubleAt(weights, first);
        values[size + 1] = Raw.doubleAt(weights, second);
        values[size + 2] = Raw.doubleAt(weights, third);
      }
      size += fourth + 1 - first;
      // All ones unless the list has ended.
      int goesOn = (fourth + 1 - count) >> 31;
      first = (first + STEP) & goesOn;
      i += 1 + goesOn;
    }
    place = i;
    done = first;
    return size;
  }
}
