package dev.varve.query.time;

import dev.varve.chunkstore.events.EventList;
import dev.varve.core.Direction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * One side of a {@link CycleSearch}: the events that lead on from the anchor's target, or back from
 * its source. It grows by one event at a time. Vertices are the search's slots.
 */
final class Reach {

  private final CycleSearch search;
  private final Direction direction;
  private final boolean forward;

  /** Each vertex's earliest arrival, or latest departure. */
  long[] phases = new long[0];

  /** Where each vertex's events are in the search's list. The end is -1 until they are read. */
  int[] starts = new int[0];

  int[] ends = new int[0];

  /** The vertices with a better phase than their events were followed from. */
  IntArrayList frontier = new IntArrayList();

  private IntArrayList spare = new IntArrayList();

  /** For each vertex, the depth at which it last joined the frontier. */
  private int[] joined = new int[0];

  int depth;

  /** About how many events the next step has to read. */
  long cost;

  Reach(CycleSearch search, Direction direction) {
    this.search = search;
    this.direction = direction;
    forward = direction == Direction.OUT;
  }

  void addSlot(int slot) {
    if (slot == phases.length) {
      phases = LongArrays.grow(phases, slot + 1);
      starts = Arrays.copyOf(starts, phases.length);
      ends = Arrays.copyOf(ends, phases.length);
      joined = Arrays.copyOf(joined, phases.length);
    }
    phases[slot] = Turn.NONE;
    ends[slot] = -1;
    joined[slot] = 0;
  }

  void begin(int slot) {
    phases[slot] = forward ? 0 : Turn.END;
    frontier.clear();
    frontier.add(slot);
    depth = 0;
    cost = cost(slot);
  }

  long cost(int slot) {
    return ends[slot] >= 0 ? 0 : search.count(direction, slot);
  }

  /**
   * Follows the events of the frontier. If that is the {@code last} step, only the vertices that
   * are known matter.
   */
  void step(boolean last) {
    IntArrayList current = frontier;
    frontier = spare;
    spare = current;
    frontier.clear();
    depth++;
    for (int i = 0; i < current.size(); i++) {
      if (current.getInt(i) != search.hub) {
        follow(current.getInt(i), last);
      }
    }
    cost = 0;
    for (int i = 0; !last && i < frontier.size(); i++) {
      cost += frontier.getInt(i) == search.hub ? 0 : cost(frontier.getInt(i));
    }
  }

  private void follow(int slot, boolean last) {
    EventList events = search.events;
    if (ends[slot] < 0) {
      starts[slot] = events.size();
      search.read(direction, slot);
      ends[slot] = events.size();
    }
    long own = phases[slot];
    for (int at = starts[slot], end = ends[slot]; at < end; at++) {
      long phase =
          forward
              ? search.turn.after(own, events.time(at))
              : search.turn.before(own, events.time(at));
      int next = phase == Turn.NONE ? -1 : search.slot(events.neighbor(at), !last);
      if (next >= 0
          && (phases[next] == Turn.NONE
              || (forward ? phase < phases[next] : phase > phases[next]))) {
        phases[next] = phase;
        search.reached(next);
        if (next > CycleSearch.END && joined[next] != depth) {
          joined[next] = depth;
          frontier.add(next);
        }
      }
    }
  }
}
