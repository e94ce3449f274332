package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import dev.varve.query.kernels.Dependencies;
import dev.varve.query.kernels.WeightedDependencies;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Betweenness (Brandes, 2001), by hops unless it uses weights. It is not normalised, and leaves out
 * a path's ends.
 */
public final class Betweenness implements Algorithm {
  private final @Nullable Key source;
  private final int samples;
  private final long seed;
  private final boolean weighted;

  private Betweenness(@Nullable Key source, int samples, long seed, boolean weighted) {
    this.weighted = weighted;
    this.source = source;
    this.samples = samples;
    this.seed = seed;
  }

  /** Searches from every vertex. In an undirected graph each pair counts once. */
  public Betweenness() {
    this(null, Integer.MAX_VALUE, 0, false);
  }

  /** Searches from a sample, and scales the sums up to an estimate of the exact values. */
  public static Betweenness sampled(int samples, long seed) {
    return new Betweenness(null, Checks.requireAtLeast(1, samples, "samples"), seed, false);
  }

  /** Finds the dependencies of one source. */
  public static Betweenness from(Key source) {
    return new Betweenness(source, 1, 0, false);
  }

  /**
   * Returns the same along the paths of least total weight. Weights must be above 0, and lengths
   * within 1e-13 of each other tie.
   */
  public Betweenness usingWeights() {
    return new Betweenness(source, samples, seed, true);
  }

  @Override
  public List<Key> sources() {
    return source == null ? List.of() : List.of(source);
  }

  @Override
  public Needs needs() {
    return weighted ? Needs.columns(52).withLists() : Needs.columns(32).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    int[] sources = source == null ? graph.sample(samples, seed) : new int[] {graph.vertex(source)};
    double pairs = graph.directed() ? 1 : 0.5;
    double scale = source == null ? pairs * graph.vertexCount() / sources.length : 1;
    DoubleColumn score = graph.doubles();
    IntConsumer addDependencies =
        weighted
            ? new WeightedDependencies(graph, score, scale)::addThoseOf
            : new Dependencies(graph, score, scale)::addThoseOf;
    for (int i = 0; i < sources.length; i++) {
      addDependencies.accept(sources[i]);
      graph.progress((i + 1.0) / sources.length);
    }
    return Values.of(score);
  }
}
