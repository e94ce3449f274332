package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.ColdFiles;
import dev.varve.bench.lab.ControlGroup;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import it.unimi.dsi.fastutil.io.FastBufferedOutputStream;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * ChunkGraph's own programs, on a graph in its format. They read through the page cache, so a
 * control group sets their memory.
 */
final class ChunkGraph {
  private static final Map<String, String> PROGRAMS =
      Map.of("bfs", "BFS", "pagerank", "PageRank", "components", "Components");

  private static final int MOST_SECONDS = 180;

  /** Once a run has taken this long, there is no other. */
  private static final int SLOW_SECONDS = 30;

  /**
   * The times of its algorithm alone, without loading its index; and the memory that it was given.
   */
  record Outcome(Figures figures, long memory) {
    @Override
    public String toString() {
      return "ChunkGraph in "
          + Scoreboard.megabytes((double) memory)
          + ", "
          + (figures.most("seconds") == MOST_SECONDS ? "stopped after " : "")
          + figures.spread("seconds");
    }
  }

  private final Lab lab;
  private final Path root;
  private final Path chunks;

  /** The number of each vertex, since it pays for numbers that have no edge. */
  private final int[] numbers;

  /** Converts a stream, with the settings of its authors' scripts. */
  ChunkGraph(Lab lab, Path root, Path stream) throws IOException {
    this.lab = lab;
    this.root = root;
    EdgeList graph = new EdgeList("", EdgeFiles.read(stream), true);
    numbers = new int[graph.bound()];
    for (long edge : graph.edges()) {
      numbers[(int) EdgeFiles.source(edge)] = 1;
      numbers[(int) EdgeFiles.target(edge)] = 1;
    }
    Arrays.parallelPrefix(numbers, Integer::sum);
    Arrays.setAll(numbers, vertex -> numbers[vertex] - 1);
    int vertices = numbers[numbers.length - 1] + 1;
    long[] pairs = graph.edges();
    Arrays.setAll(
        pairs,
        i ->
            (long) numbers[(int) EdgeFiles.source(pairs[i])] << 32
                | numbers[(int) EdgeFiles.target(pairs[i])]);
    Path lists = lab.onDisk();
    write(pairs, vertices, lists.resolve("graph.idx"), lists.resolve("graph.adj"));
    Arrays.setAll(pairs, i -> Long.rotateLeft(pairs[i], Integer.SIZE));
    write(pairs, vertices, lists.resolve("graph.ridx"), lists.resolve("graph.radj"));
    chunks = lab.onDisk();
    Child.run(
        lab.process(
                root.resolve("CSRGraph/bin/main"),
                "-f",
                lists,
                "--prefix",
                "graph",
                "--ssd",
                chunks + "/",
                "--sblk_pool_size",
                16,
                "--global_threshold",
                90,
                "-t",
                1,
                "-q",
                0,
                "-j",
                6,
                "-v",
                vertices)
            .directory(lists.toFile()));
  }

  /**
   * Runs an algorithm once for each source. If it is killed for lack of memory, it starts again
   * with half as much more. Returns nothing where memory cannot be limited.
   */
  Optional<Outcome> run(String algorithm, List<Long> sources, long memory) throws IOException {
    Figures figures = new Figures();
    try (ControlGroup group = ControlGroup.ofMemory(memory).orElse(null)) {
      if (group == null) {
        return Optional.empty();
      }
      for (long source : sources) {
        figures.add("seconds", seconds(algorithm, source, group));
        if (figures.most("seconds") > SLOW_SECONDS) {
          break;
        }
      }
    } catch (Child.Killed e) {
      return run(algorithm, sources, memory * 3 / 2);
    }
    return Optional.of(new Outcome(figures, memory));
  }

  /** Returns the time of one run from a cold page cache. */
  private double seconds(String algorithm, long source, ControlGroup group) throws IOException {
    ColdFiles.drop(chunks);
    ProcessBuilder program =
        lab.process(
                root.resolve("apps").resolve(PROGRAMS.get(algorithm)),
                "-b",
                "-chunk",
                "-r",
                numbers[(int) source],
                "-t",
                lab.threads(),
                "-threshold",
                20,
                chunks.resolve("graph"))
            .directory(chunks.toFile());
    program.environment().put("OMP_SCHEDULE", "dynamic");
    long end = System.nanoTime() + Duration.ofSeconds(MOST_SECONDS).toNanos();
    Child.Observer timer =
        pid -> {
          if (System.nanoTime() - end > 0) {
            ProcessHandle.of(pid).ifPresent(ProcessHandle::destroyForcibly);
          }
        };
    try {
      return Child.run(group.around(program), timer).number("Running time");
    } catch (Child.Killed e) {
      if (System.nanoTime() - end > 0) {
        return MOST_SECONDS;
      }
      throw e;
    }
  }

  /** Sorts pairs, and writes the distinct ones as offsets and lists. */
  private static void write(long[] pairs, int vertices, Path offsets, Path lists)
      throws IOException {
    LongArrays.parallelRadixSort(pairs);
    try (DataOutputStream index = open(offsets);
        DataOutputStream neighbors = open(lists)) {
      long written = 0;
      for (int vertex = 0, at = 0; vertex <= vertices; vertex++) {
        index.writeLong(Long.reverseBytes(written));
        for (; at < pairs.length && pairs[at] >>> 32 == vertex; at++) {
          if (at == 0 || pairs[at] != pairs[at - 1]) {
            neighbors.writeInt(Integer.reverseBytes((int) pairs[at]));
            written++;
          }
        }
      }
    }
  }

  private static DataOutputStream open(Path file) throws IOException {
    return new DataOutputStream(new FastBufferedOutputStream(Files.newOutputStream(file), 1 << 20));
  }
}
