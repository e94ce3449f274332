package dev.varve.query.point;

import dev.varve.chunkstore.events.EventLists;
import dev.varve.chunkstore.events.Filter;
import java.util.List;
import java.util.function.Supplier;

/**
 * The events behind a graph.
 *
 * @param lists gives them by id, or refuses a store that keeps no time
 * @param kinds the names of the kinds from 1 on
 */
@SuppressWarnings("exports")
public record StoredEvents(Supplier<EventLists> lists, List<String> kinds) {
  public static final StoredEvents NONE =
      new StoredEvents(
          () -> {
            throw Filter.noTime("events");
          },
          List.of());
}
