package dev.varve.query.engine;

import dev.varve.query.state.VertexSet;

/** How many vertices, with how many neighbours, one side of an edgeMap has to read. */
record Extent(long vertices, long records) {
  /** A sample takes every vertex at first, where the hubs are, and then ever fewer. */
  private static final int SAMPLES_PER_STRIDE = 48;

  /** Measures the frontier: exactly if it is small, and otherwise by a sample. */
  static Extent ofFrontier(Step step, Layer[] layers, int bound, int[] buffer) {
    VertexSet frontier = step.frontier;
    long records = 0;
    if (step.fromAll) {
      records = recordsOf(layers);
    } else if (frontier.isSparse() && frontier.size() > 4 * buffer.length) {
      // A long list is mostly a sorted one, with the hubs first.
      for (int from = 0, stride = 1;
          from < frontier.size();
          from += stride, stride += from < 256 ? 0 : 1) {
        frontier.read(from, from + 1, buffer);
        records +=
            (long) Math.min(stride, frontier.size() - from) * Layers.degree(layers, buffer[0]);
      }
    } else if (frontier.isSparse()) {
      for (int from = 0; from < frontier.size(); from += buffer.length) {
        int count = frontier.read(from, Math.min(frontier.size(), from + buffer.length), buffer);
        for (Layer layer : layers) {
          records += degrees(layer, buffer, count);
        }
      }
    } else {
      long[] bits = step.bits();
      for (int i = 0, count = sample(bound, buffer); i < count; i++) {
        records += VertexSet.contains(bits, buffer[i]) ? weigh(layers, buffer[i]) : 0;
      }
    }
    return new Extent(frontier.size(), records);
  }

  /** Estimates the vertices that listen. */
  static Extent ofListeners(Step step, Layer[] layers, int bound, int[] buffer) {
    if (!step.selective) {
      return new Extent(bound, recordsOf(layers));
    }
    long vertices = 0;
    long records = 0;
    for (int i = 0, count = step.listeners(buffer, sample(bound, buffer)); i < count; i++) {
      vertices += stride(buffer[i]);
      records += weigh(layers, buffer[i]);
    }
    return new Extent(vertices, records);
  }

  private static long degrees(Layer layer, int[] vertices, int count) {
    long records = 0;
    for (int i = 0; i < count; i++) {
      records += layer.degree(vertices[i]);
    }
    return records;
  }

  private static long recordsOf(Layer[] layers) {
    long records = 0;
    for (Layer layer : layers) {
      records += layer.lists.records();
    }
    return records;
  }

  /** Takes fewer than 900 samples of the largest graph. */
  private static int sample(int bound, int[] into) {
    int count = 0;
    for (long vertex = 0; vertex < bound; vertex += stride((int) vertex)) {
      into[count++] = (int) vertex;
    }
    return count;
  }

  private static long weigh(Layer[] layers, int sampled) {
    return (long) stride(sampled) * Layers.degree(layers, sampled);
  }

  private static int stride(int vertex) {
    return 1 + vertex / SAMPLES_PER_STRIDE;
  }
}
