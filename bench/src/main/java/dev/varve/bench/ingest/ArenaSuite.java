package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * How well several arenas use the space that one would have, as on a machine with several NUMA
 * nodes.
 */
public final class ArenaSuite {
  private ArenaSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    long one = compactions(lab, 1);
    long four = compactions(lab, 4);
    table.atMost(
        "kron22 through four arenas",
        four + " compactions",
        "one arena, " + one,
        (double) Math.max(1, four) / Math.max(1, one),
        1.25);
  }

  /**
   * The budgets are an eighth of the usual ones. Nothing is timed, so this runs in the benchmark's
   * own process.
   */
  private static long compactions(Lab lab, int arenas) throws IOException {
    List<Path> directories = new ArrayList<>();
    while (directories.size() < arenas) {
      directories.add(lab.onDisk());
    }
    Options options =
        Options.defaults()
            .medium(Medium.FILE)
            .logSize(16 << 20)
            .pmemSize(272 << 20)
            .pmemDirs(directories)
            .threads(lab.threads());
    try (Store store = Store.open(lab.onDisk(), Config.of(options))) {
      EdgeStream.file(store, lab.kron22());
      while (store.step(Store.Step.COMPACT)) {
        // The last frozen generation counts too.
      }
      return store.counters().compactions.sum();
    } finally {
      lab.clean();
    }
  }
}
