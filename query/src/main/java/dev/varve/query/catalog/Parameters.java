package dev.varve.query.catalog;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.query.Along;
import dev.varve.query.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user may give an algorithm that is chosen by name. Each setter returns this object, and
 * takes null for "not given".
 */
public final class Parameters {
  List<Key> sources = List.of();
  @Nullable Integer iterations;
  @Nullable Integer samples;
  @Nullable Integer hops;
  @Nullable Double damping;
  @Nullable Double tolerance;
  @Nullable Double resolution;
  private @Nullable Key target;
  @Nullable Long seed;
  Engine engine = Engine.AUTO;
  boolean useWeights;
  boolean ties;
  Along along = Along.OUT;
  @Nullable Map<Key, Double> vector;

  /** Creates parameters of which none is given. */
  public Parameters() {}

  /** Sets the source. */
  public Parameters source(@Nullable Key source) {
    return sources(source == null ? null : List.of(source));
  }

  /** Sets the sources. Only radii and pagerank take more than one. */
  public Parameters sources(@Nullable List<Key> sources) {
    this.sources = sources == null ? List.of() : List.copyOf(sources);
    return this;
  }

  /** Sets where a path ends. */
  public Parameters target(@Nullable Key target) {
    this.target = target;
    return this;
  }

  /** Sets the damping of PageRank. */
  public Parameters damping(@Nullable Double damping) {
    this.damping = damping;
    return this;
  }

  /** Sets the tolerance of PageRank. */
  public Parameters tolerance(@Nullable Double tolerance) {
    this.tolerance = tolerance;
    return this;
  }

  /** Sets the resolution of Leiden. */
  public Parameters resolution(@Nullable Double resolution) {
    this.resolution = resolution;
    return this;
  }

  /** Sets the number of rounds. */
  public Parameters iterations(@Nullable Integer iterations) {
    this.iterations = iterations;
    return this;
  }

  /** Sets how many sources are drawn. */
  public Parameters samples(@Nullable Integer samples) {
    this.samples = samples;
    return this;
  }

  /** Sets the seed for drawing sources, which is otherwise 0. */
  public Parameters seed(@Nullable Long seed) {
    this.seed = seed;
    return this;
  }

  /** Sets how far a neighbourhood or a path in time reaches. */
  public Parameters hops(@Nullable Integer hops) {
    this.hops = hops;
    return this;
  }

  /** Sets which way a search goes, or a degree counts, which is otherwise along out-edges. */
  public Parameters along(@Nullable Along along) {
    this.along = along == null ? Along.OUT : along;
    return this;
  }

  /** Makes an algorithm use the weights that it otherwise ignores. */
  public Parameters useWeights(boolean useWeights) {
    this.useWeights = useWeights;
    return this;
  }

  /** Lets an event of a path in time be at the time of the one before. */
  public Parameters ties(boolean ties) {
    this.ties = ties;
    return this;
  }

  /** Sets the vector of spmv. */
  public Parameters vector(@Nullable Map<Key, Double> vector) {
    this.vector = vector;
    return this;
  }

  /** Sets the engine that is to run the algorithm. */
  public Parameters engine(Engine engine) {
    this.engine = engine;
    return this;
  }

  /** Returns all keys that are named. */
  List<Key> keys() {
    List<Key> keys = new ArrayList<>(sources);
    if (target != null) {
      keys.add(target);
    }
    if (vector != null) {
      keys.addAll(vector.keySet());
    }
    return keys;
  }

  Key target(String algorithm) {
    if (target == null) {
      throw new BadInputException(algorithm + " needs a target: the key of the vertex to end at");
    }
    return target;
  }

  Key onlySource(String algorithm) {
    if (sources.size() != 1) {
      throw new BadInputException(
          sources.isEmpty()
              ? algorithm + " needs a source: the key of the vertex to start from"
              : algorithm + " takes one source, not " + sources.size());
    }
    return sources.getFirst();
  }

  /** Tells whether sources are given rather than drawn. */
  boolean hasSources(String algorithm) {
    if (!sources.isEmpty() && (samples != null || seed != null)) {
      throw new BadInputException(
          algorithm + " takes a source, or samples and a seed, but not both");
    }
    return !sources.isEmpty();
  }
}
