package dev.varve.query.catalog;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Engine;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.algorithms.Betweenness;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Clustering;
import dev.varve.query.algorithms.Communities;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.Latest;
import dev.varve.query.algorithms.Leiden;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.PageRankDelta;
import dev.varve.query.algorithms.Radii;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.algorithms.Similar;
import dev.varve.query.algorithms.Spmv;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.StrongComponents;
import dev.varve.query.algorithms.Triangles;
import dev.varve.query.engine.Analytics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The built-in algorithms by name, for commands and services. */
public enum Catalog {
  /** See {@link Bfs}. */
  BFS("hops from a source", "source direction top-down"),
  /** See {@link Sssp}. */
  SSSP("least total weight from a source", "source top-down"),
  /** See {@link PageRank}. */
  PAGERANK("PageRank", "iterations damping tolerance source use-weights top-down"),
  /** See {@link PageRankDelta}. */
  PAGERANK_DELTA("PageRank within 1%, by pushing changes", "iterations top-down"),
  /** See {@link Components}. */
  COMPONENTS("weakly connected components", "top-down"),
  /** See {@link Communities}. */
  COMMUNITIES("communities by label propagation", "iterations"),
  /** See {@link Clustering}. */
  CLUSTERING("local clustering coefficient", ""),
  /** See {@link Triangles}. */
  TRIANGLES("triangles through each vertex", ""),
  /** See {@link KCore}. */
  KCORE("core numbers", ""),
  /** See {@link Betweenness}. */
  BETWEENNESS("betweenness centrality", "source samples seed use-weights top-down"),
  /** See {@link Radii}. */
  RADII("greatest distance from up to 64 sources", "source samples seed top-down"),
  /** See {@link Spmv}. */
  SPMV("adjacency matrix times a vector", "vector top-down"),
  /** See {@link Neighborhood}. */
  KHOP("the vertices within some hops of a source", "source hops direction top-down"),
  /** See {@link Degree}. */
  DEGREE("the number of edges, or their weight", "direction use-weights"),
  /** See {@link StrongComponents}. */
  SCC("strongly connected components", ""),
  /** See {@link Leiden}. */
  LEIDEN("communities of high modularity", "resolution seed use-weights"),
  /** See {@link Similar}. */
  SIMILAR("Jaccard similarity to a source", "source"),
  /** See {@link ShortestPath}. */
  PATH("a shortest path from a source to a target", "source target use-weights"),
  /** See {@link Earliest}. */
  EARLIEST("the earliest arrival from a source, along a path in time", "source hops ties"),
  /** See {@link Latest}. */
  LATEST("the latest departure for a target, along a path in time", "target hops ties");

  private final String description;
  private final String parameters;

  Catalog(String description, String parameters) {
    this.description = description;
    this.parameters = parameters;
  }

  /** Returns the algorithm with that name, in any case, or says which there are. */
  public static Catalog named(String name) {
    Optional<Catalog> found = find(name);
    if (found.isPresent()) {
      return found.get();
    }
    String names = Arrays.stream(values()).map(Catalog::toString).collect(Collectors.joining(", "));
    throw new BadInputException("there is no algorithm '" + name + "'; use one of " + names);
  }

  /** Returns the algorithm with that name, in any case, if there is one. */
  public static Optional<Catalog> find(String name) {
    return Arrays.stream(values())
        .filter(entry -> entry.toString().equalsIgnoreCase(name))
        .findFirst();
  }

  /** Returns a few words on what it finds. */
  public String description() {
    return description;
  }

  /** Returns the names of the options that it takes. A command or a service refuses all others. */
  public List<String> parameters() {
    String all = (parameters + (givesLabels() ? "" : " above below")).strip();
    return all.isEmpty() ? List.of() : List.of(all.split(" "));
  }

  /** Tells whether its values are labels, and not numbers. */
  public boolean givesLabels() {
    return this == COMPONENTS || this == COMMUNITIES || this == SCC || this == LEIDEN;
  }

  /**
   * Returns what a user should know of a run.
   *
   * @param useWeights how the user would say that
   */
  public List<String> notes(Summary summary, String useWeights) {
    List<String> notes = new ArrayList<>();
    String instead =
        switch (this) {
          case BFS, KHOP -> "sssp";
          case PAGERANK_DELTA -> "pagerank with " + useWeights;
          case COMMUNITIES -> "leiden with " + useWeights;
          default -> parameters().contains("use-weights") ? useWeights : "";
        };
    if (summary.ignoredWeights() && !instead.isEmpty()) {
      notes.add(this + " ignores the store's weights; " + instead + " uses them");
    }
    if (summary.figures().getOrDefault(Communities.UNSETTLED, 0.0) > 0) {
      notes.add(
          "communities has not settled: labels still changed in its last round, and may for ever;"
              + " leiden always settles");
    }
    return notes;
  }

  /** Creates the algorithm, or says what is missing or wrong. */
  public Algorithm create(Parameters given) {
    Algorithm algorithm = build(given);
    Analytics.requirePossible(algorithm, RunOptions.defaults().engine(given.engine));
    refuse(
        algorithm instanceof LocalAlgorithm
            && given.engine != Engine.AUTO
            && given.engine != Engine.MEMORY,
        "reads single lists, and has no use for the engine " + given.engine);
    return algorithm;
  }

  /** Returns a quick run that fails where the algorithm would, for its keys or for the weights. */
  public Algorithm precheck(Parameters given, boolean watched) {
    boolean awaitsSource = watched && (this == SSSP || (this == BFS && given.along == Along.OUT));
    boolean refusesNegative = this == SSSP || (given.useWeights && this != DEGREE);
    return new Precheck(toString(), awaitsSource ? List.of() : given.keys(), refusesNegative);
  }

  /** Tells whether its result depends on the weights, given whether it was asked to use them. */
  public boolean readsWeights(boolean asked) {
    return asked || this == SSSP || this == SPMV;
  }

  /** Refuses to follow paths in time in a store that keeps none. */
  public void requireTime(boolean keepsTime) {
    refuse(
        !keepsTime && (this == EARLIEST || this == LATEST),
        "follows events, but the store keeps no time; create one with a window");
  }

  /** Refuses to use the weights of a store that has none. */
  public void requireWeights(boolean asked, boolean weighted) {
    refuse(asked && !weighted, "cannot use weights, since the store has none");
  }

  private void refuse(boolean wrong, String why) {
    if (wrong) {
      throw new BadInputException(this + " " + why);
    }
  }

  private Algorithm build(Parameters given) {
    String name = toString();
    Integer iterations = given.iterations;
    long seed = Objects.requireNonNullElse(given.seed, 0L);
    return switch (this) {
      case BFS -> new Bfs(given.onlySource(name), given.along);
      case SSSP -> new Sssp(given.onlySource(name));
      case PAGERANK -> pageRank(given);
      case PAGERANK_DELTA -> iterations == null ? new PageRankDelta() : new PageRank(iterations);
      case COMPONENTS -> new Components();
      case COMMUNITIES -> iterations == null ? new Communities() : new Communities(iterations);
      case CLUSTERING -> new Clustering();
      case TRIANGLES -> new Triangles();
      case KCORE -> new KCore();
      case BETWEENNESS -> {
        refuse(
            given.seed != null && given.samples == null, "has no use for a seed without samples");
        Betweenness byHops =
            given.hasSources(name)
                ? Betweenness.from(given.onlySource(name))
                : Betweenness.sampled(
                    Objects.requireNonNullElse(given.samples, Integer.MAX_VALUE), seed);
        yield given.useWeights ? byHops.usingWeights() : byHops;
      }
      case SCC -> new StrongComponents();
      case LEIDEN -> {
        Leiden leiden =
            new Leiden()
                .withSeed(seed)
                .withResolution(Objects.requireNonNullElse(given.resolution, 1.0));
        yield given.useWeights ? leiden.usingWeights() : leiden;
      }
      case EARLIEST ->
          new Earliest(
              given.onlySource(name),
              Objects.requireNonNullElse(given.hops, Integer.MAX_VALUE),
              given.ties);
      case LATEST ->
          new Latest(
              given.target(name),
              Objects.requireNonNullElse(given.hops, Integer.MAX_VALUE),
              given.ties);
      case SIMILAR -> new Similar(given.onlySource(name));
      case PATH -> {
        ShortestPath path = new ShortestPath(given.onlySource(name), given.target(name));
        yield given.useWeights ? path.usingWeights() : path;
      }
      case RADII ->
          given.hasSources(name)
              ? Radii.from(given.sources)
              : Radii.sampled(Objects.requireNonNullElse(given.samples, Long.SIZE), seed);
      case SPMV -> given.vector == null ? new Spmv() : new Spmv(given.vector);
      case DEGREE -> {
        refuse(given.along == Along.BOTH, "counts out-edges or in-edges, but not both");
        Degree degree = new Degree(given.along == Along.IN ? Direction.IN : Direction.OUT);
        yield given.useWeights ? degree.usingWeights() : degree;
      }
      case KHOP ->
          new Neighborhood(
              given.onlySource(name), Objects.requireNonNullElse(given.hops, 1), given.along);
    };
  }

  private PageRank pageRank(Parameters given) {
    refuse(
        given.iterations != null && given.tolerance != null,
        "ends after its iterations or at a tolerance; give one of them");
    PageRank ranks =
        (given.iterations == null ? new PageRank() : new PageRank(given.iterations))
            .withSources(given.sources);
    ranks = given.damping == null ? ranks : ranks.withDamping(given.damping);
    ranks = given.tolerance == null ? ranks : ranks.withTolerance(given.tolerance);
    return given.useWeights ? ranks.usingWeights() : ranks;
  }

  /** Returns the name as users write it, such as {@code pagerank-delta}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
