package dev.varve.bench.analytics;

import static java.util.Objects.requireNonNull;

import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.Contest;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Engine;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One kernel in a JVM of its own: on some snapshots of a store, and beside GAP. */
final class AnalyticsTrial implements Runnable {

  /** The place of GAP's files with the vertices as the input numbers them, and as Varve does. */
  static final String AS_GIVEN = "gap";

  static final String REORDERED = "reordered";

  @Parameters(index = "0")
  private Path directory = Path.of("");

  @Parameters(index = "1")
  private Kernel kernel = Kernel.BFS;

  @Option(names = "--at", split = ",", required = true)
  private List<String> snapshots = List.of();

  @Option(names = "--sources", split = ",", required = true)
  private int[] sources = {};

  @Option(names = "--gap", description = "Also time GAP, whose executables are here.")
  private @Nullable Path gap;

  @Option(names = "--user", description = "Also time the kernel as a user would write it.")
  private boolean user;

  @Option(names = "--threads")
  private int threads = 2;

  @Option(names = "--trials")
  private int trials = 3;

  private RunOptions options = RunOptions.defaults();

  /** The algorithm whose values are the numbers that a snapshot gives its vertices. */
  private record Numbers() implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(4).ignoringWeights();
    }

    @Override
    public Values run(Graph graph) {
      IntColumn numbers = graph.ints();
      graph.vertexMap(graph.all(), v -> numbers.set(v, v));
      return Values.of(numbers);
    }
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AnalyticsTrial()).execute(arguments));
  }

  /** Runs a trial on the store in {@code directory}, and returns its figures by snapshot. */
  static Figures measure(Lab lab, Path directory, Kernel kernel, EdgeList graph, List<String> more)
      throws IOException {
    String sources =
        Arrays.stream(graph.sources(kernel.searches() ? 4 : 1))
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(","));
    ProcessBuilder trial =
        lab.java(
            AnalyticsTrial.class,
            directory,
            kernel,
            "--sources",
            sources,
            "--threads",
            lab.threads(),
            "--trials",
            lab.trials());
    trial.command().addAll(more);
    Figures figures = new Figures();
    figures.add(Child.run(trial));
    return figures;
  }

  static Path store(Path directory) {
    return directory.resolve("store");
  }

  /** Returns the number that a snapshot gives each key below {@code bound}, or -1. */
  static int[] numbers(Snapshot snapshot, int bound) {
    int[] numbers = new int[bound];
    Arrays.fill(numbers, -1);
    try (Result result = snapshot.run(new Numbers())) {
      result.forEach(each -> numbers[(int) ((Key.Int) each.vertex()).value()] = (int) each.value());
    }
    return numbers;
  }

  @Override
  public void run() {
    options = options.engine(Engine.MEMORY).memory(16L << 30).threads(threads);
    Contest contest = new Contest(sources.length);
    try (Varve store = Varve.open(store(directory))) {
      Snapshot first = store.openSnapshot(snapshots.getFirst());
      for (String name : snapshots) {
        Snapshot snapshot = store.openSnapshot(name);
        contest.add(name, place -> snapshot.run(kernel.builtIn(sources[place]), options).close());
      }
      UserAlgorithms.twinOf(kernel)
          .filter(_ -> user)
          .ifPresent(
              twin ->
                  contest.add(
                      "user", place -> first.run(twin.apply(sources[place]), options).close()));
      if (gap != null) {
        enter(contest, gap, AS_GIVEN, sources);
        enter(contest, gap, REORDERED, Arrays.stream(sources).map(numberIn(first)).toArray());
      }
      contest.run(trials);
    }
  }

  private void enter(Contest contest, Path programs, String files, int[] starts) {
    Gap peer = new Gap(programs, new GapFiles(directory.resolve(files)));
    Gap.Variant variant = peer.fastest(kernel, starts[0]);
    contest.addPeer(files, (place, runs) -> peer.seconds(variant, starts[place], runs));
  }

  private IntUnaryOperator numberIn(Snapshot snapshot) {
    Map<Integer, Integer> numbers = new HashMap<>();
    try (Result result = snapshot.run(new Numbers())) {
      Arrays.stream(sources)
          .forEach(key -> numbers.put(key, (int) result.get(Key.of(key)).value()));
    }
    return key -> requireNonNull(numbers.get(key));
  }
}
