package dev.varve.store.view;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.Event;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.EventLists;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Removals;
import dev.varve.chunkstore.events.Selection;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyView;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.time.CycleSearch;
import dev.varve.query.time.Pending;
import dev.varve.query.time.RecentEvents;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Finds the cycles of a version. Its events pass through a ring in their order, and each is
 * searched from as the last of a cycle.
 */
public final class CyclePass {
  /** So many events are linked at a time, and then searched from. */
  public static final int AT_ONCE = 1 << 10;

  private final Version version;
  private final CycleQuery query;
  private final Selection selection;
  private final CycleSearch.Rule rule;
  private final CycleSearch search;

  /** Refuses a store that keeps no time. */
  public CyclePass(Version version, CycleQuery query, Consumer<Cycle> visitor) {
    this.version = version;
    this.query = query;
    selection = version.layers.events();
    rule = rule(query, version.shape());
    search =
        new CycleSearch(
            rule,
            CyclePass::requireWanted,
            found ->
                visitor.accept(named(found, version.number, version.keys, version.layers.state())));
  }

  public static CycleSearch.Rule rule(CycleQuery query, Shape shape) {
    long any = Times.END - Times.FIRST;
    return new CycleSearch.Rule(
        query.hops(),
        Math.min(any, query.within().map(TimeUnit.MICROSECONDS::convert).orElse(any)),
        query.ties(),
        shape.directed());
  }

  /** Returns a cycle that a search has found, by key. */
  public static Cycle named(EventList found, long version, KeyView keys, EventState state) {
    List<Event> events = new ArrayList<>();
    Key source = keys.key(found.neighbor(found.size() - 1));
    for (int i = 0; i < found.size(); i++) {
      Key target = keys.key(found.neighbor(i));
      events.add(
          new Event(
              false,
              Times.instant(found.time(i)),
              source,
              target,
              state.kind(found.kind(i)),
              found.weight(i)));
      source = target;
    }
    return new Cycle(version, List.copyOf(events));
  }

  void visitAll() {
    query
        .through()
        .ifPresentOrElse(
            key -> visitThrough(version.named(key)), () -> visitEndingFrom(Times.FIRST));
  }

  /** Visits those whose last event is at a time or later, whichever vertices they have. */
  public void visitEndingFrom(long start) {

    try (EventScan scan = selection.scan(start - rule.within(), Long.MAX_VALUE);
        RecentEvents ring = new RecentEvents(rule.directed(), version.analytics()::pages)) {
      Feed feed = new Feed(ring, start);
      Removals.in(scan).forEachLive(scan.cursor(), feed);
      feed.searchAdded();
    }
  }

  /**
   * A cycle has one event from a vertex. In an undirected store it has two, and is found from the
   * later.
   */
  private void visitThrough(int id) {
    EventList own = new EventList();
    version.timelines().read(Direction.OUT, id, Long.MIN_VALUE, Long.MAX_VALUE, own);
    Pending later = new Pending(false);
    EventLists others =
        rule.directed() ? version.timelines() : later.hiddenFrom(version.timelines());
    for (int i = 0; !rule.directed() && i < own.size(); i++) {
      later.count(id, own.neighbor(i), own.time(i), own.weight(i), own.kind(i), 1);
    }
    for (int i = 0; i < own.size(); i++) {
      search.from(others, id, own.neighbor(i), own.time(i), own.weight(i), own.kind(i));
      if (!rule.directed()) {
        later.count(id, own.neighbor(i), own.time(i), own.weight(i), own.kind(i), -1);
      }
    }
  }

  private static void requireWanted() {
    Supervision.poll();
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the search was cancelled");
    }
  }

  /** Puts events into the ring, and searches from those that are not before a start. */
  private final class Feed implements Consumer<EventCursor> {
    private final RecentEvents ring;
    private final long start;
    private long searched;
    private long latest = Times.FIRST;

    Feed(RecentEvents ring, long start) {
      this.ring = ring;
      this.start = start;
      searched = ring.next();
    }

    @Override
    public void accept(EventCursor event) {
      latest = event.time();
      long number = ring.add(event.source(), event.target(), latest, event.weight(), event.kind());
      searched = latest < start ? number + 1 : searched;
      if (number % AT_ONCE == 0) {
        searchAdded();
      }
    }

    void searchAdded() {
      requireWanted();
      ring.link(selection.vertices().ids());
      for (; searched < ring.next(); searched++) {
        ring.searchFrom(searched, search);
      }
      ring.dropBefore(latest - rule.within());
    }
  }
}
