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

  /** Starts loading the entries of scattered vertices, so that the cache misses overlap. */
  int warm(int[] vertices, int count) {
    int sum = 0;
    for (int i = 0, last = layer.entries - 1; layer.dense && last >= 0 && i < count; i++) {
      sum += IndexEntry.degree(layer.at(Math.min(vertices[i], last)));
    }
    return sum;
  }

  private void locateDense(int[] vertices, int count, Pieces into, int keepEmpty) {
    int[] owners = into.vertices;
    int[] counts = into.counts;
    long[] lists = into.lists;
    long index = layer.at(0);
    int entries = layer.entries;
    int size = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      int degree = 0;
      if (vertex < entries) {
        long at = IndexEntry.at(index, vertex);
        degree = IndexEntry.degree(at);
        lists[size] = address(stripes, at, 1, IndexEntry.inline(at));
      }
      owners[size] = vertex;
      counts[size] = degree;
      size += -degree >>> 31 | keepEmpty;
    }
    into.size = size;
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
