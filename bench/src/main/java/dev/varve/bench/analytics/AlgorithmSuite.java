package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Spread;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The algorithms of graph libraries, beside igraph, and the export of a graph as text. */
public final class AlgorithmSuite {
  private static final Map<String, String> BESIDE_IGRAPH =
      new TreeMap<>(
          Map.of("scc", "`scc`", "personal", "personalised PageRank", "kcore", "`kcore`"));

  /** On a graph that takes igraph longer, it gets one trial. */
  private static final double SLOW_PEER_SECONDS = 120;

  private final Lab lab;
  private final Table table;
  private final Map<String, List<Spread>> speeds = new TreeMap<>();

  private AlgorithmSuite(Lab lab, Table table) {
    this.lab = lab;
    this.table = table;
  }

  public static void run(Lab lab, Table table) throws IOException {
    AlgorithmSuite suite = new AlgorithmSuite(lab, table);
    for (Path real : lab.graphs()) {
      suite.measure(EdgeList.read(real), false);
    }
    if (lab.synthetic()) {
      suite.measure(EdgeList.kronecker(lab), true);
      suite.export();
    }
    suite.speeds.forEach(
        (name, all) ->
            table.atLeast(name + ", geometric mean", "", "igraph", Spread.geometricMean(all), 2));
  }

  private void measure(EdgeList graph, boolean paths) throws IOException {
    Path file = EdgeFiles.write(lab.input("stream.bin"), graph.edges());
    Path text = lab.input("stream.el");
    EdgeFiles.writeText(file, text, "");
    int source = graph.sources(1)[0];
    Figures own = new Figures();
    Figures peer = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      own.add(
          Child.run(
              lab.java(
                  AlgorithmTrial.class,
                  file,
                  graph.directed(),
                  source,
                  lab.onDisk(),
                  lab.threads(),
                  "scc,personal,kcore,leiden,weighted" + (paths ? ",path" : ""))));
      lab.clean();
      if (lab.igraph().isPresent() && (trial == 0 || peer.most("wall") < SLOW_PEER_SECONDS)) {
        peer.add(
            Child.run(
                lab.python(
                    lab.igraph().get(),
                    AlgorithmSuite.class,
                    "igraph_trial.py",
                    text,
                    graph.directed(),
                    source)));
      }
    }
    String name = graph.name() + ", ";
    if (lab.igraph().isEmpty()) {
      table.skipped(name + "beside igraph", "--igraph");
    } else {
      compare(name, own, peer);
    }
    table.atMost(
        name + "20 rounds of weighted PageRank",
        own.spread("weighted"),
        "unweighted, " + own.spread("unweighted"),
        own.ratio("weighted", "unweighted"),
        1.6);
    if (paths) {
      table.atMost(
          name + "`path` on a live view, median in ms",
          own.spread("path") + "; 99% within " + own.spread("pathTail"),
          "where there is one, " + own.spread("pathFound"),
          1e3 * own.median("path"),
          1);
    }
  }

  private void compare(String graph, Figures own, Figures peer) {
    BESIDE_IGRAPH.forEach(
        (figure, name) ->
            speeds
                .computeIfAbsent(name, _ -> new ArrayList<>())
                .add(report(graph + name, figure, own, peer, 1)));
    report(graph + "`leiden`", "leiden", own, peer, 3);
    table.atLeast(
        graph + "its modularity, in thousandths above igraph's",
        Table.format("%.4f", own.median("modularity")),
        Table.format("igraph, %.4f", peer.median("modularity")),
        1e3 * (own.median("modularity") - peer.median("modularity")),
        -5);
  }

  private Spread report(String name, String figure, Figures own, Figures peer, double bar) {
    Spread speed = peer.ratio(figure, own, figure);
    table.atLeast(name, own.spread(figure), "igraph, " + peer.spread(figure), speed, bar);
    return speed;
  }

  /** Whole commands. The text that is written is the text that is read. */
  private void export() throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      Path directory = lab.onDisk();
      Path text = directory.resolve("edges.tsv");
      Child.run(
          lab.varve(
              "ingest", directory.resolve("first"), lab.kron22(), "--threads", lab.threads()));
      figures.add(
          "export",
          Child.run(
                  lab.varve(
                      "export", directory.resolve("first"), "-o", text, "--threads", lab.threads()))
              .seconds());
      figures.add(
          "ingest",
          Child.run(
                  lab.varve(
                      "ingest", directory.resolve("second"), text, "--threads", lab.threads()))
              .seconds());
      lab.clean();
    }
    table.atMost(
        "kron22, `export` as TSV",
        figures.spread("export"),
        "ingesting that, " + figures.spread("ingest"),
        figures.ratio("export", "ingest"),
        1);
  }
}
