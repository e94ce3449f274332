package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** GAP's executables on one graph. They take their number of threads from the environment. */
record Gap(Path programs, GapFiles graph) {

  /** The search for the best bucket width ends once one is this much slower than the best. */
  private static final double CLEARLY_SLOWER = 1.4;

  private static final String TIME = "Trial Time:";

  /** Returns GAP's own times of some runs of a kernel in one process. */
  double[] seconds(Kernel kernel, int source, int delta, int runs) {
    List<Object> arguments =
        switch (kernel) {
          case PAGERANK -> List.of(graph.plain(), "-i", Kernel.PAGERANK_ROUNDS, "-t", 0);
          case SSSP -> List.of(graph.weighted(), "-r", source, "-d", delta);
          case TRIANGLES -> List.of(graph.symmetric());
          case BFS, BETWEENNESS -> List.of(graph.plain(), "-r", source);
          case COMPONENTS -> List.of(graph.plain());
        };
    List<String> command =
        new ArrayList<>(
            List.of(programs.resolve(kernel.gap).toString(), "-n", String.valueOf(runs), "-f"));
    arguments.forEach(argument -> command.add(argument.toString()));
    try {
      return Child.run(new ProcessBuilder(command))
          .output()
          .lines()
          .filter(line -> line.startsWith(TIME))
          .mapToDouble(line -> Double.parseDouble(line.substring(TIME.length()).strip()))
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the power of two that is the fastest bucket width for SSSP. */
  int bestDelta(int source) {
    int best = 1;
    double least = Double.MAX_VALUE;
    for (int delta = 1; delta <= 1 << 16; delta *= 2) {
      double seconds = Arrays.stream(seconds(Kernel.SSSP, source, delta, 2)).min().orElseThrow();
      if (seconds < least) {
        least = seconds;
        best = delta;
      } else if (seconds > CLEARLY_SLOWER * least) {
        break;
      }
    }
    return best;
  }
}
