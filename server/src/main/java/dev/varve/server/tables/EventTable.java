package dev.varve.server.tables;

import dev.varve.Cycle;
import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The tables of events. */
@SuppressWarnings("exports")
public final class EventTable {
  private static final int ROWS_AT_ONCE = 1 << 14;

  private EventTable() {}

  /** Returns the table of a query, in the order in which the events apply. */
  public static Table of(View view, EventQuery query) {
    EventCells cells = EventCells.of(view);
    return new Table.Of(
        cells.columns(), out -> view.forEachEvent(query, event -> cells.write(event, out)));
  }

  /** Returns that of many queries, whose numbers are in a first column. */
  public static Table ofEach(View view, List<EventQuery> queries) {
    EventCells cells = EventCells.of(view);
    return new Table.Of(
        cells.columns("row"),
        out -> view.forEachEvent(queries, (event, place) -> cells.write(place + 1, event, out)));
  }

  /** Returns that of a path. */
  public static Table of(View view, List<Event> path) {
    EventCells cells = EventCells.of(view);
    return new Table.Of(cells.columns(), out -> path.forEach(event -> cells.write(event, out)));
  }

  /** Returns that of the cycles which a search shows to a visitor. */
  public static Table ofCycles(View view, Consumer<Consumer<Cycle>> search) {
    EventCells cells = EventCells.of(view);
    long[] number = {0};
    return new Table.Of(
        cells.columns("cycle"),
        out ->
            search.accept(
                cycle -> {
                  number[0]++;
                  cycle.events().forEach(event -> cells.write(number[0], event, out));
                }));
  }

  /**
   * Returns the query for the newest events of a vertex, or of all.
   *
   * @param in whether they go to the vertex, and come from the other
   */
  public static EventQuery query(Optional<Key> vertex, boolean in, Optional<Key> other, long last) {
    return new EventQuery(in ? other : vertex, in ? vertex : other, Optional.empty(), last);
  }

  /** Returns how to read a table with the columns vertex and time: as loops that have times. */
  public static ReadOptions moments(ZoneId zone, @Nullable String unit, @Nullable String pattern) {
    return new ReadOptions()
        .columns("vertex,vertex")
        .weighted(false)
        .store(Combine.LAST, TimeWindow.all(Duration.ofDays(1)))
        .times(TimeOptions.NONE.with("time", unit, pattern, zone.getId()))
        .takesAnyTime();
  }

  /**
   * Reads such a table, as the queries for each vertex's newest events before its time.
   *
   * @param onRead is told how many there are so far
   */
  public static List<EventQuery> queries(
      EdgeReader moments, boolean in, long last, IntConsumer onRead) {
    List<EventQuery> queries = new ArrayList<>();
    Batch batch = new Batch();
    for (boolean more = true; more; onRead.accept(queries.size())) {
      more = moments.read(batch.clear(), ROWS_AT_ONCE);
      Updates rows = Updates.of(batch);
      for (int i = 0; i < rows.size(); i++) {
        if (!rows.isEdge(i) || rows.events().time(i) == Times.NONE) {
          throw new BadInputException("row " + (queries.size() + 1) + " has no time");
        }
        queries.add(
            query(Optional.of(rows.key(2 * i)), in, Optional.empty(), last)
                .before(Times.instant(rows.events().time(i))));
      }
    }
    return queries;
  }

  /** Returns the number of events of each kind, given {@link View#eventCounts}. */
  public static SortedMap<String, Long> byKind(SortedMap<String, Long> counts) {
    return counts.tailMap("\0"); // All but the empty text, which stands for no kind.
  }

  /** Returns the number of all events, given the same. */
  public static long total(SortedMap<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
