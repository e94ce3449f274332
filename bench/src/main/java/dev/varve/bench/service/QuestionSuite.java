package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.bench.ingest.LoadSuite;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.DuckDb;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Questions in time about a month of payments: a running service beside DuckDB with the payments
 * loaded. Both have to give as many rows.
 */
public final class QuestionSuite {
  private static final String CYCLES = "hops=4&within=1d&kinds=transfer";
  private static final int COMMITS = 600;
  private static final int EVENTS_PER_COMMIT = 1000;
  private static final byte[] NO_BODY = {};

  private static final String EARLIEST =
      """
      WITH week AS NOT MATERIALIZED (FROM events WHERE time >= '%2$s' AND time < '%3$s'),
      one AS MATERIALIZED (SELECT target AS v, min(time) AS t FROM week WHERE source = '%1$s' GROUP BY 1),
      two AS MATERIALIZED (
        SELECT target AS v, min(time) AS t FROM week JOIN one ON source = v AND time > t GROUP BY 1),
      three AS (SELECT target AS v, min(time) AS t FROM week JOIN two ON source = v AND time > t GROUP BY 1)
      SELECT v, min(t) FROM (FROM one UNION ALL FROM two UNION ALL FROM three UNION ALL SELECT '%1$s', '-infinity')
      GROUP BY 1
      """;

  private static final String CYCLE_EVENTS =
      """
      WITH e AS MATERIALIZED (
        SELECT source AS a, target AS b, time AS t, weight AS w FROM events
        WHERE kind = 'transfer' AND time >= '%s' AND time < '%s' AND source <> target),
      p AS MATERIALIZED (
        SELECT x.a, x.b, y.b AS c, x.t AS t1, y.t AS t2, x AS x, y AS y FROM e x JOIN e y
        ON x.b = y.a AND y.t > x.t AND y.t <= x.t + INTERVAL 1 DAY)
      SELECT unnest(steps) FROM (
        SELECT [x, y] AS steps FROM p WHERE a = c
        UNION ALL SELECT [x, y, z] FROM p JOIN e z
        ON z.a = p.c AND z.b = p.a AND z.t > t2 AND z.t <= t1 + INTERVAL 1 DAY
        UNION ALL SELECT [p.x, p.y, q.x, q.y] FROM p JOIN p q
        ON q.a = p.c AND q.c = p.a AND q.t1 > p.t2 AND q.t2 <= p.t1 + INTERVAL 1 DAY
        WHERE p.a <> p.c AND p.b <> q.b)
      """;

  /** Numbering the events and joining as of a time is quicker than max_by over a join of ranges. */
  private static final String NEWEST =
      """
      WITH numbered AS MATERIALIZED (
        SELECT *, row_number() OVER (PARTITION BY source ORDER BY time) AS n FROM events
        WHERE source IN (SELECT vertex FROM asked)),
      places AS (
        SELECT asked.rowid AS "row", source, unnest(range(greatest(1, n - 19), n + 1)) AS n
        FROM asked ASOF JOIN numbered ON vertex = source AND asked.time > numbered.time)
      SELECT "row", numbered.* FROM places JOIN numbered USING (source, n)
      """;

  /** Asks the service, and returns the number of rows. */
  private interface Request {
    long rows() throws IOException;
  }

  private final Lab lab;
  private final Scoreboard table;
  private final DuckDb peer;
  private final ServiceProcess service;

  private QuestionSuite(Lab lab, Scoreboard table, DuckDb peer, ServiceProcess service) {
    this.lab = lab;
    this.table = table;
    this.peer = peer;
    this.service = service;
  }

  public static void run(Lab lab, Scoreboard table) throws IOException {
    Path payments = lab.payments().orElse(null);
    if (payments == null) {
      table.skipped("the payments", "--payments");
      return;
    }
    Path store = watchedLoad(lab, table, payments);
    try (DuckDb peer = new DuckDb(lab.onDisk().resolve("events.db"), lab.threads());
        ServiceProcess service = new ServiceProcess(lab, store)) {
      peer.run(
          "SET TimeZone = 'UTC'; CREATE TABLE events AS FROM "
              + DuckDb.quoted(payments)
              + "; CHECKPOINT");
      service.post("/v1/snapshots", NO_BODY);
      QuestionSuite suite = new QuestionSuite(lab, table, peer, service);
      suite.ask();
      suite.watchedCommits(payments);
    }
    lab.clean();
  }

  /** Returns the store of the last load. */
  private static Path watchedLoad(Lab lab, Scoreboard table, Path payments) throws IOException {
    Figures figures = new Figures();
    Path store = lab.onDisk();
    for (int trial = 0; trial < lab.trials(); trial++) {
      ProcessBuilder watched =
          LoadSuite.ingest(lab, lab.onDisk(), payments, "all", LoadSuite.PAYMENTS);
      watched
          .command()
          .addAll(
              List.of(("--every commit --run cycles --" + CYCLES.replace("&", " --")).split(" ")));
      figures.add("watched", Child.run(watched).seconds());
      lab.clean();
      store = lab.onDisk();
      figures.add(
          "plain",
          Child.run(LoadSuite.ingest(lab, store, payments, "all", LoadSuite.PAYMENTS)).seconds());
    }
    table.atLeast(
        "the load, with a watch for cycles",
        figures.spread("watched"),
        "without, " + figures.spread("plain"),
        figures.ratio("plain", "watched"),
        0.5);
    return store;
  }

  private void ask() throws IOException {
    Instant from =
        Instant.ofEpochMilli(
                Long.parseLong(peer.column("SELECT epoch_ms(min(time)) FROM events").getFirst()))
            .plus(Duration.ofDays(7));
    Instant to = from.plus(Duration.ofDays(7));
    String week = "&from=" + from + "&to=" + to;
    List<String> accounts =
        peer.column("SELECT source FROM events USING SAMPLE reservoir(100 ROWS) REPEATABLE (1)");
    compare(
        "the earliest arrivals within three hops and a week, from 100 accounts",
        5,
        accounts.stream().map(account -> EARLIEST.formatted(account, from, to)).toList(),
        () -> {
          long rows = 0;
          for (String account : accounts) {
            rows +=
                service.rows(
                    "/v1/vertices/" + account + "/earliest?format=tsv&hops=3" + week, NO_BODY);
          }
          return rows;
        });
    compare(
        "a week's cycles of up to four transfers within a day",
        2,
        List.of(CYCLE_EVENTS.formatted(from, to)),
        () -> service.rows("/v1/cycles?" + CYCLES + week, NO_BODY));

    Path asked = lab.onDisk().resolve("asked.csv");
    peer.run(
        "CREATE TABLE asked AS SELECT source AS vertex, time FROM events USING SAMPLE"
            + " reservoir(100000 ROWS) REPEATABLE (2); COPY asked TO "
            + DuckDb.quoted(asked));
    byte[] body = Files.readAllBytes(asked);
    compare(
        "the newest 20 events for 100,000 pairs of vertex and time",
        5,
        List.of(NEWEST),
        () -> service.rows("/v1/events/newest?last=20", body));
  }

  /** The first round warms both up, and does not count. */
  private void compare(String work, double bar, List<String> queries, Request request)
      throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial <= lab.trials(); trial++) {
      double seconds = 0;
      long expected = 0;
      for (String query : queries) {
        seconds += peer.run("CREATE OR REPLACE TEMP TABLE answer AS " + query);
        expected += Long.parseLong(peer.column("SELECT count(*) FROM answer").getFirst());
      }
      long start = System.nanoTime();
      long rows = request.rows();
      if (trial > 0) {
        figures.add("own", (System.nanoTime() - start) / 1e9);
        figures.add("peer", seconds);
      }
      if (rows != expected) {
        throw new IOException(work + ": " + rows + " rows, but DuckDB has " + expected);
      }
    }
    table.atLeast(
        work,
        figures.spread("own"),
        "DuckDB, " + figures.spread("peer"),
        figures.ratio("peer", "own"),
        bar);
  }

  /** Sends the first payments again, as if they came after the last. */
  private void watchedCommits(Path payments) throws IOException {
    Instant clock = Instant.parse(service.get("/v1/status").get("clock").asText());
    service.post(
        "/v1/watches",
        """
        {"id": "rings", "algorithm": "cycles", "hops": 4, "within": "1d", "kinds": "transfer"}\
        """
            .getBytes(UTF_8));
    List<String> rows;
    try (Stream<String> lines = Files.lines(payments)) {
      rows = lines.limit(1 + COMMITS * EVENTS_PER_COMMIT).toList();
    }
    Duration shift = Duration.between(time(rows.get(1)), clock);
    Figures figures = new Figures();
    for (int first = 1; first + EVENTS_PER_COMMIT <= rows.size(); first += EVENTS_PER_COMMIT) {
      byte[] body =
          rows.subList(first, first + EVENTS_PER_COMMIT).stream()
              .map(row -> time(row).plus(shift) + row.substring(row.indexOf(',')))
              .collect(Collectors.joining("\n", rows.getFirst() + "\n", "\n"))
              .getBytes(UTF_8);
      long start = System.nanoTime();
      long version = service.post("/v1/edges?kind=kind", body).get("version").asLong();
      service.get("/v1/watches/rings/result?top=1&await=" + version);
      figures.add("round", (System.nanoTime() - start) / 1e9);
    }
    table.atMost(
        "from sending 1,000 events to having their cycles, in ms",
        figures.spread("round"),
        "",
        figures.median("round") * 1e3,
        5);
  }

  private static Instant time(String row) {
    return Instant.parse(row.substring(0, row.indexOf(',')));
  }
}
