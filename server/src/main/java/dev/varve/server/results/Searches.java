package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Event;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.formats.write.Heading;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.algorithms.Latest;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.algorithms.Similar;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.KeyPage;
import dev.varve.server.TableReply;
import dev.varve.server.ViewSpec;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.EventTable;
import dev.varve.server.tables.ResultTable;
import dev.varve.server.tables.Table;
import java.util.List;
import java.util.function.BiConsumer;

/** Answers with a local algorithm, which reads too little to need a job. */
public final class Searches {
  private static final int USUAL_TOP = 10;

  private final Varve store;

  public Searches(Varve store) {
    this.store = store;
  }

  public Reply path(Call call) {
    Arguments given = call.arguments();
    if (given.flag("in-time").orElse(false)) {
      return pathInTime(call);
    } else if (given.has("hops") || given.has("ties")) {
      throw new Refusal(400, "hops and ties have no use without in-time");
    }
    ShortestPath search = new ShortestPath(given.key("source"), given.key("target"));
    boolean useWeights = given.flag("use-weights").orElse(false);
    ViewSpec.readings(given).checkRule(Catalog.PATH, useWeights);
    return answer(
        call,
        Catalog.PATH,
        useWeights ? search.usingWeights() : search,
        (path, answer) -> {
          call.pass().need(KeyPage.BYTES_PER_ROW * path.size());
          ArrayNode steps = answer.putArray("path");
          path.forEach(
              step ->
                  steps.add(Json.vertex(step.vertex()).set("distance", Json.number(step.value()))));
        });
  }

  private Reply pathInTime(Call call) {
    Arguments given = call.arguments();
    if (given.has("use-weights") || given.has("combine")) {
      throw new Refusal(
          400,
          "use-weights and combine have no use with in-time, which finds the earliest arrival");
    }
    try (View view = ViewSpec.of(given).open(store)) {
      List<Event> path =
          view.pathInTime(
              new Earliest(given.key("source"), hops(given), ties(given)), given.key("target"));
      if (TableReply.format(given).isPresent()) {
        return TableReply.send(given, view.version(), () -> EventTable.of(view, path), () -> {});
      }
      return Reply.ok(
          Json.object()
              .put("version", view.version())
              .set("events", Json.events(path, view.weighted())));
    }
  }

  public Reply earliest(Call call) {
    Arguments given = call.arguments();
    return reached(
        call,
        Catalog.EARLIEST,
        new Earliest(given.key("key"), hops(given), ties(given)),
        RunOptions.defaults().below(Double.POSITIVE_INFINITY));
  }

  public Reply latest(Call call) {
    Arguments given = call.arguments();
    return reached(
        call,
        Catalog.LATEST,
        new Latest(given.key("key"), hops(given), ties(given)),
        RunOptions.defaults().above(Double.NEGATIVE_INFINITY));
  }

  private Reply reached(Call call, Catalog entry, Algorithm search, RunOptions options) {
    try (View view = ViewSpec.of(call.arguments()).open(store);
        SharedResult result =
            new SharedResult(
                entry.toString(), view.run(search, options.cancelWhen(call.client()::isGone)))) {
      return result.read(call, true).orElseThrow();
    }
  }

  private static int hops(Arguments given) {
    return given.integer("hops", 0, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE);
  }

  private static boolean ties(Arguments given) {
    return given.flag("ties").orElse(false);
  }

  public Reply similar(Call call) {
    int top = call.arguments().integer("top", 1, KeyPage.MAX_LIMIT).orElse(USUAL_TOP);
    return answer(
        call,
        Catalog.SIMILAR,
        new Similar(call.arguments().key("key")),
        (similar, answer) -> {
          call.pass().need(KeyPage.BYTES_PER_ROW * Math.min(top, similar.size()));
          ArrayNode values = answer.put("total", similar.size()).putArray("values");
          similar.top(top).forEach(entry -> values.add(SharedResult.row(entry)));
        });
  }

  private static Result run(Call call, Catalog entry, Algorithm algorithm, View view) {
    entry.requireWeights(call.arguments().flag("use-weights").orElse(false), view.weighted());
    return view.run(algorithm, RunOptions.defaults().cancelWhen(call.client()::isGone));
  }

  private Reply answer(
      Call call, Catalog entry, Algorithm algorithm, BiConsumer<Result, ObjectNode> details) {
    try (View view = ViewSpec.of(call.arguments()).open(store);
        Result result = run(call, entry, algorithm, view)) {
      if (TableReply.format(call.arguments()).isPresent()) {
        List<Result.Entry> steps = result.entries(0, result.size());
        List<Heading> columns =
            List.of(
                new Heading("vertex", Table.keyType(view)),
                new Heading("distance", Heading.Type.NUMBER));
        return TableReply.send(
            call.arguments(),
            view.version(),
            () ->
                new Table.Of(
                    columns, out -> steps.forEach(step -> ResultTable.cells(step, out).endRow())),
            () -> {});
      }
      ObjectNode answer = Json.object().put("version", view.version());
      details.accept(result, answer);
      return Reply.ok(SharedResult.addNotes(answer, entry, result.summary()));
    }
  }
}
