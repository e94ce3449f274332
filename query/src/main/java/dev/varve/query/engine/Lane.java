package dev.varve.query.engine;

import dev.varve.chunkstore.Lists;
import dev.varve.query.state.Raw;
import java.util.Arrays;

/** One thread's working memory, and its way from pieces to the loops. */
final class Lane {
  final int number;
  final int[] vertices = new int[Pieces.CAPACITY];
  final double[] values = new double[Pieces.CAPACITY];
  final Pieces pieces = new Pieces(Pieces.CAPACITY);
  final NextFrontier.Part next;
  final Outbox outbox;

  /** How many neighbours the algorithm has asked for. */
  long records;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  int warmed;

  private final int[] woken = new int[Pieces.CAPACITY];
  private final Pieces survivors = new Pieces(Pieces.CAPACITY);
  private final Merge merge;
  private Pieces[] lists = {};

  /** What is done with pieces that hold no removed edge. */
  enum Mode {
    PUSH,
    /** Pulls for targets whose words of a bitmap are this thread's. */
    PULL_OWNED,
    PULL_SHARED
  }

  Lane(int number, int runs, Gathering gathering, NextFrontier.Part next) {
    this.number = number;
    this.next = next;
    outbox = new Outbox(gathering, next);
    merge = new Merge(runs);
  }

  /** Applies a step to pieces of a layer, none of them empty, and clears them. */
  void apply(Step step, Mode mode, Layer layer, Pieces found) {
    if (layer.removedAbove.length == 0) {
      applyAll(step, mode, layer.weighted, found);
      return;
    }
    if (layer.holes != null) {
      stepOver(step, mode, layer, layer.holes, found);
      return;
    }
    int intact = 0;
    for (int i = 0; i < found.size; i++) {
      if (hasRemovals(layer, found.vertices[i])) {
        split(step, mode, layer, found, i);
      } else {
        found.vertices[intact] = found.vertices[i];
        found.lists[intact] = found.lists[i];
        found.weights[intact] = found.weights[i];
        found.counts[intact++] = found.counts[i];
      }
    }
    found.size = intact;
    applyAll(step, mode, layer.weighted, survivors);
    applyAll(step, mode, layer.weighted, found);
  }

  /** Posts the lane's own values along its own pieces, and clears them. */
  void sendValues() {
    records += pieces.records();
    outbox.post(pieces, values);
    pieces.size = 0;
  }

  /** Returns that many batches of pieces, for the lists of a listMap. */
  Pieces[] lists(int count) {
    if (lists.length != count) {
      lists = new Pieces[count];
      Arrays.setAll(lists, i -> new Pieces(Pieces.CAPACITY));
    }
    return lists;
  }

  /** Starts loading the lines of short lists, so that the cache misses overlap. */
  void warm(Pieces found, boolean weighted) {
    int sum = 0;
    for (int i = 0; i < found.size; i++) {
      int last = found.counts[i] - 1;
      sum += Raw.intAt(found.lists[i]) + Raw.intAt(found.lists[i], Math.min(last, 16));
      if (weighted) {
        long weights = found.weights[i];
        sum +=
            Raw.intAt(weights)
                + Raw.intAt(weights, 2 * Math.min(last, 8))
                + Raw.intAt(weights, 2 * Math.min(last, 16));
      }
    }
    warmed = sum;
  }

  /** A list with holes keeps its place with its first stretch, and its others follow apart. */
  private void stepOver(Step step, Mode mode, Layer layer, Holes holes, Pieces found) {
    for (int i = 0; i < found.size; ) {
      int hole = holes.first(found.vertices[i]);
      if (hole < 0 || cut(step, mode, layer, found, i, holes.places, hole)) {
        i++;
      } else {
        found.replaceByLast(i);
      }
    }
    applyAll(step, mode, layer.weighted, found);
    applyAll(step, mode, layer.weighted, survivors);
  }

  /** Tells whether anything is left of the list. */
  private boolean cut(
      Step step, Mode mode, Layer layer, Pieces found, int piece, int[] places, int firstHole) {
    long list = found.lists[piece];
    long weights = found.weights[piece];
    boolean kept = false;
    for (int from = 0, hole = firstHole, count = found.counts[piece], to;
        from < count;
        from = to + 1) {
      to = Math.min(count, places[hole++]);
      long weightsAt = layer.weighted ? weights + 8L * from : 0;
      if (to > from && !kept) {
        found.set(piece, list + 4L * from, weightsAt, to - from);
        kept = true;
      } else if (to > from) {
        survivors.add(found.vertices[piece], list + 4L * from, weightsAt, to - from);
        if (survivors.isFull()) {
          applyAll(step, mode, layer.weighted, survivors);
        }
      }
    }
    return kept;
  }

  private static boolean hasRemovals(Layer layer, int vertex) {
    for (Lists removed : layer.removedAbove) {
      if (removed.entry(vertex) >= 0) {
        return true;
      }
    }
    return false;
  }

  private void split(Step step, Mode mode, Layer layer, Pieces found, int piece) {
    int vertex = found.vertices[piece];
    long list = found.lists[piece];
    merge.clear();
    merge.lay(list, found.counts[piece], false);
    for (Lists removed : layer.removedAbove) {
      int entry = removed.entry(vertex);
      if (entry >= 0) {
        merge.lay(removed.neighbors(entry), removed.degree(entry), true);
      }
    }
    while (merge.advance(Integer.MAX_VALUE)) {
      long weights = layer.weighted ? found.weights[piece] + 2 * (merge.start - list) : 0;
      survivors.add(vertex, merge.start, weights, (int) ((merge.end - merge.start) / 4));
      if (survivors.isFull()) {
        applyAll(step, mode, layer.weighted, survivors);
      }
    }
  }

  private void applyAll(Step step, Mode mode, boolean weighted, Pieces live) {
    records += live.records();
    if (mode == Mode.PUSH && weighted) {
      step.loops.sendWeighted(step.function, live, outbox);
    } else if (mode == Mode.PUSH) {
      step.loops.scatter(step.function, live.vertices, live.size, values);
      outbox.post(live, values);
    } else if (step.sums) {
      wake(
          mode,
          live.vertices,
          step.loops.gather(step.function, live.vertices, values, add(step, live)));
    } else {
      wake(mode, woken, step.loops.pull(step.function, live, step.bits(), woken));
    }
    live.size = 0;
  }

  private int add(Step step, Pieces live) {
    if (!step.fromAll) {
      return step.loops.addSome(step.function, live, step.bits(), values);
    }
    step.loops.addAll(step.function, live, values);
    return live.size;
  }

  private void wake(Mode mode, int[] targets, int count) {
    if (mode == Mode.PULL_OWNED) {
      next.addOwned(targets, count);
    } else {
      next.addShared(targets, count);
    }
  }
}
