package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;
import dev.varve.query.Algorithm;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import dev.varve.query.leiden.CommunitySearch;
import java.util.Random;

/**
 * Communities of high modularity (Traag, Waltman and van Eck, 2019), each of which is connected.
 * Direction is ignored, so an edge each way counts twice. The answer depends on the graph, the
 * order in which its vertices were named, and the seed, and not on the snapshot or the threads.
 * {@link Summary#figures} has its {@link #MODULARITY}. Each {@code with} returns a changed copy.
 *
 * <p>Given an earlier result to {@link RunOptions#startFrom start from}, as in a watch, it keeps
 * those communities and their labels where the graph gives no good reason to change them.
 */
public final class Leiden implements Algorithm {
  /**
   * The name of the figure that says how good the communities are, at the resolution that was asked
   * for.
   */
  public static final String MODULARITY = "modularity";

  private final double resolution;
  private final long seed;
  private final boolean weighted;

  /** Has the resolution 1 and the seed 0, and ignores weights. */
  public Leiden() {
    this(1, 0, false);
  }

  private Leiden(double resolution, long seed, boolean weighted) {
    this.resolution = resolution;
    this.seed = seed;
    this.weighted = weighted;
  }

  /** Sets the resolution, from 0 up. A higher one gives more and smaller communities. */
  public Leiden withResolution(double resolution) {
    if (!(resolution >= 0 && Double.isFinite(resolution))) {
      throw new BadInputException("the resolution must be 0 or more, not " + resolution);
    }
    return new Leiden(resolution, seed, weighted);
  }

  /** Sets the seed for the order in which vertices are visited. */
  public Leiden withSeed(long seed) {
    return new Leiden(resolution, seed, weighted);
  }

  /** Uses the weights, of which none may be negative. An edge of weight 0 is no edge. */
  public Leiden usingWeights() {
    return new Leiden(resolution, seed, true);
  }

  @Override
  public Needs needs() {
    Needs needs =
        Needs.columns(CommunitySearch.BYTES_PER_VERTEX)
            .perEdge(CommunitySearch.bytesPerEdge(weighted));
    return weighted ? needs : needs.ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    IntColumn community = graph.ints();
    // It takes its memory before any edge is read, which would give the rest to the engine.
    CommunitySearch search = new CommunitySearch(graph, weighted, resolution);
    Checks.requireNoNegativeWeight(graph, "leiden");
    if (graph.recallLabels(community)) {
      graph.report(MODULARITY, search.follow(community));
      return Values.labels(community);
    }
    graph.report(MODULARITY, search.findBest(new Random(seed), community));
    return Values.groups(community);
  }
}
