package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Degree;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Questions about a month of payments, beside DuckDB and igraph with the payments loaded. */
public final class EventSuite {
  private static final int REQUESTS = 200;
  private static final int EVENTS_PER_STEP = 2000;

  private EventSuite() {}

  public static void run(Lab lab, Scoreboard table) throws IOException {
    ranges(lab, table);
    HubRounds.run(lab, table);
    Path payments = lab.payments().orElse(null);
    Path python = lab.igraph().orElse(null);
    if (payments == null || python == null) {
      table.skipped("each day of the payments", "--payments and --igraph");
      return;
    }
    Path store = lab.onDisk();
    Child.run(
        lab.varve(
            "ingest",
            store,
            payments,
            "--combine",
            "sum",
            "--window",
            "all",
            "--kind",
            "kind",
            "--medium",
            "file"));
    Child.run(lab.varve("snapshot", store));
    try (Stream<Path> files = Files.list(store)) {
      long bytes = files.mapToLong(file -> file.toFile().length()).sum();
      table.atMost(
          "the store with a snapshot, in GB",
          Scoreboard.megabytes((double) bytes),
          "",
          bytes / 1e9,
          1.4);
    }
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add("degree", eachDay(lab, store, "degree", "--use-weights"));
      figures.add("pagerank", eachDay(lab, store, "pagerank"));
      figures.add(
          Child.run(
              lab.python(python, EventSuite.class, "events_trial.py", payments, lab.threads())));
    }
    table.atLeast(
        "each day's greatest payer",
        figures.spread("degree"),
        "DuckDB, " + figures.spread("peerdegree"),
        figures.ratio("peerdegree", "degree"),
        1);
    table.atLeast(
        "each day's PageRank",
        figures.spread("pagerank"),
        "DuckDB and igraph, " + figures.spread("peerpagerank"),
        figures.ratio("peerpagerank", "pagerank"),
        3);
    hub(lab, store, table);
    lab.clean();
  }

  private static double eachDay(Lab lab, Path store, String... algorithm) throws IOException {
    ProcessBuilder run =
        lab.varve("run", store, "--rolling", "1d", "--top", 1, "--threads", lab.threads());
    run.command().addAll(2, List.of(algorithm));
    return Child.run(run).seconds();
  }

  private static void hub(Lab lab, Path store, Scoreboard table) throws IOException {
    String hub;
    Instant clock;
    try (VarveReader reader = VarveReader.open(store);
        Result degrees = reader.view().run(new Degree(Direction.IN))) {
      hub = degrees.top(1).getFirst().vertex().toString();
      clock = reader.status().clock().orElseThrow();
    }
    Figures figures = new Figures();
    try (ServiceProcess service = new ServiceProcess(lab, store)) {
      String degree = "/v1/vertices/" + URLEncoder.encode(hub, UTF_8) + "/degree";
      for (int i = 0; i < REQUESTS; i++) {
        Instant from = clock.minus(Duration.ofDays(1 + i % 28));
        figures.add(
            "day",
            seconds(service, degree + "?from=" + from + "&to=" + from.plus(Duration.ofDays(1))));
        service.post(
            "/v1/edges",
            "time,source,target,weight\n%s,new%s,%s,1\n".formatted(clock, i, hub).getBytes(UTF_8));
        figures.add("commit", seconds(service, degree));
      }
    }
    for (String when : List.of("day", "commit")) {
      table.atMost(
          "the largest hub's degree over HTTP, "
              + (when.equals("day") ? "in one day" : "just after a commit")
              + ", in ms",
          figures.spread(when),
          "",
          figures.median(when) * 1e3,
          10);
    }
  }

  private static double seconds(ServiceProcess service, String path) throws IOException {
    long start = System.nanoTime();
    service.get(path);
    return (System.nanoTime() - start) / 1e9;
  }

  private static void ranges(Lab lab, Scoreboard table) throws IOException {
    Figures figures = new Figures();
    try (Varve few = steps(lab, 300);
        Varve many = steps(lab, 3000)) {
      for (int i = 0; i < REQUESTS; i++) {
        figures.add("few", countStep(few, i));
        figures.add("many", countStep(many, 10 * i));
      }
    }
    table.atMost(
        "the edges of one step among 3,000",
        figures.spread("many"),
        "among 300, " + figures.spread("few"),
        figures.median("many") / figures.median("few"),
        2);
    lab.clean();
  }

  private static Varve steps(Lab lab, int count) throws IOException {
    Varve store =
        Varve.open(
            lab.onDisk(),
            Options.defaults().windowOfAllTime().medium(Medium.FILE).threads(lab.threads()));
    Random random = new Random(1);
    for (int step = 0; step < count; step++) {
      store.commit(
          new Batch()
              .at(hour(step))
              .addAll(
                  random.longs(EVENTS_PER_STEP, 0, 4000).toArray(),
                  random.longs(EVENTS_PER_STEP, 0, 4000).toArray()));
    }
    store.snapshot().close();
    store.merge();
    return store;
  }

  private static double countStep(Varve store, int step) {
    long start = System.nanoTime();
    try (View all = store.view();
        View one = all.between(hour(step), hour(step + 1))) {
      one.edgeCount();
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static Instant hour(int step) {
    return Instant.EPOCH.plus(Duration.ofHours(step));
  }
}
