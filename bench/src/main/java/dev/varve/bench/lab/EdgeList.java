package dev.varve.bench.lab;

import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * A graph for the analytics suites, as a stream of edges between small numbers. Each edge has a
 * weight from 1 to 255, as in GAP's own graphs.
 */
@SuppressWarnings("ArrayRecordComponent")
public record EdgeList(String name, long[] edges, boolean directed) {

  private static final int MOST_WEIGHT = 255;

  /** Reads a file with integer keys. They are renumbered from 0 in their order, as GAP needs. */
  public static EdgeList read(Path file) {
    LongStream.Builder keys = LongStream.builder();
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      for (boolean more = true; more; ) {
        Batch batch = new Batch();
        more = reader.read(batch, 1 << 16);
        Updates rows = Updates.of(batch);
        if (rows.hasText() || !rows.onlyAddsEdges()) {
          throw new BadInputException(file + " is not a list of edges between integers");
        }
        Arrays.stream(rows.endpoints(), 0, 2 * rows.size()).forEach(keys);
      }
      String name = file.getFileName().toString().replaceFirst("\\..*", "");
      return new EdgeList(name, renumber(keys.build().toArray()), reader.directed());
    }
  }

  public static EdgeList kronecker(Lab lab) throws IOException {
    return new EdgeList("kron22", EdgeFiles.read(lab.kron22()), true);
  }

  /** Returns as many edges as the usual stream has, between vertices that are drawn evenly. */
  static EdgeList uniform(Lab lab) throws IOException {
    long[] edges = new long[(int) EdgeFiles.count(lab.kron22())];
    int vertices = edges.length / 16;
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(edges, _ -> EdgeFiles.edge(random.nextInt(vertices), random.nextInt(vertices)));
    return new EdgeList("uniform", edges, true);
  }

  /** Returns an undirected grid of 2000 by 2000, or less beside a smaller stream than the usual. */
  static EdgeList grid(Lab lab) throws IOException {
    int side = (int) Math.min(2000, Math.sqrt((double) EdgeFiles.count(lab.kron22()) / 16));
    long vertices = (long) side * side;
    LongStream.Builder edges = LongStream.builder();
    for (long v = 0; v < vertices; v++) {
      if ((v + 1) % side != 0) {
        edges.add(EdgeFiles.edge(v, v + 1));
      }
      if (v + side < vertices) {
        edges.add(EdgeFiles.edge(v, v + side));
      }
    }
    return new EdgeList("grid", edges.build().toArray(), false);
  }

  /** Returns a number above every vertex. */
  public int bound() {
    return 1
        + (int)
            Arrays.stream(edges)
                .map(edge -> Math.max(EdgeFiles.source(edge), EdgeFiles.target(edge)))
                .max()
                .orElse(0);
  }

  /** Draws the sources of some edges, for searches to start from. */
  public int[] sources(int count) {
    return new SplittableRandom(1)
        .ints(count, 0, edges.length)
        .map(i -> (int) EdgeFiles.source(edges[i]))
        .toArray();
  }

  /** Returns the weight of an edge, which is the same in both directions. */
  public static int weight(long edge) {
    long mixed = Math.min(edge, Long.rotateLeft(edge, Integer.SIZE)) * 0x9E3779B97F4A7C15L;
    return 1 + (int) ((((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 33) % MOST_WEIGHT);
  }

  /** Creates a store with this graph. */
  public Varve load(Path directory) {
    Varve store = Varve.open(directory, Options.defaults().weighted(true).directed(directed));
    EdgeStream.edges(store, edges, edges.length, EdgeList::weight);
    return store;
  }

  private static long[] renumber(long[] endpoints) {
    long[] keys = Arrays.stream(endpoints).sorted().distinct().toArray();
    long[] edges = new long[endpoints.length / 2];
    Arrays.setAll(
        edges,
        i ->
            EdgeFiles.edge(
                Arrays.binarySearch(keys, endpoints[2 * i]),
                Arrays.binarySearch(keys, endpoints[2 * i + 1])));
    return edges;
  }
}
