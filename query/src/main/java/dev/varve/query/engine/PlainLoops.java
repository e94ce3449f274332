package dev.varve.query.engine;

import static dev.varve.query.state.VertexSet.contains;

import dev.varve.platform.Memory;
import dev.varve.query.EdgeFunction;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** The class that {@link Loops} copies. It must have no lambdas and no nested classes. */
final class PlainLoops extends Loops {
  @Override
  void visit(IntConsumer action, int[] vertices, int count) {
    for (int i = 0; i < count; i++) {
      action.accept(vertices[i]);
    }
  }

  @Override
  void visitRange(IntConsumer action, int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      action.accept(vertex);
    }
  }

  @Override
  int filter(IntPredicate test, int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += test.test(vertex) ? 1 : 0;
    }
    return kept;
  }

  @Override
  double sum(IntToDoubleFunction term, int[] vertices, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(vertices[i]);
    }
    return sum;
  }

  @Override
  double sumRange(IntToDoubleFunction term, int from, int to) {
    double sum = 0;
    for (int vertex = from; vertex < to; vertex++) {
      sum += term.applyAsDouble(vertex);
    }
    return sum;
  }

  @Override
  int listeners(EdgeFunction function, int[] vertices, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += function.cond(vertex) ? 1 : 0;
    }
    return kept;
  }

  @Override
  void scatter(EdgeFunction function, int[] sources, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = function.scatter(sources[i], 1);
    }
  }

  @Override
  void send(EdgeFunction function, Pieces pieces, double[] values, Outbox outbox) {
    int[] targets = outbox.targets;
    double[] posted = outbox.values;
    int size = outbox.size;
    for (int i = 0; i < pieces.size; i++) {
      long list = pieces.lists[i];
      double value = values[i];
      for (int left = pieces.counts[i]; left > 0; left -= Outbox.STEP, list += 4L * Outbox.STEP) {
        for (int j = 0, count = Math.min(left, Outbox.STEP); j < count; j++) {
          int target = Memory.getInt(list + 4L * j);
          targets[size] = target;
          posted[size] = value;
          size += function.cond(target) && function.matters(target, value) ? 1 : 0;
        }
        size = size < Outbox.STEP ? size : outbox.deliver(size);
      }
    }
    outbox.size = size;
  }

  @Override
  void sendWeighted(EdgeFunction function, Pieces pieces, Outbox outbox) {
    int[] targets = outbox.targets;
    double[] posted = outbox.values;
    int size = outbox.size;
    for (int i = 0; i < pieces.size; i++) {
      int source = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      for (int left = pieces.counts[i]; left > 0; left -= Outbox.STEP) {
        for (int j = 0, count = Math.min(left, Outbox.STEP); j < count; j++) {
          int target = Memory.getInt(list + 4L * j);
          double value = function.scatter(source, Memory.getDouble(weights + 8L * j));
          targets[size] = target;
          posted[size] = value;
          size += function.cond(target) && function.matters(target, value) ? 1 : 0;
        }
        list += 4L * Outbox.STEP;
        weights += 8L * Outbox.STEP;
        size = size < Outbox.STEP ? size : outbox.deliver(size);
      }
    }
    outbox.size = size;
  }

  @Override
  int gather(EdgeFunction function, int[] targets, double[] values, int count) {
    int woke = 0;
    for (int i = 0; i < count; i++) {
      int target = targets[i];
      if (function.cond(target) && function.gather(target, values[i])) {
        targets[woke++] = target;
      }
    }
    return woke;
  }

  @Override
  int pull(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken) {
    int woke = 0;
    for (int i = 0; i < pieces.size; i++) {
      int target = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      boolean wakes = false;
      boolean listens = function.cond(target);
      for (int j = 0, count = pieces.counts[i]; listens && j < count; j++) {
        int source = Memory.getInt(list + 4L * j);
        if (contains(frontier, source)) {
          wakes |= function.gather(target, function.scatter(source, weight(weights, j)));
          listens = function.cond(target);
        }
      }
      woken[woke] = target;
      woke += wakes ? 1 : 0;
    }
    return woke;
  }

  @Override
  int pullSums(EdgeFunction function, Pieces pieces, long[] frontier, int[] woken) {
    int woke = 0;
    for (int i = 0; i < pieces.size; i++) {
      int target = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      double sum = 0;
      boolean any = false;
      for (int j = 0, count = pieces.counts[i]; j < count; j++) {
        int source = Memory.getInt(list + 4L * j);
        if (contains(frontier, source)) {
          sum += function.scatter(source, weight(weights, j));
          any = true;
        }
      }
      if (any && function.cond(target) && function.gather(target, sum)) {
        woken[woke++] = target;
      }
    }
    return woke;
  }

  @Override
  int pullAllSums(EdgeFunction function, Pieces pieces, int[] woken) {
    int woke = 0;
    for (int i = 0; i < pieces.size; i++) {
      int target = pieces.vertices[i];
      long list = pieces.lists[i];
      long weights = pieces.weights[i];
      double sum = 0;
      for (int j = 0, count = pieces.counts[i]; j < count; j++) {
        sum += function.scatter(Memory.getInt(list + 4L * j), weight(weights, j));
      }
      if (function.cond(target) && function.gather(target, sum)) {
        woken[woke++] = target;
      }
    }
    return woke;
  }

  private static double weight(long weights, int place) {
    return weights == 0 ? 1 : Memory.getDouble(weights + 8L * place);
  }
}
