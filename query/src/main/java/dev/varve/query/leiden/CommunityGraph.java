package dev.varve.query.leiden;

import dev.varve.core.Direction;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LocalGraph;
import dev.varve.query.LongColumn;
import org.jspecify.annotations.Nullable;

/**
 * An undirected graph in which a node stands for one or more vertices. Each edge is in the lists of
 * both ends. Weights are whole numbers, so that their sums do not depend on the order of a list.
 */
final class CommunityGraph {
  /** Where each node's list starts, and after the last where that ends. */
  final int[] start;

  final IntColumn neighbors;

  /** The sum of the weighted degrees of each node's vertices. */
  final long[] volume;

  /** Null if all are 1. */
  private final @Nullable LongColumn weights;

  int size;

  /** Makes room for all vertices of a graph, and that many ends of edges. */
  CommunityGraph(Graph graph, int ends, boolean weighted) {
    start = new int[graph.vertexCount() + 1];
    volume = new long[graph.vertexCount()];
    neighbors = graph.ints(ends);
    weights = weighted ? graph.longs(ends) : null;
  }

  long weight(int place) {
    return weights == null ? 1 : weights.get(place);
  }

  void set(int place, int neighbor, long weight) {
    neighbors.set(place, neighbor);
    if (weights != null) {
      weights.set(place, weight);
    }
  }

  /**
   * Becomes a copy of a graph, and returns its whole volume. The node of {@code vertices[i]} is
   * {@code i}.
   */
  long copy(Graph graph, int[] vertices) {
    int[] nodes = new int[graph.bound()];
    size = vertices.length;
    for (int node = 0; node < size; node++) {
      nodes[vertices[node]] = node;
    }
    LocalGraph lists = graph.local();
    int end = 0;
    for (int node = 0; node < size; node++) {
      end = append(lists, lists.read(vertices[node], Direction.OUT), nodes, end);
      if (graph.directed()) {
        end = append(lists, lists.read(vertices[node], Direction.IN), nodes, end);
      } else {
        end = repeatLoop(node, end);
      }
      start[node + 1] = end;
    }
    if (weights != null) {
      makeWhole(weights, end);
    }
    long total = 0;
    for (int node = 0; node < size; node++) {
      long sum = 0;
      for (int at = start[node], last = start[node + 1]; at < last; at++) {
        sum += weight(at);
      }
      volume[node] = sum;
      total += sum;
    }
    return total;
  }

  /** Weights go in as the bits of doubles. */
  private int append(LocalGraph lists, int count, int[] nodes, int from) {
    int end = from;
    for (int i = 0; i < count; i++) {
      double weight = lists.weight(i);
      if (weight > 0) {
        set(end++, nodes[lists.neighbor(i)], Double.doubleToRawLongBits(weight));
      }
    }
    return end;
  }

  /** An undirected loop is one neighbour, but has two ends like any edge. */
  private int repeatLoop(int node, int end) {
    for (int at = start[node]; at < end; at++) {
      if (neighbors.get(at) == node) {
        set(end, node, weight(at));
        return end + 1;
      }
    }
    return end;
  }

  /** Scales by the largest power of two at which all together still fit a long. */
  private static void makeWhole(LongColumn weights, int count) {
    long most = 0;
    for (int at = 0; at < count; at++) {
      most = Math.max(most, weights.get(at));
    }
    int shift =
        Long.numberOfLeadingZeros(count) - 3 - Math.getExponent(Double.longBitsToDouble(most));
    for (int at = 0; at < count; at++) {
      weights.set(
          at, Math.max(1, Math.round(Math.scalb(Double.longBitsToDouble(weights.get(at)), shift))));
    }
  }
}
