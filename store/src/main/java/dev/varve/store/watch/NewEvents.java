package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.events.EventLists;
import dev.varve.chunkstore.events.Filter;
import dev.varve.keys.KeyView;
import dev.varve.log.CommitEdges;
import dev.varve.platform.memory.Records;
import dev.varve.query.time.CycleSearch;
import dev.varve.query.time.Pending;
import dev.varve.query.time.RecentEvents;
import java.util.stream.IntStream;

/**
 * The events of one commit, of which a filter passes some, on their way into a search for cycles.
 */
final class NewEvents {
  private final CommitEdges edges;
  private final CommitEdges.Events columns;
  private final Filter filter;

  NewEvents(CommitEdges edges, Filter filter) {
    this.edges = edges;
    this.filter = filter;
    columns = requireNonNull(edges.events());
  }

  int count() {
    return edges.count();
  }

  Filter filter() {
    return filter;
  }

  long time(int i) {
    return columns.times()[i];
  }

  boolean passes(int i) {
    return time(i) >= filter.from()
        && filter.passes(edges.removes(i), columns.kind(i), edges.weight(i));
  }

  boolean removeAny() {
    return IntStream.range(0, count()).anyMatch(edges::removes);
  }

  long addTo(RecentEvents ring, int i) {
    return ring.add(edges.ids()[2 * i], edges.target(i), time(i), edges.weight(i), columns.kind(i));
  }

  /** Makes an event pending, or with -1 ends that. */
  void count(int i, Pending pending, int change) {
    if (passes(i) && !edges.removes(i)) {
      pending.count(
          edges.source(i), edges.target(i), time(i), edges.weight(i), columns.kind(i), change);
    }
  }

  /** Searches from a pending event among the earlier ones, unless the store no longer shows it. */
  void search(int i, Pending pending, EventLists all, EventLists earlier, CycleSearch search) {
    if (passes(i)
        && !edges.removes(i)
        && pending.isIn(
            all, edges.source(i), edges.target(i), time(i), edges.weight(i), columns.kind(i))) {
      search.from(
          earlier, edges.source(i), edges.target(i), time(i), edges.weight(i), columns.kind(i));
    }
  }

  /**
   * Returns the events in the ids of other keys. One whose vertex is gone becomes a loop, which is
   * in no cycle.
   */
  CommitEdges translated(KeyView from, KeyView to) {
    int[] ids = new int[2 * count()];
    for (int i = 0; i < count(); i++) {
      int source = from.isRetired(edges.source(i)) ? -1 : to.id(from.key(edges.source(i)));
      int target = from.isRetired(edges.target(i)) ? -1 : to.id(from.key(edges.target(i)));
      if (source >= 0 && target >= 0) {
        ids[2 * i] = source | (edges.removes(i) ? Records.REMOVED : 0);
        ids[2 * i + 1] = target;
      }
    }
    return new CommitEdges(count(), ids, edges.weights(), columns);
  }
}
