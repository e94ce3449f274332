package dev.varve.query.loops;

import static java.util.Objects.requireNonNull;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.parallel.Ranges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Values on their way from one worker's lists to gather: Blaze's online binning. */
public final class Outbox {
  /** Keeps the sizes of two workers' bins off one cache line. */
  private static final int PADDING = 16;

  private final int[] targets = new int[Ranges.BLOCK];
  private final double[] values = new double[Ranges.BLOCK];
  private final Gathering gathering;
  private final FrontierBuilder.Part next;
  private final int[] sizes;
  private Bin[] bins = {};
  private @Nullable EdgeRound round;
  private boolean binning;
  private long binned;

  Outbox(Gathering gathering, FrontierBuilder.Part next) {
    this.gathering = gathering;
    this.next = next;
    sizes = new int[gathering.bins() + PADDING];
  }

  /**
   * Sends values along the lists of a batch.
   *
   * @param each the value for each list, whose "vertex" is a place in that; or null to have them
   *     scattered
   */
  public void send(ListBatch batch, double @Nullable [] each) {
    batch.start();
    EdgeRound current = requireNonNull(round);
    while (batch.done < batch.size) {
      Outlined.run(
          () ->
              post(
                  targets,
                  values,
                  current.loops.scatter(current.function, batch, each, targets, values)));
    }
  }

  /** Starts on a round. Without other threads, values are gathered as they are. */
  void begin(EdgeRound round, boolean shared) {
    this.round = round;
    binning = shared;
    binned = 0;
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
}
