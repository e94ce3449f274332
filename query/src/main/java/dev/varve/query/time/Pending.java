package dev.varve.query.time;

import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.EventLists;
import dev.varve.core.Direction;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.stream.IntStream;

/**
 * Events that a store has, but whose turn in a search is yet to come. Equal events are counted, and
 * told apart from others by a hash of 64 bits.
 */
@SuppressWarnings("exports")
public final class Pending {
  private static final int COUNTED = 1 << 10;

  private final boolean directed;
  private final Long2IntOpenHashMap counts = new Long2IntOpenHashMap();

  public Pending(boolean directed) {
    this.directed = directed;
  }

  /** Adds an event, or with -1 takes it away. */
  public void count(int source, int target, long time, double weight, int kind, int change) {
    counts.addTo(hash(source, target, time, weight, kind), change);
  }

  /**
   * Tells whether the first of the pending events that equal this one is among some lists. Removals
   * hide the first ones.
   */
  public boolean isIn(
      EventLists lists, int source, int target, long time, double weight, int kind) {
    boolean out =
        lists.count(Direction.OUT, source, COUNTED) <= lists.count(Direction.IN, target, COUNTED);
    EventList found = new EventList();
    lists.read(out ? Direction.OUT : Direction.IN, out ? source : target, time, time + 1, found);
    long equal =
        IntStream.range(0, found.size())
            .filter(
                i ->
                    found.neighbor(i) == (out ? target : source)
                        && found.kind(i) == kind
                        && Double.compare(found.weight(i), weight) == 0)
            .count();
    return equal >= counts.get(hash(source, target, time, weight, kind));
  }

  /** Returns a test for one pass over events, which holds for as many of each as are pending. */
  public Pass pass() {
    return new Pass();
  }

  /** Returns some lists without these events. */
  public EventLists hiddenFrom(EventLists lists) {
    EventList all = new EventList();
    return new EventLists() {
      @Override
      public void read(Direction direction, int id, long from, long to, EventList into) {
        all.clear();
        lists.read(direction, id, from, to, all);
        Pass pass = pass();
        for (int i = 0; i < all.size(); i++) {
          int source = direction == Direction.OUT ? id : all.neighbor(i);
          if (!pass.skips(
              source, source ^ id ^ all.neighbor(i), all.time(i), all.weight(i), all.kind(i))) {
            into.add(all.neighbor(i), all.time(i), all.weight(i), all.kind(i));
          }
        }
      }

      @Override
      public long count(Direction direction, int id, int enough) {
        return lists.count(direction, id, enough);
      }
    };
  }

  private long hash(int source, int target, long time, double weight, int kind) {
    long pair = (long) source << Integer.SIZE | target;
    long hash =
        HashCommon.murmurHash3(
            directed ? pair : Math.min(pair, Long.rotateLeft(pair, Integer.SIZE)));
    hash = HashCommon.murmurHash3(HashCommon.murmurHash3(hash + time) + kind);
    return HashCommon.murmurHash3(hash + Double.doubleToLongBits(weight));
  }

  /** See {@link #pass}. */
  public final class Pass {
    private final Long2IntOpenHashMap skipped = new Long2IntOpenHashMap(2);

    public boolean skips(int source, int target, long time, double weight, int kind) {
      long hash = hash(source, target, time, weight, kind);
      return counts.get(hash) > 0 && skipped.addTo(hash, 1) < counts.get(hash);
    }
  }
}
