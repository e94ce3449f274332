package dev.varve.bench.analytics;

import dev.varve.bench.ingest.Ingests;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.query.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The engines side by side on the usual stream, with a budget that it outgrows. */
public final class EngineSuite {
  private static final long BUDGET = 128 << 20;

  private EngineSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Path store = new Ingests(lab).command(new Figures(), lab.kron22(), "file");
    Child.run(lab.varve("snapshot", store, "--full"));
    long source = EdgeFiles.source(EdgeFiles.read(lab.kron22(), 101)[100]);
    for (String algorithm :
        List.of("bfs", "sssp", "pagerank", "pagerank-delta", "components", "spmv", "radii")) {
      List<String> times = new ArrayList<>();
      for (Engine engine : List.of(Engine.CHUNKS, Engine.EXTERNAL, Engine.MEMORY)) {
        Figures figures = new Figures();
        figures.add(
            Child.run(
                EngineTrial.process(
                    lab,
                    List.of(store),
                    algorithm,
                    engine,
                    engine == Engine.MEMORY ? EngineTrial.UNLIMITED : BUDGET,
                    List.of(source, source))));
        times.add("`" + engine + "` " + figures.spread("seconds"));
      }
      table.row(
          algorithm + ", `--memory 128m`",
          times.get(0) + ", " + times.get(1),
          "without a budget, " + times.get(2));
    }
    lab.clean();
  }
}
