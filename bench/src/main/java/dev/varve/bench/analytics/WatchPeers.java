package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Lab;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** RisGraph and GraphBolt, on the commits of {@link WatchTrial}. Both keep nothing durable. */
final class WatchPeers {
  private static final int GRAPHBOLT_BATCHES = 5;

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

  /**
   * Returns GraphBolt's mean seconds for a batch, without the time in which it changes its graph.
   */
  static double graphBolt(Lab lab, Path program, EdgeList graph, int size) throws IOException {
    long[] edges = graph.edges();
    int loaded = WatchTrial.loaded(edges.length);
    Path directory = lab.onDisk();
    Path lists =
        writeLists(Arrays.copyOf(edges, loaded), graph.bound(), directory.resolve("graph"));
    Path updates =
        Files.write(
            directory.resolve("updates"),
            IntStream.range(0, GRAPHBOLT_BATCHES * size)
                .mapToObj(
                    i -> {
                      long edge = edges[(i % 2 == 0 ? loaded : 0) + i / 2];
                      return (i % 2 == 0 ? "a " : "d ")
                          + EdgeFiles.source(edge)
                          + " "
                          + EdgeFiles.target(edge);
                    })
                .toList());
    // Its ranks average 1, so this epsilon for each vertex is Varve's tolerance for all.
    String output =
        Child.run(
                lab.process(
                    program,
                    "-numberOfUpdateBatches",
                    GRAPHBOLT_BATCHES,
                    "-nEdges",
                    size,
                    "-streamPath",
                    updates,
                    "-nWorkers",
                    lab.threads(),
                    "-maxIters",
                    20,
                    "-epsilon",
                    "0.000001",
                    lists))
            .output();
    return Pattern.compile("Finished batch : (\\S+)")
        .matcher(output)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .average()
        .orElseThrow();
  }

  /** Writes Ligra's text format: the counts, each vertex's offset, and the targets. */
  private static Path writeLists(long[] edges, int vertices, Path file) throws IOException {
    Arrays.setAll(edges, i -> Long.rotateLeft(edges[i], Integer.SIZE));
    Arrays.parallelSort(edges);
    int count = 0;
    for (int i = 0; i < edges.length; i++) {
      if (i == 0 || edges[i] != edges[i - 1]) {
        edges[count++] = edges[i];
      }
    }
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("AdjacencyGraph\n" + vertices + "\n" + count + "\n");
      for (int vertex = 0, offset = 0; vertex < vertices; vertex++) {
        while (offset < count && edges[offset] >>> Integer.SIZE < vertex) {
          offset++;
        }
        out.write(offset + "\n");
      }
      for (int i = 0; i < count; i++) {
        out.write((int) edges[i] + "\n");
      }
    }
    return file;
  }
}
