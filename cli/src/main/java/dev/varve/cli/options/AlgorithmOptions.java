package dev.varve.cli.options;

import dev.varve.cli.output.Units;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Engine;
import dev.varve.query.RunOptions;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What an algorithm is given, and how it is run. */
public final class AlgorithmOptions {
  private static final int VALUES_AT_ONCE = 1 << 14;

  /** The names of the algorithms, for the help and for completion. */
  public static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Catalog.values()).map(Catalog::toString).iterator();
    }
  }

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--source",
      paramLabel = "KEY",
      description =
          "The vertex to start from. pagerank and radii take several, each after its own --source.")
  List<String> sources = new ArrayList<>();

  @Option(names = "--target", paramLabel = "KEY", description = "The vertex at which a path ends.")
  @Nullable String target;

  @Option(
      names = "--damping",
      paramLabel = "D",
      description = "The chance that PageRank's walk follows an edge; 0.85 by default.")
  @Nullable Double damping;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description = "PageRank ends once the ranks move by less in all; 1e-6 by default.")
  @Nullable Double tolerance;

  @Option(
      names = "--resolution",
      paramLabel = "R",
      description = "Above 1, leiden finds smaller communities, and below it larger ones.")
  @Nullable Double resolution;

  @Option(names = "--iterations", paramLabel = "N", description = "Run exactly N rounds.")
  @Nullable Integer iterations;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Draw N sources, for betweenness and radii.")
  @Nullable Integer samples;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed draws the same sources, and finds the same communities.")
  @Nullable Long seed;

  @Option(
      names = "--hops",
      paramLabel = "N",
      description = "How far khop reaches, or the most events of a path in time.")
  @Nullable Integer hops;

  @Option(
      names = "--ties",
      description = "Let an event of a path in time be at the time of the one before.")
  boolean ties;

  @Option(
      names = "--above",
      paramLabel = "X",
      converter = Units.Value.class,
      description = "List only the vertices with a greater value.")
  @Nullable Double above;

  @Option(
      names = "--below",
      paramLabel = "X",
      converter = Units.Value.class,
      description = "List only the vertices with a smaller value.")
  @Nullable Double below;

  @Option(
      names = "--vector",
      paramLabel = "FILE",
      description = "The x of spmv: a table of vertex and value, as run writes it.")
  @Nullable Path vector;

  @Option(
      names = "--in",
      description = "Follow edges backwards in bfs and khop, or count in-edges in degree.")
  boolean in;

  @Option(
      names = "--use-weights",
      description = "Use the weights, where an algorithm ignores them by default.")
  public boolean useWeights;

  @Option(names = "--engine", paramLabel = "E", description = "auto, memory, chunks or external.")
  Engine engine = Engine.AUTO;

  @Option(
      names = "--top-down",
      description = "Always read the lists of the frontier, never those of its targets.")
  boolean topDown;

  /** Creates the algorithm, and refuses the options that it has no use for. */
  public Algorithm create(Catalog entry) {
    List<String> taken =
        Stream.concat(entry.parameters().stream(), Stream.of("engine"))
            .map(name -> name.equals("direction") ? "--in" : "--" + name)
            .toList();
    Unused.refuse(
        Unused.given(spec).stream().filter(name -> !taken.contains(name)).toList(),
        "in " + entry + ", which takes " + String.join(", ", taken));
    return entry.create(
        new Parameters()
            .sources(sources.stream().map(Key::of).toList())
            .target(target == null ? null : Key.of(target))
            .damping(damping)
            .tolerance(tolerance)
            .resolution(resolution)
            .iterations(iterations)
            .samples(samples)
            .seed(seed)
            .hops(hops)
            .ties(ties)
            .along(in ? Along.IN : null)
            .useWeights(useWeights)
            .engine(engine)
            .vector(vector == null ? null : readVector(vector)));
  }

  public RunOptions runOptions() {
    RunOptions options = RunOptions.defaults().engine(engine).topDown(topDown);
    options = above == null ? options : options.above(above);
    return below == null ? options : options.below(below);
  }

  /** A vertex with a value reads like a loop with a weight, so every table format will do. */
  private static Map<Key, Double> readVector(Path file) {
    Map<Key, Double> values = new HashMap<>();
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions().columns("1,1,2"))) {
      Batch batch = new Batch();
      for (boolean more = true; more; ) {
        more = reader.read(batch.clear(), VALUES_AT_ONCE);
        Updates rows = Updates.of(batch);
        for (int i = 0; i < rows.size(); i++) {
          values.put(rows.key(2 * i), rows.weight(i));
        }
      }
    }
    return values;
  }
}
