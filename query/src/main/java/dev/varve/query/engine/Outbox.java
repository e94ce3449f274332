package dev.varve.query.engine;

import dev.varve.query.state.Raw;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Values on their way from one thread's scatter to gather: Blaze's online binning. */
final class Outbox {
  /** The loops post at most this many values between two looks at the size. */
  static final int STEP = 1024;

  final int[] targets = new int[2 * STEP];
  final double[] values = new double[2 * STEP];
  int size;

  private final Gathering gathering;
  private final NextFrontier.Part next;
  private Bin[] bins = {};
  private @Nullable Step step;
  private boolean binning;

  Outbox(Gathering gathering, NextFrontier.Part next) {
    this.gathering = gathering;
    this.next = next;
  }

  /** Starts on a step. Without other threads, values are gathered as they are. */
  void begin(Step step, boolean shared) {
    this.step = step;
    binning = shared;
    if (shared && bins.length == 0) {
      bins = new Bin[gathering.bins()];
      Arrays.setAll(bins, _ -> new Bin(bins.length));
    }
  }

  /** Posts each piece's value to its targets. */
  void post(Pieces pieces, double[] each) {
    int at = size;
    for (int i = 0; i < pieces.size; i++) {
      long list = pieces.lists[i];
      double value = each[i];
      for (int j = 0, count = pieces.counts[i]; j < count; ) {
        int end = j + Math.min(count - j, STEP);
        do {
          targets[at] = Raw.intAt(list, j);
          values[at++] = value;
        } while (++j < end);
        at = at < STEP ? at : deliver(at);
      }
    }
    size = at;
  }

  /** Passes on those of the first values that matter, and returns the new size. */
  int deliver(int posted) {
    Step current = Objects.requireNonNull(step);
    int count = current.loops.sift(current.function, targets, values, posted);
    if (!binning) {
      next.addOwned(targets, current.loops.gather(current.function, targets, values, count));
      return 0;
    }
    for (int i = 0; i < count; i++) {
      int number = Bin.of(targets[i], bins.length);
      Bin bin = bins[number];
      int at = bin.size++;
      bin.targets[at] = targets[i];
      bin.values[at] = values[i];
      if (at + 1 == bin.targets.length) {
        bins[number] = gathering.exchange(number, bin, current, next);
      }
    }
    return 0;
  }

  /** Passes on all that is left. */
  void flush() {
    size = size == 0 ? 0 : deliver(size);
    for (int number = 0; binning && number < bins.length; number++) {
      if (bins[number].size > 0) {
        bins[number] = gathering.exchange(number, bins[number], Objects.requireNonNull(step), next);
      }
    }
  }
}
