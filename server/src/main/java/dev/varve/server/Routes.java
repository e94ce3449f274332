package dev.varve.server;

import static dev.varve.server.http.Route.Access.MONITOR;
import static dev.varve.server.http.Route.Access.OPEN;
import static dev.varve.server.http.Route.Access.USUAL;

import dev.varve.Varve;
import dev.varve.server.http.Route;
import dev.varve.server.results.ChangeEvents;
import dev.varve.server.results.Jobs;
import dev.varve.server.results.Rolling;
import dev.varve.server.results.Schedule;
import dev.varve.server.results.Searches;
import dev.varve.server.results.ServedWatches;
import java.util.ArrayList;
import java.util.List;

/** All that the service answers. A test holds {@code openapi.json} to this table. */
public final class Routes {
  private static final String GRAPH = ViewSpec.PARAMETERS;
  private static final String EDGES = ViewSpec.WITHOUT_RULE;
  private static final String TABLE = " " + TableReply.PARAMETERS;
  private static final String PAGE = "limit after";
  private static final String RESULT = "top vertex " + PAGE + TABLE;

  private final List<Route> all = new ArrayList<>();

  public Routes(
      Varve store, ServiceOptions options, Jobs jobs, Schedule schedule, ServedWatches watches) {
    Writes writes = new Writes(store, options.times);
    add("POST /v1/edges", "client sequence " + BodyFormat.PARAMETERS, USUAL, writes::commit);
    add("DELETE /v1/vertices/{key}", "client sequence", USUAL, writes::removeVertex);
    add("POST /v1/clock", "time", USUAL, writes::advanceClock);
    add("GET /v1/clients/{client}", "", USUAL, writes::sequence);
    add("DELETE /v1/clients/{client}", "", USUAL, writes::forget);

    Reads reads = new Reads(store);
    TableRoutes tables = new TableRoutes(store);
    add("GET /v1/info", "events " + GRAPH, USUAL, reads::info);
    add("GET /v1/edges", "source target " + GRAPH, USUAL, reads::edge);
    add("GET /v1/vertices/{key}/degree", EDGES, USUAL, reads::degree);
    add(
        "GET /v1/vertices/{key}/neighbors",
        "direction " + GRAPH + " " + PAGE + TABLE,
        USUAL,
        call ->
            TableReply.format(call.arguments()).isPresent()
                ? tables.neighbors(call)
                : reads.neighbors(call));
    add("GET /v1/vertices/{key}/khop", "hops direction " + EDGES + " " + PAGE, USUAL, reads::khop);

    add("POST /v1/degrees", EDGES, USUAL, reads::degrees);
    add("POST /v1/neighbors", "direction limit " + GRAPH, USUAL, reads::neighborsOfEach);

    Browsing browsing = new Browsing(store);
    add("GET /v1/vertices", "prefix limit " + EDGES, USUAL, browsing::search);
    add(
        "GET /v1/vertices/{key}/heaviest",
        "direction " + GRAPH + " " + PAGE,
        USUAL,
        browsing::heaviest);
    add("GET /v1/timeline", "steps " + EDGES, USUAL, browsing::timeline);
    add("GET /v1/algorithms", "", USUAL, browsing::algorithms);

    add("GET /v1/export", GRAPH + TABLE, USUAL, tables::export);
    add("GET /v1/events", "last " + EDGES + TABLE, USUAL, tables::events);
    add(
        "GET /v1/vertices/{key}/events",
        "direction target last " + EDGES + TABLE,
        USUAL,
        tables::events);
    add(
        "POST /v1/events/newest",
        "last direction time-unit time-format " + EDGES + TABLE,
        USUAL,
        tables::newestEvents);
    add("GET /v1/cycles", CycleSpec.PARAMETERS + " limit " + EDGES + TABLE, USUAL, tables::cycles);
    add(
        "GET /v1/diff",
        "old new not-for-ingest combine " + ViewSpec.RANGE + " " + ViewSpec.FILTER + TABLE,
        USUAL,
        tables::diff);
    add("GET /v1/rolling", Rolling.PARAMETERS + TABLE, USUAL, new Rolling(store)::run);

    Searches searches = new Searches(store);
    add(
        "GET /v1/path",
        "source target use-weights in-time hops ties " + GRAPH + TABLE,
        USUAL,
        searches::path);
    add(
        "GET /v1/vertices/{key}/earliest",
        "hops ties " + EDGES + " " + RESULT,
        USUAL,
        searches::earliest);
    add(
        "GET /v1/vertices/{key}/latest",
        "hops ties " + EDGES + " " + RESULT,
        USUAL,
        searches::latest);
    add("GET /v1/vertices/{key}/similar", "top " + EDGES, USUAL, searches::similar);

    SnapshotRoutes snapshots = new SnapshotRoutes(store, options.backups);
    add("GET /v1/snapshots", "", USUAL, snapshots::list);
    add("POST /v1/snapshots", SnapshotRoutes.PARAMETERS, USUAL, snapshots::take);
    add("DELETE /v1/snapshots/{name}", "", USUAL, snapshots::drop);
    add("POST /v1/backups", "", USUAL, snapshots::backup);

    add("POST /v1/jobs", "", USUAL, jobs::submit);
    add("GET /v1/jobs", "", USUAL, jobs::list);
    add("GET /v1/jobs/{id}", "", USUAL, jobs::show);
    add("DELETE /v1/jobs/{id}", "", USUAL, jobs::cancel);
    add("GET /v1/jobs/{id}/result", RESULT, USUAL, jobs::result);
    boolean scheduled = options.followed == null && options.cycles == null;
    add(
        "GET /v1/latest",
        "version await " + RESULT,
        USUAL,
        scheduled ? schedule::read : watches.latest()::read);
    add(
        "GET /v1/latest/changes",
        "after",
        USUAL,
        scheduled ? call -> ChangeEvents.follow(schedule, call) : watches.latest()::follow);

    add("POST /v1/watches", "", USUAL, watches::create);
    add("GET /v1/watches", "", USUAL, watches::list);
    add("GET /v1/watches/{id}", "", USUAL, watches::show);
    add("DELETE /v1/watches/{id}", "", USUAL, watches::drop);
    add(
        "GET /v1/watches/{id}/result",
        "version await " + RESULT,
        USUAL,
        call -> watches.find(call).read(call));
    add("GET /v1/watches/{id}/changes", "after", USUAL, call -> watches.find(call).follow(call));

    StatusRoutes status = new StatusRoutes(store, options.registry, schedule, watches);
    add("GET /v1/status", "", MONITOR, status::status);
    add("GET /metrics", "", MONITOR, status::metrics);
    add("GET /health", "", OPEN, status::health);

    add("GET /openapi.json", "", OPEN, _ -> PageFiles.read("openapi.json"));
    add("GET /", "", OPEN, _ -> PageFiles.read("page/index.html"));
    add(
        "GET /page/{file}",
        "",
        OPEN,
        call -> PageFiles.read("page/" + call.arguments().text("file")));
  }

  public List<Route> all() {
    return all;
  }

  private void add(String line, String parameters, Route.Access access, Route.Action action) {
    int space = line.indexOf(' ');
    all.add(
        new Route(
            line.substring(0, space),
            Route.segments(line.substring(space + 1)),
            parameters.isEmpty() ? List.of() : List.of(parameters.split(" ", -1)),
            access,
            action));
  }
}
