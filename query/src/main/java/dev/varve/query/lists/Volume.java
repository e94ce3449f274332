package dev.varve.query.lists;

import dev.varve.query.state.VertexSet;
import java.util.function.IntUnaryOperator;

/** How many vertices, with how many neighbours, one side of a round has to read. */
public record Volume(long vertices, long records) {
  /** A sample takes every vertex at first, where the degree order has its hubs, and then fewer. */
  private static final int SAMPLES_PER_STRIDE = 32;

  /** A sample is never thinner than this many vertices of the whole, and fits in a block. */
  private static final int EVEN_SAMPLES = 256;

  /** Of a listed frontier so many vertices are measured. */
  private static final int MEASURED = 256;

  /** Measures a frontier: exactly if it is small, and otherwise by a sample. */
  public static Volume of(VertexSet frontier, IntUnaryOperator degrees, int[] buffer) {
    long records = 0;
    if (!frontier.isSparse()) {
      for (int i = 0, count = frontier.keep(buffer, sample(frontier.bound(), buffer));
          i < count;
          i++) {
        records += (long) stride(buffer[i], frontier.bound()) * degrees.applyAsInt(buffer[i]);
      }
      return new Volume(frontier.size(), records);
    }
    int count = frontier.size() <= MEASURED ? frontier.read(0, frontier.size(), buffer) : MEASURED;
    for (int i = 0; i < count; i++) {
      records +=
          degrees.applyAsInt(
              count < frontier.size()
                  ? frontier.member((int) ((long) frontier.size() * i / count))
                  : buffer[i]);
    }
    return new Volume(
        frontier.size(), (long) ((double) records * frontier.size() / Math.max(1, count)));
  }

  /** Estimates the targets that listen, counting at most {@code longest} neighbours of each. */
  public static Volume of(
      ListSource.Targets targets, IntUnaryOperator degrees, int bound, long longest, int[] buffer) {
    long vertices = 0;
    long records = 0;
    for (int i = 0, count = targets.keep(buffer, sample(bound, buffer)); i < count; i++) {
      long degree = degrees.applyAsInt(buffer[i]);
      vertices += degree > 0 ? stride(buffer[i], bound) : 0;
      records += stride(buffer[i], bound) * Math.min(longest, degree);
    }
    return new Volume(vertices, records);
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
