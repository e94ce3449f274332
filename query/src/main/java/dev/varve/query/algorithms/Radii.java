package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import java.util.List;

/**
 * The greatest number of hops to each vertex from those of up to 64 sources that reach it, infinite
 * if none does. All searches run at once, with a bit each (Ligra's radii estimation).
 */
public final class Radii implements Algorithm {
  private final List<Key> sources;
  private final int samples;
  private final long seed;

  private Radii(List<Key> sources, int samples, long seed) {
    if (samples < 1 || samples > Long.SIZE) {
      throw new BadInputException("radii takes from 1 to 64 sources, not " + samples);
    }
    this.sources = List.copyOf(sources);
    this.samples = samples;
    this.seed = seed;
  }

  /** Searches from a sample of 64 vertices. */
  public Radii() {
    this(List.of(), Long.SIZE, 0);
  }

  /** Searches from a sample. */
  public static Radii sampled(int samples, long seed) {
    return new Radii(List.of(), samples, seed);
  }

  /** Searches from the given vertices. */
  public static Radii from(List<Key> sources) {
    return new Radii(sources, sources.size(), 0);
  }

  @Override
  public List<Key> sources() {
    return sources;
  }

  @Override
  public Needs needs() {
    return Needs.columns(20).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    int[] starts =
        sources.isEmpty()
            ? graph.sample(samples, seed)
            : sources.stream().mapToInt(graph::vertex).toArray();
    IntColumn radius = graph.ints();
    LongColumn seen = graph.longs();
    LongColumn next = graph.longs();
    graph.vertexMap(graph.all(), v -> radius.set(v, -1));
    for (int i = 0; i < starts.length; i++) {
      next.set(starts[i], 1L << i);
    }
    Frontier frontier = graph.frontier(starts);
    for (int round = 0; !frontier.isEmpty(); round++) {
      int hops = round;
      graph.vertexMap(
          frontier,
          v -> {
            seen.set(v, next.get(v));
            radius.set(v, hops);
          });
      frontier = graph.edgeMap(frontier, new Spread(seen, next));
      graph.progress(round / (round + 4.0));
    }
    return Values.hops(radius);
  }

  private record Spread(LongColumn seen, LongColumn next) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return Double.longBitsToDouble(seen.get(source));
    }

    @Override
    public boolean matters(int target, double value) {
      return (Double.doubleToRawLongBits(value) & ~next.get(target)) != 0;
    }

    @Override
    public boolean gather(int target, double value) {
      boolean news = matters(target, value);
      if (news) {
        next.set(target, next.get(target) | Double.doubleToRawLongBits(value));
      }
      return news;
    }
  }
}
