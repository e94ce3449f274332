package dev.varve.query.time;

import dev.varve.chunkstore.events.EventList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Lists the cycles among the events that a {@link CycleSearch} has read, depth first. It goes only
 * where the end can still be reached in time.
 */
final class CycleWalk {
  /** An event between two slots, and its place in the search's list. */
  private record Arc(int from, int to, long time, int place) {}

  private final CycleSearch search;
  private final Turn turn;
  private final Consumer<EventList> found;
  private final List<Arc> path = new ArrayList<>();
  private final BitSet onPath = new BitSet();
  private final EventList cycle = new EventList();
  private Map<Integer, List<Arc>> arcsFrom = Map.of();

  /**
   * For each slot, the last phase at which it can be left for the end, and the fewest events to
   * there.
   */
  private long[] departures = {};

  private int[] distances = {};

  private double anchorWeight;
  private int anchorKind;
  private boolean turned;

  CycleWalk(CycleSearch search, Consumer<EventList> found) {
    this.search = search;
    this.found = found;
    turn = search.turn;
  }

  /**
   * If the anchor is {@code turned} around, a cycle that is one in both directions was listed
   * already.
   */
  void list(double weight, int kind, boolean turned) {
    anchorWeight = weight;
    anchorKind = kind;
    this.turned = turned;
    List<Arc> arcs = arcs();
    measure(arcs);
    arcsFrom =
        arcs.stream()
            .filter(arc -> distances[arc.to] < search.rule.hops())
            .collect(Collectors.groupingBy(Arc::from));
    walk(CycleSearch.START, 0, turn.anchor, turn.anchor);
  }

  /** Returns each event once, although both sides may have read it. */
  private List<Arc> arcs() {
    List<Arc> arcs = new ArrayList<>();
    for (Reach side : List.of(search.forward, search.backward)) {
      boolean forward = side == search.forward;
      for (int slot = 0; slot < search.slots(); slot++) {
        for (int at = side.starts[slot]; at < side.ends[slot]; at++) {
          int other = search.slot(search.events.neighbor(at), false);
          Arc arc =
              new Arc(forward ? slot : other, forward ? other : slot, search.events.time(at), at);
          if (other >= 0
              && (forward || search.forward.ends[other] < 0)
              && arc.from != CycleSearch.END
              && arc.to != CycleSearch.START) {
            arcs.add(arc);
          }
        }
      }
    }
    return arcs;
  }

  private void measure(List<Arc> arcs) {
    departures = new long[search.slots()];
    distances = new int[search.slots()];
    Arrays.fill(departures, Turn.NONE);
    Arrays.fill(distances, search.rule.hops());
    departures[CycleSearch.END] = Turn.END;
    distances[CycleSearch.END] = 0;
    boolean changed = true;
    for (int round = 1; changed && round < search.rule.hops(); round++) {
      changed = false;
      search.spend(arcs.size());
      for (Arc arc : arcs.reversed()) {
        long phase = turn.before(departures[arc.to], arc.time);
        if (phase != Turn.NONE
            && (phase > departures[arc.from] || distances[arc.to] + 1 < distances[arc.from])) {
          departures[arc.from] = Math.max(departures[arc.from], phase);
          distances[arc.from] = Math.min(distances[arc.from], distances[arc.to] + 1);
          changed = true;
        }
      }
    }
  }

  private void walk(int slot, long phase, long earliest, long latest) {
    List<Arc> arcs = arcsFrom.getOrDefault(slot, List.of());
    search.spend(1 + arcs.size());
    for (Arc arc : arcs) {
      long next = turn.after(phase, arc.time);
      if (next != Turn.NONE
          && turn.rises(next, departures[arc.to])
          && path.size() + 2 + distances[arc.to] <= search.rule.hops()
          && Math.max(latest, arc.time) - Math.min(earliest, arc.time) <= search.rule.within()
          && !onPath.get(arc.to)) {
        path.add(arc);
        if (arc.to == CycleSearch.END) {
          report();
        } else {
          onPath.set(arc.to);
          walk(arc.to, next, Math.min(earliest, arc.time), Math.max(latest, arc.time));
          onPath.clear(arc.to);
        }
        path.removeLast();
      }
    }
  }

  private void report() {
    int length = path.size() + 1;
    int first = 0;
    int backwardBreaks = 0;
    for (int i = length - 1; i >= 0; i--) {
      first = time(i) < time(i + length - 1) ? i : first;
      backwardBreaks += turn.rises(time(i + 1), time(i)) ? 0 : 1;
    }
    if (turned && backwardBreaks <= 1) {
      return;
    }
    cycle.clear();
    for (int i = first; i < first + length; i++) {
      if (i % length == path.size()) {
        cycle.add(search.id(CycleSearch.START), turn.anchor, anchorWeight, anchorKind);
      } else {
        Arc arc = path.get(i % length);
        cycle.add(
            search.id(arc.to),
            arc.time,
            search.events.weight(arc.place),
            search.events.kind(arc.place));
      }
    }
    found.accept(cycle);
  }

  /** Returns the time of an event of the cycle, in which the anchor follows the path. */
  private long time(int place) {
    int at = place % (path.size() + 1);
    return at == path.size() ? turn.anchor : path.get(at).time;
  }
}
