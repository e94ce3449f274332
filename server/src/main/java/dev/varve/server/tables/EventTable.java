package dev.varve.server.tables;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.formats.write.Column;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.TableWriter;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/** The table of events, in the order in which they apply. Ingest reads it back. */
@SuppressWarnings("exports")
public final class EventTable implements Table {
  private final View view;
  private final EventQuery query;
  private final boolean hasKinds;
  private final boolean weighted;

  public EventTable(View view, EventQuery query) {
    if (view.window().isEmpty()) {
      throw new BadInputException(
          "the store keeps no time, so it has no events; export lists its edges");
    }
    this.view = view;
    this.query = query;
    hasKinds = !view.kinds().isEmpty();
    weighted = view.weighted();
  }

  /**
   * Returns the query for the newest events of a vertex, or of all.
   *
   * @param in whether they go to the vertex, and come from the other
   */
  public static EventQuery query(Optional<Key> vertex, boolean in, Optional<Key> other, long last) {
    return in ? new EventQuery(other, vertex, last) : new EventQuery(vertex, other, last);
  }

  /** Returns the number of events of each kind, given {@link View#eventCounts}. */
  public static SortedMap<String, Long> byKind(SortedMap<String, Long> counts) {
    return counts.tailMap("\0"); // All but the empty text, which stands for no kind.
  }

  /** Returns the number of all events, given the same. */
  public static long total(SortedMap<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public List<Column> columns() {
    List<Column> columns = new EdgeTable(true, false, true).columns(Table.keyType(view));
    columns.add(1, new Column("time", Column.Type.TEXT));
    if (hasKinds) {
      columns.add(new Column("kind", Column.Type.TEXT, true));
    }
    if (weighted) {
      columns.add(new Column("weight", Column.Type.NUMBER, true));
    }
    return columns;
  }

  @Override
  public void writeRows(TableWriter out) {
    view.forEachEvent(query, event -> write(event, out));
  }

  private void write(Event event, TableWriter out) {
    out.word(EdgeTable.sign(event.removes()));
    out.word(event.time().toString());
    out.key(event.source());
    out.key(event.target());
    if (hasKinds) {
      event.kind().ifPresentOrElse(out::text, out::empty);
    }
    if (weighted && event.removes()) {
      out.empty();
    } else if (weighted) {
      out.number(event.weight());
    }
    out.endRow();
  }
}
