package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Event;
import dev.varve.Timeline;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.EventTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;

/** Answers what a person who explores the graph asks first. */
final class Browsing {
  private static final int USUAL_LIMIT = 20;
  private static final int MOST_LISTED = 1000;

  /** The kinds of an edge are those of so many of its newest events. */
  private static final int EVENTS_FOR_KINDS = 100;

  private record Weighed(Key vertex, double weight) {}

  private static final Comparator<Weighed> HEAVIEST_FIRST =
      Comparator.comparingDouble(Weighed::weight).reversed().thenComparing(Weighed::vertex);

  private final Varve store;

  Browsing(Varve store) {
    this.store = store;
  }

  Reply algorithms(Call call) {
    ObjectNode answer = Json.object();
    ArrayNode list = answer.putArray("algorithms");
    for (Catalog entry : Catalog.values()) {
      list.addObject()
          .put("algorithm", entry.toString())
          .put("description", entry.description())
          .putPOJO(
              "parameters",
              entry.parameters().stream().filter(name -> !name.equals("top-down")).toList());
    }
    return Reply.ok(answer);
  }

  Reply timeline(Call call) {
    int steps = call.arguments().integer("steps", 2, KeyPage.MAX_LIMIT).orElse(200);
    return Reads.read(
        store,
        call,
        (view, answer) -> {
          Timeline timeline = view.timeline(steps);
          return answer
              .put("from", timeline.start().toString())
              .put("stepSeconds", timeline.step().toMillis() / 1e3)
              .putPOJO("events", timeline.events())
              .putPOJO("kinds", view.kinds());
        });
  }

  Reply search(Call call) {
    return Reads.read(
        store,
        call,
        (view, answer) -> {
          ArrayNode list = answer.putArray("vertices");
          view.verticesStartingWith(call.arguments().find("prefix").orElse(""), limit(call))
              .forEach(key -> list.add(Json.key(key)));
          return answer;
        });
  }

  Reply heaviest(Call call) {
    Key vertex = call.arguments().key("key");
    Direction direction = call.arguments().choice("direction", Direction.OUT);
    int skipped = call.arguments().integer("after", 0, Reads.MAX_REACH).orElse(0);
    int wanted = skipped + limit(call);
    call.pass().need(KeyPage.BYTES_PER_ROW * wanted);
    return Reads.read(
        store,
        call,
        (view, answer) -> {
          Queue<Weighed> best = new PriorityQueue<>(HEAVIEST_FIRST.reversed());
          int[] total = {0};
          view.forEachNeighbor(
              vertex,
              direction,
              next -> {
                if (total[0]++ < wanted || next.weight() >= best.element().weight()) {
                  best.add(new Weighed(next.key(), next.weight()));
                  if (best.size() > wanted) {
                    best.remove();
                  }
                }
              });
          ArrayNode list = answer.put("total", total[0]).putArray("neighbors");
          best.stream()
              .sorted(HEAVIEST_FIRST)
              .skip(skipped)
              .forEach(other -> list.add(row(view, vertex, direction, other)));
          return total[0] > wanted ? answer.put("next", Integer.toString(wanted)) : answer;
        });
  }

  private static ObjectNode row(View view, Key vertex, Direction direction, Weighed other) {
    ObjectNode row = Json.vertex(other.vertex);
    if (!view.kinds().isEmpty()) {
      List<Event> newest =
          view.events(
              EventTable.query(
                  Optional.of(vertex),
                  direction == Direction.IN,
                  Optional.of(other.vertex),
                  EVENTS_FOR_KINDS));
      row.putPOJO(
          "kinds",
          newest.stream()
              .filter(event -> !event.removes())
              .flatMap(event -> event.kind().stream())
              .distinct()
              .sorted()
              .toList());
    }
    return view.weighted() ? row.put("weight", other.weight) : row;
  }

  private static int limit(Call call) {
    return call.arguments().integer("limit", 1, MOST_LISTED).orElse(USUAL_LIMIT);
  }
}
