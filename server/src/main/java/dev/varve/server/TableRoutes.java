package dev.varve.server;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.EventQuery;
import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.write.Heading;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Body;
import dev.varve.server.http.Call;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.DiffTable;
import dev.varve.server.tables.EventTable;
import dev.varve.server.tables.Readings;
import dev.varve.server.tables.Table;
import dev.varve.server.tables.ViewGraph;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** Streams the tables of edges, events and changes. */
final class TableRoutes {
  private final Varve store;

  TableRoutes(Varve store) {
    this.store = store;
  }

  Reply export(Call call) {
    return send(call, ViewGraph::new);
  }

  Reply neighbors(Call call) {
    Arguments given = call.arguments();
    if (given.has("limit") || given.has("after")) {
      throw new Refusal(400, "a table has all the neighbours; leave out the page");
    }
    Direction direction = given.choice("direction", Direction.OUT);
    return send(
        call,
        view -> {
          view.degree(given.key("key"), direction); // It refuses an unknown key.
          List<Heading> columns =
              List.of(
                  new Heading("vertex", Table.keyType(view)),
                  new Heading("weight", Heading.Type.NUMBER));
          return new Table.Of(
              columns.subList(0, view.weighted() ? 2 : 1),
              out ->
                  view.forEachNeighbor(
                      given.key("key"),
                      direction,
                      next -> {
                        out.key(next.key());
                        if (view.weighted()) {
                          out.number(next.weight());
                        }
                        out.endRow();
                      }));
        });
  }

  Reply events(Call call) {
    Arguments given = call.arguments();
    EventQuery query =
        EventTable.query(
            given.find("key").map(Key::of),
            given.choice("direction", Direction.OUT) == Direction.IN,
            given.find("target").map(Key::of),
            given.number("last", 1, Long.MAX_VALUE).orElse(Long.MAX_VALUE));
    return send(
        call,
        view -> {
          if (query.source().isPresent() || query.target().isPresent()) {
            // An unknown key is refused here, while the answer's status is still open.
            view.forEachEvent(query.last(0), _ -> {});
          }
          return EventTable.of(view, query);
        });
  }

  Reply newestEvents(Call call) {
    Arguments given = call.arguments();
    long last =
        given
            .number("last", 1, Long.MAX_VALUE)
            .orElseThrow(() -> new Refusal(400, "last must be given"));
    boolean in = given.choice("direction", Direction.OUT) == Direction.IN;
    Readings typed = ViewSpec.readings(given);
    List<EventQuery> queries;
    try (InputStream body = call.body();
        EdgeReader rows =
            EdgeReader.of(
                body,
                "the request",
                BodyFormat.typed(
                    call,
                    EventTable.moments(
                        typed.zone(),
                        given.find("time-unit").orElse(null),
                        given.find("time-format").orElse(null))))) {
      queries =
          EventTable.queries(
              rows, in, last, count -> call.pass().need(KeyPage.BYTES_PER_ROW * count));
    } catch (IOException e) {
      throw Body.unreadable(e);
    }
    View view = new ViewSpec(given.find("at"), typed.reading(typed.zone())).open(store);
    return TableReply.send(
        given, view.version(), () -> EventTable.ofEach(view, queries), view::close);
  }

  /** With a limit they are found first, so that a header can say whether there are more. */
  Reply cycles(Call call) {
    CycleQuery query = CycleSpec.of(call.arguments()).query();
    Optional<Integer> limit = call.arguments().integer("limit", 1, KeyPage.MAX_LIMIT);
    AtomicBoolean all = new AtomicBoolean(true);
    Reply reply =
        send(
            call,
            view -> {
              query.through().ifPresent(key -> view.events(EventQuery.all().from(key).last(0)));
              if (limit.isEmpty()) {
                return EventTable.ofCycles(view, each -> view.forEachCycle(query, each));
              }
              List<Cycle> found = new ArrayList<>();
              all.set(
                  view.forEachCycle(
                      query,
                      limit.get(),
                      cycle -> {
                        found.add(cycle);
                        call.pass()
                            .need(KeyPage.BYTES_PER_ROW * found.size() * cycle.events().size());
                      }));
              return EventTable.ofCycles(view, found::forEach);
            });
    return all.get() ? reply : reply.with("Varve-Cut-Short", "limit");
  }

  Reply diff(Call call) {
    Arguments given = call.arguments();
    Reading reading = ViewSpec.of(given).reading();
    boolean forIngest = !given.flag("not-for-ingest").orElse(false);
    try (Snapshot older = store.openSnapshot(given.text("old"));
        Snapshot newer = store.openSnapshot(given.text("new"))) {
      DiffTable changes =
          new DiffTable(older, newer, reading, store.combine(), forIngest, "not-for-ingest");
      return TableReply.send(given, newer.version(), () -> changes, changes::close)
          .with("ETag", older.version() + "-" + newer.version());
    }
  }

  private Reply send(Call call, Function<View, Table> table) {
    View view = ViewSpec.of(call.arguments()).open(store);
    return TableReply.send(call.arguments(), view.version(), () -> table.apply(view), view::close);
  }
}
