package dev.varve.query.loops;

import dev.varve.platform.memory.Memory;
import dev.varve.query.EdgeFunction;
import dev.varve.query.SumFunction;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@link EdgeLoops}, of which there are {@link Copies}. A loop over a list runs until one
 * number equals another. The compiler would split a loop that counts into three and unroll one of
 * them, which costs a short list more than its edges do.
 */
final class EdgeTemplate implements EdgeLoops {
  /**
   * Which values of so short a list matter cannot be predicted, so it is read without a branch. Of
   * a longer one few do.
   */
  private static final int SHORT_LIST = 8;

  @Override
  public int listeners(EdgeFunction function, int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += function.cond(vertex) ? 1 : 0;
    }
    return kept;
  }

  @Override
  public void listenersIn(EdgeFunction function, VertexBlock block) {
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long passed = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int bit = Long.numberOfTrailingZeros(left);
        passed |= (long) (function.cond(first | bit) ? 1 : 0) << bit;
      }
      block.words[i] = passed;
    }
  }

  @Override
  public void gather(EdgeFunction function, int count, Woken woken) {
    byte[] marks = woken.marks;
    int[] listed = woken.room(count);
    int size = woken.size;
    for (int i = 0; i < count; i++) {
      int target = woken.targets[i];
      if (woken.shared && !function.cond(target)) {
        continue;
      }
      byte mark = woken.shared ? Woken.lock(marks, target) : marks[target];
      boolean wakes = false;
      try {
        wakes = function.cond(target) && function.gather(target, woken.values[i]);
      } finally {
        Woken.unlock(marks, target, wakes && woken.once ? woken.round : mark);
      }
      listed[size] = target;
      size += wakes && !(woken.once && mark == woken.round) ? 1 : 0;
    }
    woken.size = size;
  }

  @Override
  public long pull(
      EdgeFunction function, Adjacency lists, VertexBlock block, long @Nullable [] frontier) {
    long records = 0;
    for (int i = 0; i < block.count; i++) {
      int first = (block.first + i) << 6;
      long woken = 0;
      for (long left = block.words[i]; left != 0; left &= left - 1) {
        int target = first | Long.numberOfTrailingZeros(left);
        long edge = lists.start(target);
        long count = lists.start(target + 1) - edge;
        records += count;
        woken |=
            pull(
                    function,
                    target,
                    lists.neighbors + 4 * edge,
                    lists.weights == 0 ? 0 : lists.weights + 8 * edge,
                    count,
                    frontier)
                ? 1L << target
                : 0;
      }
      block.words[i] = woken;
    }
    return records;
  }

  @Override
  public int pull(EdgeFunction function, ListBatch batch, long @Nullable [] frontier) {
    int woke = 0;
    for (int i = 0; i < batch.size; i++) {
      int target = batch.vertices[i];
      batch.vertices[woke] = target;
      woke +=
          function.cond(target)
                  && pull(
                      function,
                      target,
                      batch.lists[i],
                      batch.weightsAt(i),
                      batch.counts[i],
                      frontier)
              ? 1
              : 0;
    }
    return woke;
  }

  @Override
  public void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = function.scatter(sources[i], 1);
    }
  }

  @Override
  public int scatter(
      EdgeFunction function,
      ListBatch batch,
      double @Nullable [] given,
      int[] targets,
      double[] values) {
    int kept = 0;
    for (int i = batch.done; i < batch.size; batch.done = ++i) {
      int source = batch.vertices[i];
      long list = batch.lists[i];
      long weights = batch.weightsAt(i);
      int count = Math.min(batch.counts[i], targets.length - kept);
      long end = list + 4L * count;
      if (count <= SHORT_LIST) {
        for (; list != end; list += 4, weights += 8) {
          int target = Memory.getInt(list);
          double value =
              given != null
                  ? given[source]
                  : function.scatter(source, batch.weighted ? Memory.getDouble(weights) : 1);
          targets[kept] = target;
          values[kept] = value;
          kept += function.cond(target) && function.matters(target, value) ? 1 : 0;
        }
      }
      for (; list != end; list += 4, weights += 8) {
        int target = Memory.getInt(list);
        if (function.cond(target)) {
          double value =
              given != null
                  ? given[source]
                  : function.scatter(source, batch.weighted ? Memory.getDouble(weights) : 1);
          if (function.matters(target, value)) {
            targets[kept] = target;
            values[kept++] = value;
          }
        }
      }
      if (count < batch.counts[i]) {
        batch.set(i, list, weights, batch.counts[i] - count);
        break;
      }
    }
    return kept;
  }

  @Override
  public int gather(EdgeFunction function, int[] targets, double[] values, int count) {
    int woke = 0;
    for (int i = 0; i < count; i++) {
      int target = targets[i];
      if (function.cond(target) && function.gather(target, values[i])) {
        targets[woke++] = target;
      }
    }
    return woke;
  }

  /**
   * Gathers along one list, whose weights are at 0 if it has none, and tells whether its vertex
   * wakes.
   */
  private static boolean pull(
      EdgeFunction function,
      int target,
      long list,
      long weights,
      long count,
      long @Nullable [] frontier) {
    if (function instanceof SumFunction) {
      return frontier == null
          ? function.gather(target, sumAll(function, list, weights, count))
          : sumSome(function, target, list, weights, count, frontier);
    }
    boolean wakes = false;
    for (long i = 0; i != count; i++) {
      int source = Memory.getInt(list + 4 * i);
      if (frontier == null || VertexSet.contains(frontier, source)) {
        wakes |= function.gather(target, function.scatter(source, weight(weights, i)));
        if (!function.cond(target)) {
          break;
        }
      }
    }
    return wakes;
  }

  /** In pairs, since each addition to the sum waits for the one before. */
  private static double sumAll(EdgeFunction function, long list, long weights, long count) {
    double sum = 0;
    long i = 0;
    for (; i != (count & -2); i += 2) {
      sum +=
          function.scatter(Memory.getInt(list + 4 * i), weight(weights, i))
              + function.scatter(Memory.getInt(list + 4 * i + 4), weight(weights, i + 1));
    }
    return i == count
        ? sum
        : sum + function.scatter(Memory.getInt(list + 4 * i), weight(weights, i));
  }

  private static boolean sumSome(
      EdgeFunction function, int target, long list, long weights, long count, long[] frontier) {
    double sum = 0;
    boolean any = false;
    for (long i = 0; i != count; i++) {
      int source = Memory.getInt(list + 4 * i);
      if (VertexSet.contains(frontier, source)) {
        sum += function.scatter(source, weight(weights, i));
        any = true;
      }
    }
    return any && function.gather(target, sum);
  }

  private static double weight(long weights, long place) {
    return weights == 0 ? 1 : Memory.getDouble(weights + 8 * place);
  }
}
