package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** GAP's executables on one graph. They take their number of threads from the environment. */
record Gap(Path programs, GapFiles graph) {

  /** The search for the best variant ends once one is this much slower than the best. */
  private static final double CLEARLY_SLOWER = 1.4;

  private static final int WIDEST_BUCKET_BITS = 16;
  private static final String TIME = "Trial Time:";

  /** One of the ways in which GAP runs a kernel: an executable, and its options. */
  record Variant(String program, Path file, List<Object> options) {}

  /** Returns GAP's own times of some runs in one process. */
  double[] seconds(Variant variant, int source, int runs) {
    List<Object> command =
        new ArrayList<>(
            List.of(
                programs.resolve(variant.program), "-n", runs, "-r", source, "-f", variant.file));
    command.addAll(variant.options);
    try {
      return Child.run(new ProcessBuilder(command.stream().map(Object::toString).toList()))
          .output()
          .lines()
          .filter(line -> line.startsWith(TIME))
          .mapToDouble(line -> Double.parseDouble(line.substring(TIME.length()).strip()))
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the fastest of GAP's two PageRanks, or of its widths of buckets for SSSP. */
  Variant fastest(Kernel kernel, int source) {
    List<Variant> all = variants(kernel);
    Variant best = all.getFirst();
    if (all.size() == 1) {
      return best;
    }
    double least = Double.MAX_VALUE;
    for (Variant variant : all) {
      double seconds = Arrays.stream(seconds(variant, source, 2)).min().orElseThrow();
      if (seconds < least) {
        least = seconds;
        best = variant;
      } else if (seconds > CLEARLY_SLOWER * least) {
        break;
      }
    }
    return best;
  }

  private List<Variant> variants(Kernel kernel) {
    List<Object> rounds = List.of("-i", Kernel.PAGERANK_ROUNDS, "-t", 0);
    return switch (kernel) {
      case BFS -> List.of(new Variant("bfs", graph.plain(), List.of()));
      case COMPONENTS -> List.of(new Variant("cc", graph.plain(), List.of()));
      case BETWEENNESS -> List.of(new Variant("bc", graph.plain(), List.of()));
      case TRIANGLES -> List.of(new Variant("tc", graph.symmetric(), List.of()));
      case PAGERANK ->
          List.of(
              new Variant("pr", graph.plain(), rounds),
              new Variant("pr_spmv", graph.plain(), rounds));
      case SSSP ->
          IntStream.rangeClosed(0, WIDEST_BUCKET_BITS)
              .mapToObj(bits -> new Variant("sssp", graph.weighted(), List.of("-d", 1 << bits)))
              .toList();
    };
  }
}
