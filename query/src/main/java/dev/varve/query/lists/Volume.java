package dev.varve.query.lists;

import dev.varve.core.Direction;
import dev.varve.query.state.VertexSet;

/** How many vertices, with how many neighbours, one side of a round has to read. */
public record Volume(long vertices, long records) {
  /** A sample takes every vertex at first, where the degree order has its hubs, and then fewer. */
  private static final int SAMPLES_PER_STRIDE = 32;

  /** A sample is never thinner than this many vertices of the whole, and fits in a block. */
  private static final int EVEN_SAMPLES = 256;

  /** A listed frontier of up to this many vertices is measured exactly. */
  private static final int MEASURED = 2048;

  /** Measures a frontier: exactly if it is small, and otherwise by a sample. */
  public static Volume of(VertexSet frontier, StackLists stack, Direction direction, int[] buffer) {
    if (frontier.isRange()) {
      return new Volume(frontier.size(), stack.stack.records());
    }
    RunLists[] layers = stack.of(direction);
    long records = 0;
    if (!frontier.isSparse()) {
      for (int i = 0, count = sample(frontier.bound(), buffer); i < count; i++) {
        if ((frontier.word(buffer[i] >>> 6) & 1L << buffer[i]) != 0) {
          records += stride(buffer[i], frontier.bound()) * degrees(layers, buffer, i, i + 1);
        }
      }
    } else if (frontier.size() > MEASURED) {
      for (int i = 0; i < buffer.length; i++) {
        buffer[i] = frontier.member((int) ((long) frontier.size() * i / buffer.length));
      }
      records = degrees(layers, buffer, 0, buffer.length) * frontier.size() / buffer.length;
    } else {
      for (int from = 0; from < frontier.size(); from += buffer.length) {
        int count = frontier.read(from, Math.min(frontier.size(), from + buffer.length), buffer);
        records += degrees(layers, buffer, 0, count);
      }
    }
    return new Volume(frontier.size(), records);
  }

  /** Estimates the targets that listen, counting at most {@code longest} neighbours of each. */
  public static Volume of(
      ListSource.Targets targets,
      StackLists stack,
      Direction direction,
      int bound,
      long longest,
      int[] buffer) {
    if (!targets.isSelective()) {
      return new Volume(bound, stack.stack.records());
    }
    RunLists[] layers = stack.of(direction);
    long vertices = 0;
    long records = 0;
    for (int i = 0, count = targets.keep(buffer, sample(bound, buffer)); i < count; i++) {
      long degree = degrees(layers, buffer, i, i + 1);
      vertices += degree > 0 ? stride(buffer[i], bound) : 0;
      records += stride(buffer[i], bound) * Math.min(longest, degree);
    }
    return new Volume(vertices, records);
  }

  private static long degrees(RunLists[] layers, int[] vertices, int from, int to) {
    long records = 0;
    for (RunLists layer : layers) {
      for (int i = from; i < to; i++) {
        layer.touch(Math.max(0, layer.entry(vertices[i])));
        records += layer.degree(vertices[i]);
      }
    }
    return records;
  }

  private static int sample(int bound, int[] into) {
    int count = 0;
    for (long vertex = 0; vertex < bound; vertex += stride((int) vertex, bound)) {
      into[count++] = (int) vertex;
    }
    return count;
  }

  /** It is odd, so that it does not keep step with the blocks of an order. */
  private static int stride(int vertex, int bound) {
    return Math.min(vertex / SAMPLES_PER_STRIDE, bound / EVEN_SAMPLES) | 1;
  }
}
