package dev.varve.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Along;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.EventTable;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.SortedMap;
import java.util.function.BiFunction;

/** Answers questions about the graph, each from one version, which the answer names. */
final class Reads {
  /** Larger neighbourhoods are work for a job. */
  static final int MAX_REACH = 1_000_000;

  private static final int BYTES_PER_REACHED = 128;

  private record Counted(long version, long edges) {}

  private final Varve store;

  /** Counting takes time for all that changed since the last snapshot, so it is not done twice. */
  private Counted counted = new Counted(0, 0);

  Reads(Varve store) {
    this.store = store;
  }

  Reply info(Call call) {
    ViewSpec graph = ViewSpec.of(call.arguments());
    boolean countsEvents = call.arguments().flag("events").orElse(true);
    return read(
        call,
        (view, answer) -> {
          Status status = store.status();
          answer
              .put("vertices", view.vertexCount())
              .put("edges", graph.isLive() ? edges(view) : view.edgeCount())
              .put("directed", view.directed())
              .put("weighted", view.weighted());
          StatusRoutes.addTime(answer, status, view.clock());
          graph.reading().combine().ifPresent(rule -> answer.put("combine", rule.toString()));
          if (countsEvents && view.window().isPresent()) {
            addEvents(view, answer);
          }
          return StatusRoutes.addTiers(answer, status);
        });
  }

  private synchronized long edges(View view) {
    if (counted.version() != view.version()) {
      counted = new Counted(view.version(), view.edgeCount());
    }
    return counted.edges();
  }

  private static void addEvents(View view, ObjectNode answer) {
    SortedMap<String, Long> counts = view.eventCounts();
    ObjectNode kinds = answer.put("events", EventTable.total(counts)).putObject("kinds");
    EventTable.byKind(counts).forEach(kinds::put);
  }

  Reply edge(Call call) {
    Key source = call.arguments().key("source");
    Key target = call.arguments().key("target");
    return read(
        call,
        (view, answer) -> {
          OptionalDouble weight = view.weight(source, target);
          answer.put("exists", weight.isPresent());
          return weight.isPresent() && view.weighted()
              ? answer.put("weight", weight.getAsDouble())
              : answer;
        });
  }

  Reply degree(Call call) {
    return read(call, (view, answer) -> degree(view, call.arguments().key("key"), answer));
  }

  Reply degrees(Call call) {
    return readEach(call, Reads::degree);
  }

  private static ObjectNode degree(View view, Key vertex, ObjectNode answer) {
    return answer
        .put("out", view.degree(vertex, Direction.OUT))
        .put("in", view.degree(vertex, Direction.IN));
  }

  Reply neighbors(Call call) {
    return read(call, (view, answer) -> neighbors(call, view, call.arguments().key("key"), answer));
  }

  Reply neighborsOfEach(Call call) {
    long[] rows = {0};
    return readEach(
        call,
        (view, vertex, answer) -> {
          rows[0] += neighbors(call, view, vertex, answer).path("neighbors").size();
          call.pass().need(KeyPage.BYTES_PER_ROW * rows[0]);
        });
  }

  private static ObjectNode neighbors(Call call, View view, Key vertex, ObjectNode answer) {
    KeyPage<Double> page = new KeyPage<>(call);
    view.forEachNeighbor(
        vertex,
        call.arguments().choice("direction", Direction.OUT),
        next -> page.offer(next.key(), next.weight()));
    return page.addTo(
        answer,
        "neighbors",
        view.weighted() ? (row, weight) -> row.put("weight", weight) : (_, _) -> {});
  }

  /** Adds what there is to say of a vertex to an answer. */
  private interface Question {
    void answer(View view, Key vertex, ObjectNode answer);
  }

  /** Answers for each of the body's vertices. One that is unknown does not spoil the others. */
  private Reply readEach(Call call, Question question) {
    ObjectNode body = call.json();
    if (!body.path("vertices").isArray() || body.size() > 1) {
      throw new Refusal(
          400, "the body must list the keys alone, as in {\"vertices\": [\"ada\", 7]}");
    }
    return read(
        call,
        (view, answer) -> {
          ArrayNode rows = answer.putArray("vertices");
          for (JsonNode given : body.path("vertices")) {
            Key vertex = Key.of(Arguments.text("a vertex", given));
            ObjectNode row = Json.vertex(vertex);
            try {
              question.answer(view, vertex, row);
            } catch (NotFoundException e) {
              row.put("exists", false);
            }
            rows.add(row);
          }
          return answer;
        });
  }

  Reply khop(Call call) {
    Key start = call.arguments().key("key");
    KeyPage<Integer> page = new KeyPage<>(call);
    return read(
        call,
        (view, answer) -> {
          Map<Key, Integer> reached = search(view, start, call);
          reached.remove(start);
          reached.forEach(page::offer);
          return page.addTo(answer, "vertices", (row, hops) -> row.put("hops", hops));
        });
  }

  private static Map<Key, Integer> search(View view, Key start, Call call) {
    int most = call.arguments().integer("hops", 1, Integer.MAX_VALUE).orElse(1);
    Along along = call.arguments().choice("direction", Along.OUT);
    List<Direction> directions =
        switch (view.directed() ? along : Along.OUT) {
          case OUT -> List.of(Direction.OUT);
          case IN -> List.of(Direction.IN);
          case BOTH -> List.of(Direction.OUT, Direction.IN);
        };
    Map<Key, Integer> reached = new HashMap<>(Map.of(start, 0));
    Queue<Key> frontier = new ArrayDeque<>(List.of(start));
    while (!frontier.isEmpty()) {
      Key vertex = frontier.remove();
      Integer hops = Objects.requireNonNull(reached.get(vertex)) + 1;
      for (Direction direction : directions) {
        view.forEachNeighbor(
            vertex,
            direction,
            neighbor -> {
              Key key = neighbor.key();
              if (reached.putIfAbsent(key, hops) == null && hops < most) {
                frontier.add(key);
              }
              if (reached.size() > MAX_REACH + 1) {
                throw new Refusal(
                    413, "more than " + MAX_REACH + " vertices are in reach; run khop as a job");
              }
            });
      }
      Supervision.poll();
      call.pass().need((long) BYTES_PER_REACHED * reached.size());
    }
    return reached;
  }

  private Reply read(Call call, BiFunction<View, ObjectNode, ObjectNode> question) {
    return read(store, call, question);
  }

  static Reply read(Varve store, Call call, BiFunction<View, ObjectNode, ObjectNode> question) {
    try (View view = ViewSpec.of(call.arguments()).open(store)) {
      return Reply.ok(question.apply(view, Json.object().put("version", view.version())));
    }
  }
}
