package dev.varve.bench.ingest;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Ingest on emulated PMEM from the inside: awkward streams, what the buffers buy, and the serial
 * share.
 */
public final class StreamSuite {
  /** An edge is a neighbour of four bytes in each direction. */
  private static final int PAYLOAD_PER_EDGE = 8;

  private record Case(
      Path stream, int firstBuffer, int lastBuffer, String updates, Figures figures) {
    Case(Path stream, int firstBuffer, int lastBuffer, String updates) {
      this(stream, firstBuffer, lastBuffer, updates, new Figures());
    }

    double rate() {
      return figures.median("edges") / figures.median("seconds");
    }

    double amplification() {
      return figures.median("arenaBytes") / figures.median("edges") / PAYLOAD_PER_EDGE;
    }

    String buffers() {
      return Table.format(
          "%s; buffers %s; arenas %.2f × the payload",
          Table.rate(rate(), 1), Table.megabytes(figures.median("bufferBytes")), amplification());
    }
  }

  private StreamSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Case usual = new Case(lab.kron22(), 16, 256, "adds");
    Map<String, Case> awkward = new LinkedHashMap<>();
    long leaves = EdgeFiles.count(lab.kron22()) * 50_000_000 / (1 << 26);
    awkward.put(
        "one vertex with " + leaves + " neighbours", new Case(star(lab, leaves), 16, 256, "adds"));
    awkward.put("kron22, sorted", new Case(sorted(lab), 16, 256, "adds"));
    awkward.put("kron22, and as many removals", new Case(lab.kron22(), 16, 256, "removals"));
    Map<String, Case> fixed = new LinkedHashMap<>();
    fixed.put("all through hierarchical buffers", new Case(lab.kron22(), 16, 256, "buffered"));
    fixed.put("all through fixed buffers of 16 bytes", new Case(lab.kron22(), 16, 16, "buffered"));
    fixed.put(
        "all through fixed buffers of 256 bytes", new Case(lab.kron22(), 256, 256, "buffered"));
    Figures serial = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      serial.add(Child.run(lab.java(SerialTrial.class, lab.kron22(), lab.onDisk(), lab.onPmem())));
      lab.clean();
      for (Case each :
          Stream.of(List.of(usual), awkward.values(), fixed.values())
              .flatMap(Collection::stream)
              .toList()) {
        new Ingests(lab)
            .library(each.figures, each.stream, each.firstBuffer, each.lastBuffer, each.updates);
      }
    }
    table.atMost("kron22", usual.buffers(), "the neighbour payload", usual.amplification(), 1.5);
    fixed.forEach((name, each) -> table.row(name, each.buffers(), ""));
    awkward.forEach(
        (name, each) ->
            table.atLeast(
                name, Table.rate(each.rate(), 1), "kron22", each.rate() / usual.rate(), 0.5));
    table.atLeast(
        "ordering and logging commits, on one thread",
        serial.spread("serial"),
        "the ceiling that this sets, in M edges/s",
        serial.ratio("edges", "serial").times(1e-6),
        200);
  }

  private static Path star(Lab lab, long leaves) throws IOException {
    long[] edges = new long[(int) leaves];
    Arrays.setAll(edges, leaf -> EdgeFiles.edge(0, leaf + 1L));
    return EdgeFiles.write(lab.input("star.bin"), edges);
  }

  private static Path sorted(Lab lab) throws IOException {
    long[] edges = EdgeFiles.read(lab.kron22());
    Arrays.setAll(edges, i -> Long.rotateLeft(edges[i], 32));
    Arrays.sort(edges);
    Arrays.setAll(edges, i -> Long.rotateLeft(edges[i], 32));
    return EdgeFiles.write(lab.input("sorted.bin"), edges);
  }
}
