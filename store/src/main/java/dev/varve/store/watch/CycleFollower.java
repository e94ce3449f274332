package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.Event;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.EventLists;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.core.Reading;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Uninterrupted;
import dev.varve.query.time.CycleSearch;
import dev.varve.query.time.Pending;
import dev.varve.query.time.RecentEvents;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.CyclePass;
import dev.varve.store.view.Version;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches from each new event for the cycles that it completes, among the events that arrived
 * before it. Those are in a ring, which reaches back a little further than a cycle may last. For an
 * event that is later than that, they are the store's, without those that are {@link Pending}.
 */
final class CycleFollower implements AutoCloseable {
  /** The ring serves events that are late by up to this part of a cycle's time. */
  private static final int LATENESS = 4;

  private final CycleQuery query;
  private final Reading reading;
  private final Watches store;
  private final Backlog backlog;
  private final Consumer<Cycle> listener;
  private final CycleSearch.Rule rule;
  private final CycleSearch search;

  /** The commits that were taken from the backlog and are not covered, up to {@link #version}. */
  private final Queue<DurableCommit> taken = new ArrayDeque<>();

  private long version;
  private RecentEvents ring;
  private Keys keys;

  /** The latest time that the ring has seen. */
  private long clock;

  CycleFollower(
      CycleQuery query, Reading reading, Watches store, Backlog backlog, Consumer<Cycle> listener) {
    this.query = query;
    this.reading = reading;
    this.store = store;
    this.backlog = backlog;
    this.listener = listener;
    rule = CyclePass.rule(query, store.shape());
    Version pinned = store.pin(reading);
    try {
      version = pinned.number();
      clock = Math.max(Times.FIRST, pinned.layers().state().clock());
      ring = load(pinned, new Pending(rule.directed()));
      keys = pinned.pinKeys();
    } finally {
      pinned.release();
    }
    search = new CycleSearch(rule, Supervision::poll, this::report);
  }

  long version() {
    return version;
  }

  /** Covers the commits up to a version at least, and returns the last. */
  long cover(long durable) {
    boolean whole = take(durable);
    while (whole
        && !taken.isEmpty()
        && taken.element().epoch() == keys.epoch()
        && !hasLate(taken.element())) {
      follow(null);
    }
    if (!whole || !taken.isEmpty()) {
      Version pinned = store.pin(reading);
      try {
        Uninterrupted.get(() -> backlog.await(pinned.number()));
        if (take(pinned.number()) && whole && translate(pinned)) {
          followIn(pinned);
        } else {
          searchAgain(pinned);
        }
      } finally {
        pinned.release();
      }
    }
    return version;
  }

  private boolean take(long last) {
    Optional<List<DurableCommit>> commits = backlog.take(version, last);
    commits.ifPresent(taken::addAll);
    version = last;
    return commits.isPresent();
  }

  /** Follows all that is taken, which a version has. */
  private void followIn(Version pinned) {
    Pending pending = new Pending(rule.directed());
    for (DurableCommit commit : taken) {
      NewEvents events = events(commit);
      for (int i = 0; i < events.count(); i++) {
        events.count(i, pending, 1);
      }
    }
    if (pinned.epoch() != keys.epoch()) {
      restart(pinned, pending);
    }
    Stored stored = new Stored(pending, pinned.timelines(), pending.hiddenFrom(pinned.timelines()));
    while (!taken.isEmpty()) {
      follow(stored);
    }
  }

  /** The store's events, and those of them that came before the one that is searched from. */
  private record Stored(Pending pending, EventLists all, EventLists earlier) {}

  /** A commit's removals count for all its cycles, so one that has any is linked as a whole. */
  private void follow(@Nullable Stored stored) {
    DurableCommit commit = taken.element();
    NewEvents events = events(commit);
    int atOnce = events.removeAny() ? events.count() : Math.min(events.count(), CyclePass.AT_ONCE);
    long[] numbers = new long[atOnce];
    for (int first = 0; first < events.count(); first += atOnce) {
      int count = Math.min(atOnce, events.count() - first);
      for (int i = 0; i < count; i++) {
        numbers[i] = add(events, first + i);
      }
      ring.link(commit.keys().ids());
      for (int i = 0; i < count; i++) {
        if (numbers[i] > 0) {
          ring.searchFrom(numbers[i], search);
        } else if (stored != null) {
          events.search(first + i, stored.pending, stored.all, stored.earlier, search);
        }
        if (stored != null) {
          events.count(first + i, stored.pending, -1);
        }
      }
      ring.dropBefore(Math.max(horizon(clock), events.filter().from()));
      Supervision.poll();
    }
    taken.remove();
  }

  /** Returns the event's number in the ring, or 0 if that cannot answer for it. */
  private long add(NewEvents events, int place) {
    if (!events.passes(place) || events.time(place) < horizon(clock)) {
      return 0;
    }
    long number = events.addTo(ring, place);
    clock = Math.max(clock, events.time(place));
    return isLate(events.time(place), clock, events.filter()) ? 0 : number;
  }

  private boolean hasLate(DurableCommit commit) {
    NewEvents events = events(commit);
    long latest = clock;
    for (int i = 0; i < events.count(); i++) {
      latest = Math.max(latest, events.time(i));
      if (isLate(events.time(i), latest, events.filter()) && events.passes(i)) {
        return true;
      }
    }
    return false;
  }

  private boolean isLate(long time, long latest, Filter filter) {
    return Math.max(time - rule.within(), Math.max(Times.FIRST, filter.from())) < horizon(latest);
  }

  /** Returns the time from which the ring has all events. */
  private long horizon(long latest) {
    return latest - rule.within() - rule.within() / LATENESS;
  }

  /** The ring keeps the events of removed vertices, and for a while those that have expired. */
  private void report(EventList found) {
    DurableCommit commit = taken.element();
    KeyView known = keys.at(commit.keys());
    if (found.time(0) >= store.shape().windowStart(commit.state().clock())
        && IntStream.range(0, found.size()).map(found::neighbor).noneMatch(known::isRetired)) {
      tell(CyclePass.named(found, commit.version(), known, commit.state()));
    }
  }

  private void tell(Cycle cycle) {
    if (query.through().isEmpty()
        || cycle.events().stream().map(Event::source).anyMatch(query.through().get()::equals)) {
      listener.accept(cycle);
    }
  }

  /** Gives what is taken the ids of a version, unless the keys of some commit are gone. */
  private boolean translate(Version pinned) {
    if (taken.stream()
        .anyMatch(commit -> commit.epoch() != keys.epoch() && commit.epoch() != pinned.epoch())) {
      return false;
    }
    for (int left = taken.size(); left > 0; left--) {
      DurableCommit commit = taken.remove();
      taken.add(
          commit.epoch() == pinned.epoch()
              ? commit
              : new DurableCommit(
                  commit.version(),
                  pinned.epoch(),
                  pinned.keys().mark(),
                  commit.state(),
                  events(commit).translated(keys.at(commit.keys()), pinned.keys())));
    }
    return true;
  }

  /**
   * Makes up for commits that were not kept. No cycle that they complete ends before their earliest
   * event.
   */
  private void searchAgain(Version pinned) {
    backlog.lose(taken);
    taken.clear();
    long earliest = backlog.earliestLost(version);
    if (earliest <= clock) {
      store.warn(
          "a watch for cycles fell behind, and may repeat some that end from "
              + Times.instant(earliest)
              + " on");
    }
    new CyclePass(pinned, query, this::tell).visitEndingFrom(Math.min(earliest, Times.END));
    clock = Math.max(clock, pinned.layers().state().clock());
    restart(pinned, new Pending(rule.directed()));
  }

  private void restart(Version pinned, Pending pending) {
    RecentEvents loaded = load(pinned, pending);
    close();
    ring = loaded;
    keys = pinned.pinKeys();
  }

  private RecentEvents load(Version pinned, Pending pending) {
    Selection all = pinned.layers().events();
    try (Resources onFailure = new Resources();
        EventScan scan = all.scan(horizon(clock), Long.MAX_VALUE)) {
      RecentEvents loaded =
          onFailure.add(
              new RecentEvents(rule.directed(), pinned.analytics()::pages), RecentEvents::close);
      Pending.Pass pass = pending.pass();
      for (EventCursor event = scan.cursor(); event.next(); ) {
        if (event.removes()
            || !pass.skips(
                event.source(), event.target(), event.time(), event.weight(), event.kind())) {
          loaded.add(
              event.source() | (event.removes() ? Records.REMOVED : 0),
              event.target(),
              event.time(),
              event.weight(),
              event.kind());
        }
      }
      loaded.link(all.vertices().ids());
      onFailure.keep();
      return loaded;
    }
  }

  private NewEvents events(DurableCommit commit) {
    return new NewEvents(requireNonNull(commit.edges()), store.filter(reading, commit.state()));
  }

  @Override
  public void close() {
    try (Keys _ = keys) {
      ring.close();
    }
  }
}
