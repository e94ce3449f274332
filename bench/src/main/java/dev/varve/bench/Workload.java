package dev.varve.bench;

import static dev.varve.bench.EdgeFiles.target;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * One graph as a store and in GAP's formats, with weights from 1 to 255 as GAP's own graphs have.
 * The snapshot {@code whole} is that graph in one run.
 */
record Workload(Path directory, long source) {
  /**
   * Also has the snapshots {@code before}, without the last 1% of the stream; {@code added}, with
   * that in an upper run; and {@code removed}, with an upper run that takes 1% from the whole.
   */
  static Workload stacked(Lab lab, long[] edges) throws IOException {
    Workload graph = new Workload(lab.onDisk(), EdgeFiles.source(edges[100]));
    int cut = edges.length - edges.length / 100;
    try (Varve store = Varve.open(graph.store(), Options.defaults().weighted(true))) {
      commit(store, edges, 0, cut, true);
      snapshot(store, "before", true);
      commit(store, edges, cut, edges.length, true);
      snapshot(store, "added", false);
      snapshot(store, "whole", true);
      commit(store, edges, cut, edges.length, false);
      snapshot(store, "removed", false);
    }
    graph.convert(lab, edges, true);
    return graph;
  }

  /** An undirected square grid, with the source in a corner. */
  static Workload grid(Lab lab, int side) throws IOException {
    long vertices = (long) side * side;
    LongStream.Builder builder = LongStream.builder();
    for (long v = 0; v < vertices; v++) {
      if ((v + 1) % side != 0) {
        builder.add(EdgeFiles.edge(v, v + 1));
      }
      if (v + side < vertices) {
        builder.add(EdgeFiles.edge(v, v + side));
      }
    }
    long[] edges = builder.build().toArray();
    Workload graph = new Workload(lab.onDisk(), 0);
    try (Varve store =
        Varve.open(graph.store(), Options.defaults().weighted(true).directed(false))) {
      commit(store, edges, 0, edges.length, true);
      snapshot(store, "whole", true);
    }
    graph.convert(lab, edges, false);
    return graph;
  }

  Path store() {
    return directory.resolve("store");
  }

  Path text() {
    return directory.resolve("graph.wel");
  }

  Path plain() {
    return directory.resolve("graph.sg");
  }

  Path weighted() {
    return directory.resolve("graph.wsg");
  }

  private void convert(Lab lab, long[] edges, boolean directed) throws IOException {
    Optional<Path> converter = lab.gap("converter");
    if (converter.isEmpty()) {
      return;
    }
    try (Writer out = Files.newBufferedWriter(text())) {
      for (long edge : edges) {
        out.write(EdgeFiles.source(edge) + " " + target(edge) + " " + weight(edge) + "\n");
      }
    }
    Child.run(lab.process(converter.get(), "-f", text(), directed ? "-b" : "-sb", plain()));
    Child.run(lab.process(converter.get(), "-f", text(), directed ? "-wb" : "-swb", weighted()));
  }

  private static void commit(Varve store, long[] edges, int from, int to, boolean adds) {
    int step = Math.min(1 << 19, store.maxBatchUpdates());
    for (int start = from; start < to; start += step) {
      Batch batch = new Batch();
      for (int i = start; i < Math.min(to, start + step); i++) {
        if (adds) {
          batch.add(EdgeFiles.source(edges[i]), target(edges[i]), weight(edges[i]));
        } else {
          batch.remove(EdgeFiles.source(edges[i]), target(edges[i]));
        }
      }
      store.commit(batch);
    }
  }

  private static void snapshot(Varve store, String name, boolean full) {
    store.snapshot(SnapshotOptions.defaults().name(name).full(full)).close();
  }

  private static int weight(long edge) {
    long mixed = edge * 0x9E3779B97F4A7C15L;
    return 1 + (int) ((((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 33) % 255);
  }
}
