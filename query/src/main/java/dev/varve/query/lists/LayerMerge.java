package dev.varve.query.lists;

import dev.varve.platform.memory.Raw;
import java.util.Arrays;

/**
 * One vertex's live neighbours in one direction, as rising stretches of its layers' lists. Nothing
 * is copied. No live edge is in two layers, since an upper run holds only real differences.
 */
final class LayerMerge {
  /** Above every vertex. */
  static final int END = Integer.MAX_VALUE;

  /** The addresses at which the current stretch starts and ends. */
  long start;

  long end;

  private final LiveStretches[] stretches;
  private final long[] lists;

  /** The least neighbour that each layer has left. */
  private final int[] heads;

  private int layers;

  LayerMerge(int mostLayers) {
    stretches = new LiveStretches[mostLayers];
    Arrays.setAll(stretches, _ -> new LiveStretches());
    lists = new long[mostLayers];
    heads = new int[mostLayers];
  }

  /** Moves to before the first stretch of a vertex in a batch. */
  void open(WholeLists batch, int direction, int place) {
    int each = batch.layers.length / batch.directions;
    layers = 0;
    start = end;
    for (int layer = direction * each; layer < (direction + 1) * each; layer++) {
      int count = batch.layers[layer].counts[place];
      if (count > 0) {
        lists[layers] = batch.layers[layer].lists[place];
        stretches[layers].open(
            batch.removals[layer], batch.vertices[place], lists[layers], count, true);
        layers += stretches[layers].advance() ? 1 : 0;
      }
    }
    for (int i = 0; layers > 1 && i < layers; i++) {
      heads[i] = Raw.intAt(lists[i], stretches[i].from);
    }
  }

  /** Moves to the next stretch, and tells whether there is one. */
  boolean advance() {
    if (layers == 0) {
      return false;
    }
    int least = 0;
    int limit = END;
    for (int i = 1; i < layers; i++) {
      limit = Math.min(limit, Math.max(heads[i], heads[least]));
      least = heads[i] < heads[least] ? i : least;
    }
    LiveStretches own = stretches[least];
    int to =
        limit == END ? own.to : Removals.firstNotBelow(limit, lists[least], own.from + 1, own.to);
    start = lists[least] + 4L * own.from;
    end = lists[least] + 4L * to;
    own.from = to;
    if (to == own.to && !own.advance()) {
      drop(least);
    } else if (layers > 1) {
      heads[least] = Raw.intAt(lists[least], own.from);
    }
    return true;
  }

  private void drop(int layer) {
    LiveStretches ended = stretches[layer];
    stretches[layer] = stretches[--layers];
    stretches[layers] = ended;
    lists[layer] = lists[layers];
    heads[layer] = heads[layers];
  }
}
