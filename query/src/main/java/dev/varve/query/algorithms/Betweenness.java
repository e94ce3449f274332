package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import org.jspecify.annotations.Nullable;

/** Betweenness by hops (Brandes, 2001). It is not normalised, and leaves out a path's ends. */
public final class Betweenness implements Algorithm {
  private final @Nullable Key source;
  private final int samples;
  private final long seed;

  private Betweenness(@Nullable Key source, int samples, long seed) {
    this.source = source;
    this.samples = samples;
    this.seed = seed;
  }

  /** Searches from every vertex. In an undirected graph each pair counts once. */
  public Betweenness() {
    this(null, Integer.MAX_VALUE, 0);
  }

  /** Searches from a sample, and scales the sums up to an estimate of the exact values. */
  public static Betweenness sampled(int samples, long seed) {
    return new Betweenness(null, Arguments.requireAtLeast(1, samples, "samples"), seed);
  }

  /** Finds the dependencies of one source. */
  public static Betweenness from(Key source) {
    return new Betweenness(source, 1, 0);
  }

  @Override
  public Needs needs() {
    return Needs.columns(32).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    int[] sources = source == null ? graph.sample(samples, seed) : new int[] {graph.vertex(source)};
    double pairs = graph.directed() ? 1 : 0.5;
    double scale = source == null ? pairs * graph.vertexCount() / sources.length : 1;
    DoubleColumn score = graph.doubles();
    Dependencies dependencies = new Dependencies(graph, score, scale);
    for (int i = 0; i < sources.length; i++) {
      dependencies.addThoseOf(sources[i]);
      graph.progress((i + 1.0) / sources.length);
    }
    return Values.of(score);
  }
}
