package dev.varve.bench.analytics;

import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import it.unimi.dsi.fastutil.io.FastBufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One graph in GAP's serialised formats, without self-loops and repeated edges, as its own builder
 * leaves it.
 */
record GapFiles(Path directory) {

  /** Writes the graph, with each vertex under the number that {@code numbers} has for it. */
  static GapFiles write(Path directory, EdgeList graph, int[] numbers) throws IOException {
    GapFiles files = new GapFiles(Files.createDirectories(directory));
    int bound = 1 + Arrays.stream(numbers).max().orElse(0);
    int[] original = new int[bound];
    for (int vertex = 0; vertex < numbers.length; vertex++) {
      if (numbers[vertex] >= 0) {
        original[numbers[vertex]] = vertex;
      }
    }
    List<long[]> both = List.<long[]>of(sorted(graph, numbers, true, true));
    write(files.symmetric(), both, original, false);
    List<long[]> stored =
        graph.directed()
            ? List.of(sorted(graph, numbers, true, false), sorted(graph, numbers, false, true))
            : both;
    write(files.plain(), stored, original, false);
    write(files.weighted(), stored, original, true);
    return files;
  }

  Path plain() {
    return directory.resolve("graph.sg");
  }

  Path weighted() {
    return directory.resolve("graph.wsg");
  }

  /** Returns the graph without directions, which GAP needs for triangles. */
  Path symmetric() {
    return directory.resolve("symmetric.sg");
  }

  /** Returns distinct pairs in rising order, with a list's owner in the high half. */
  private static long[] sorted(EdgeList graph, int[] numbers, boolean out, boolean in) {
    long[] pairs = new long[graph.edges().length * (out && in ? 2 : 1)];
    int size = 0;
    for (long edge : graph.edges()) {
      long source = numbers[(int) EdgeFiles.source(edge)];
      long target = numbers[(int) EdgeFiles.target(edge)];
      if (out && source != target) {
        pairs[size++] = source << 32 | target;
      }
      if (in && source != target) {
        pairs[size++] = target << 32 | source;
      }
    }
    Arrays.parallelSort(pairs, 0, size);
    int distinct = 0;
    for (int i = 0; i < size; i++) {
      if (i == 0 || pairs[i] != pairs[i - 1]) {
        pairs[distinct++] = pairs[i];
      }
    }
    return Arrays.copyOf(pairs, distinct);
  }

  /** A file has whether it is directed, two counts, and each direction's offsets and lists. */
  private static void write(Path file, List<long[]> directions, int[] original, boolean weighted)
      throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new FastBufferedOutputStream(Files.newOutputStream(file), 1 << 20))) {
      out.writeBoolean(directions.size() == 2);
      out.writeLong(Long.reverseBytes(directions.getFirst().length));
      out.writeLong(Long.reverseBytes(original.length));
      for (long[] pairs : directions) {
        for (int vertex = 0, at = 0; vertex <= original.length; vertex++) {
          while (at < pairs.length && pairs[at] >>> 32 < vertex) {
            at++;
          }
          out.writeLong(Long.reverseBytes(at));
        }
        for (long pair : pairs) {
          out.writeInt(Integer.reverseBytes((int) pair));
          if (weighted) {
            long edge = EdgeFiles.edge(original[(int) (pair >>> 32)], original[(int) pair]);
            out.writeInt(Integer.reverseBytes(EdgeList.weight(edge)));
          }
        }
      }
    }
    try (FileChannel written = FileChannel.open(file)) {
      written.force(false);
    }
  }
}
