package dev.varve.query.time;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.EventLists;
import dev.varve.core.Direction;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cycles in time that have one event, the anchor. It searches from both ends of that,
 * always on the side with fewer events, until the two could have met. Mostly they have not, and
 * that is all. Otherwise {@link CycleWalk} lists the paths among the events that were read.
 *
 * <p>A hub that both sides reach is never read: they go on around it, and meet there (Qiu and
 * others, VLDB 2018).
 */
@SuppressWarnings("exports")
public final class CycleSearch {
  /** The slots of the anchor's target, where the rest of a cycle starts, and of its source. */
  static final int START = 0;

  static final int END = 1;

  /** So many events are worth counting, to choose the cheaper side. */
  private static final int COUNTED = 1 << 12;

  private static final int HUB_EVENTS = 1 << 10;
  private static final int WORK_PER_CHECK = 1 << 16;

  /**
   * What a cycle is.
   *
   * @param hops its most events
   * @param within the most microseconds from its first event to its last
   */
  public record Rule(int hops, long within, boolean ties, boolean directed) {}

  final Rule rule;
  final Turn turn;
  final EventList events = new EventList();
  final Reach forward = new Reach(this, Direction.OUT);
  final Reach backward = new Reach(this, Direction.IN);
  private @Nullable EventLists lists;

  /** The slot of the hub that is not read, or -1. */
  int hub;

  private final CycleWalk walk;
  private final Runnable check;
  private final Int2IntOpenHashMap slots = new Int2IntOpenHashMap(1 << 10, Hash.FAST_LOAD_FACTOR);
  private final IntArrayList ids = new IntArrayList();
  private boolean met;
  private long work;

  /**
   * Gets ready for any number of anchors, on one thread.
   *
   * @param check is called now and then, and may end the search by throwing
   * @param found is shown each cycle's events in their order, each with its target. The first
   *     starts at the last one's
   */
  public CycleSearch(Rule rule, Runnable check, Consumer<EventList> found) {
    this.rule = rule;
    this.check = check;
    turn = new Turn(rule.ties);
    walk = new CycleWalk(this, found);
    slots.defaultReturnValue(-1);
  }

  /** Finds the cycles that an event makes with those of some lists, which do not have it. */
  public void from(EventLists others, int source, int target, long time, double weight, int kind) {
    lists = others;
    turn.anchor = time;
    if (meets(source, target)) {
      walk.list(weight, kind, false);
    }
    if (!rule.directed && meets(target, source)) {
      walk.list(weight, kind, true);
    }
  }

  private boolean meets(int source, int target) {
    for (int i = 0; i < ids.size(); i++) {
      slots.remove(ids.getInt(i));
    }
    ids.clear();
    events.clear();
    met = false;
    hub = -1;
    if (source == target) {
      return false;
    }
    slot(target, true);
    slot(source, true);
    forward.begin(START);
    backward.begin(END);
    for (int left = rule.hops - 1;
        left > 0 && !forward.frontier.isEmpty() && !backward.frontier.isEmpty();
        left--) {
      if (Math.min(forward.cost, backward.cost) >= HUB_EVENTS && findHub()) {
        goAround(forward, left);
        goAround(backward, left);
        break;
      }
      (forward.cost <= backward.cost ? forward : backward).step(left == 1);
    }
    return met;
  }

  private boolean findHub() {
    long most = HUB_EVENTS / 2;
    IntSet behind = new IntOpenHashSet(backward.frontier);
    for (int slot : forward.frontier) {
      long saved = behind.contains(slot) ? Math.min(forward.cost(slot), backward.cost(slot)) : 0;
      if (saved > most) {
        most = saved;
        hub = slot;
      }
    }
    return hub >= 0;
  }

  private static void goAround(Reach side, int steps) {
    for (int left = steps; left > 0 && !side.frontier.isEmpty(); left--) {
      side.step(false);
    }
  }

  void read(Direction direction, int slot) {
    int before = events.size();
    requireNonNull(lists)
        .read(
            direction, id(slot), turn.anchor - rule.within, turn.anchor + rule.within + 1, events);
    spend(1 + events.size() - before);
  }

  long count(Direction direction, int slot) {
    return requireNonNull(lists).count(direction, id(slot), COUNTED);
  }

  void spend(int steps) {
    work += steps;
    if (work >= WORK_PER_CHECK) {
      work = 0;
      check.run();
    }
  }

  /** Notes that one side has a better phase for a vertex. */
  void reached(int slot) {
    met |=
        forward.phases[slot] != Turn.NONE
            && backward.phases[slot] != Turn.NONE
            && turn.rises(forward.phases[slot], backward.phases[slot]);
  }

  /** Returns the slot of a vertex, or -1 if it has none and is to get none. */
  int slot(int id, boolean add) {
    int slot = slots.get(id);
    if (slot < 0 && add) {
      slot = ids.size();
      ids.add(id);
      slots.put(id, slot);
      forward.addSlot(slot);
      backward.addSlot(slot);
    }
    return slot;
  }

  int id(int slot) {
    return ids.getInt(slot);
  }

  int slots() {
    return ids.size();
  }
}
