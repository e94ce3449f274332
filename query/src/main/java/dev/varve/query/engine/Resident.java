package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.platform.Workers;
import java.util.Arrays;

/**
 * A layer whose stripes are all checked and mapped. Whether a list is empty or inside its entry
 * cannot be predicted, so masks stand in for branches.
 */
final class Resident {
  final Layer layer;
  private final long[] stripes;
  private final long[] weights;

  Resident(Layer layer, Workers workers) {
    this.layer = layer;
    // A list inside its entry looks at stripe 0, so there must be one.
    int length = Math.max(1, layer.lists.stripes().size());
    stripes = Arrays.copyOf(layer.lists.load(workers), length);
    weights = layer.weighted ? Arrays.copyOf(layer.lists.loadWeights(workers), length) : stripes;
  }

  /** Finds the lists of vertices. Empty ones get a piece only if {@code keepEmpty} is 1. */
  void locate(int[] vertices, int count, Pieces into, int keepEmpty) {
    if (layer.dense) {
      locateDense(vertices, count, into, keepEmpty);
    } else {
      locateSparse(vertices, count, into, keepEmpty);
    }
    for (int i = 0; layer.weighted && keepEmpty == 0 && i < into.size; i++) {
      int entry = layer.entry(into.vertices[i]);
      long at = layer.at(entry);
      into.weights[i] = address(weights, at, 2, layer.inlineWeights(entry));
    }
  }

  private void locateDense(int[] vertices, int count, Pieces into, int keepEmpty) {
    int[] owners = into.vertices;
    int[] counts = into.counts;
    long[] lists = into.lists;
    long index = layer.at(0);
    int entries = layer.entries;
    int size = 0;
    for (int first = 0; first < count; first += Long.SIZE) {
      int end = Math.min(count, first + Long.SIZE);
      long wanted = keepEmpty == 0 ? nonEmpty(vertices, first, end) : -1L >>> (first - end);
      for (; wanted != 0; wanted &= wanted - 1, size++) {
        int vertex = vertices[first + Long.numberOfTrailingZeros(wanted)];
        owners[size] = vertex;
        if (vertex < entries) {
          long at = IndexEntry.at(index, vertex);
          int degree = IndexEntry.degree(at);
          counts[size] = degree;
          lists[size] = address(stripes, at, 1, IndexEntry.inline(at));
        } else {
          counts[size] = 0;
        }
      }
    }
    into.size = size;
  }

  /**
   * Returns a bit for each of up to 64 vertices. It stores nothing, so its cache misses overlap.
   */
  private long nonEmpty(int[] vertices, int from, int to) {
    long index = layer.at(0);
    int entries = layer.entries;
    long found = 0;
    for (int i = from; i < to; i++) {
      int degree = vertices[i] < entries ? IndexEntry.degree(IndexEntry.at(index, vertices[i])) : 0;
      found |= (long) (-degree >>> 31) << (i - from);
    }
    return found;
  }

  private void locateSparse(int[] vertices, int count, Pieces into, int keepEmpty) {
    Arrays.fill(into.counts, 0, keepEmpty * count, 0);
    int size = 0;
    for (int i = 0; i < count; i++) {
      int entry = layer.lists.entry(vertices[i]);
      if (entry >= 0) {
        int piece = keepEmpty == 0 ? size++ : i;
        long at = layer.at(entry);
        into.vertices[piece] = vertices[i];
        into.counts[piece] = IndexEntry.degree(at);
        into.lists[piece] = address(stripes, at, 1, IndexEntry.inline(at));
      }
    }
    into.size = keepEmpty == 0 ? size : count;
  }

  private static long address(long[] stripes, long entry, int width, long inline) {
    int outside = (IndexEntry.INLINE - IndexEntry.degree(entry)) >> 31;
    long far =
        stripes[IndexEntry.stripe(entry) & outside] + (long) width * IndexEntry.offset(entry);
    return (far & outside) | (inline & ~outside);
  }
}
