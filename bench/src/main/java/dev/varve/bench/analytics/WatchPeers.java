package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Lab;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** RisGraph, on the commits of {@link WatchTrial}. It keeps nothing durable. */
final class WatchPeers {

  private WatchPeers() {}

  /** Writes a stream as RisGraph reads it: pairs of 64-bit numbers. */
  static Path writeWide(long[] edges, Path file) throws IOException {
    long[] ends = new long[2 * edges.length];
    Arrays.setAll(
        ends, i -> i % 2 == 0 ? EdgeFiles.source(edges[i / 2]) : EdgeFiles.target(edges[i / 2]));
    return EdgeFiles.write(file, ends);
  }

  /** Returns RisGraph's mean seconds for so many additions and as many removals. */
  static double risGraph(Lab lab, Path programs, String algorithm, Path wide, int source, int pairs)
      throws IOException {
    ProcessBuilder run =
        algorithm.equals("components")
            ? lab.process(programs.resolve("wcc_inc_batch"), wide, 0.99, pairs)
            : lab.process(programs.resolve(algorithm + "_inc_batch"), wide, source, 0.99, pairs);
    return Child.run(run).number("wall_mean") / 1e6;
  }
}
