package dev.varve.server;

import dev.varve.EventQuery;
import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.DiffTable;
import dev.varve.server.tables.EventTable;
import dev.varve.server.tables.Table;
import dev.varve.server.tables.ViewGraph;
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
          return new EventTable(view, query);
        });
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
