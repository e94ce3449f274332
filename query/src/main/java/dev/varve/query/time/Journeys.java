package dev.varve.query.time;

import dev.varve.core.Direction;
import dev.varve.core.internal.Times;
import dev.varve.query.LocalGraph;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The earliest arrival at each vertex along paths in time, by rounds of one more event each. A
 * vertex that is reached earlier than before has only its events between the two arrivals read, so
 * no event is read twice. Along in-edges the times are negated, which gives the latest departures.
 */
public final class Journeys {
  private static final long NEVER = Times.END;
  private static final int NO_TARGET = -1;

  /** One event of a path. Its time is in microseconds. */
  public record Step(int source, int target, long time, String kind, double weight) {}

  /** A way to a vertex: its last event, and the way before that. */
  private record Way(Step step, @Nullable Way before) {}

  private final LocalGraph graph;
  private final Direction direction;
  private final int sign;

  /** How much later than an arrival the next event has to be. */
  private final int gap;

  private final Int2LongMap arrivals = new Int2LongLinkedOpenHashMap();

  /** The arrivals from which each vertex's events have been followed. */
  private final Int2LongMap followed = new Int2LongOpenHashMap();

  /** Kept only in a search for one target. */
  private final Int2ObjectMap<Way> ways = new Int2ObjectOpenHashMap<>();

  public Journeys(LocalGraph graph, Direction direction, boolean ties) {
    this.graph = graph;
    this.direction = direction;
    sign = direction == Direction.OUT ? 1 : -1;
    gap = ties ? 0 : 1;
    arrivals.defaultReturnValue(NEVER);
    followed.defaultReturnValue(NEVER);
  }

  /** Returns the vertices that so many events reach, each with its time in seconds. */
  public Map<Integer, Double> times(int start, int hops) {
    search(start, NO_TARGET, hops);
    Int2DoubleMap seconds = new Int2DoubleLinkedOpenHashMap(arrivals.size());
    for (Int2LongMap.Entry arrival : arrivals.int2LongEntrySet()) {
      seconds.put(arrival.getIntKey(), sign * arrival.getLongValue() / (double) Times.PER_SECOND);
    }
    seconds.put(start, sign * Double.NEGATIVE_INFINITY);
    return seconds;
  }

  /** Returns a path that arrives earliest, with the fewest events that do; or none. */
  public List<Step> path(int start, int target, int hops) {
    search(start, target, hops);
    List<Step> steps = new ArrayList<>();
    for (Way way = ways.get(target); way != null; way = way.before) {
      steps.add(way.step);
    }
    return steps.reversed();
  }

  private void search(int start, int target, int hops) {
    arrivals.put(start, -NEVER);
    IntSet improved = IntSet.of(start);
    for (int hop = 0; hop < hops && !improved.isEmpty(); hop++) {
      // What this round finds must not count in it, or a path would have more events than rounds.
      int[] vertices = improved.toIntArray();
      long[] times = Arrays.stream(vertices).mapToLong(arrivals::get).toArray();
      Way[] before = Arrays.stream(vertices).mapToObj(ways::get).toArray(Way[]::new);
      improved = new IntLinkedOpenHashSet();
      for (int i = 0; i < vertices.length; i++) {
        follow(vertices[i], times[i], before[i], target, improved);
      }
    }
  }

  private void follow(int vertex, long arrival, @Nullable Way way, int target, IntSet improved) {
    long from = arrival + gap;
    long to = Math.min(followed.put(vertex, arrival) + gap, arrivals.get(target));
    int events =
        from >= to
            ? 0
            : sign > 0
                ? graph.readEvents(vertex, direction, from, to)
                : graph.readEvents(vertex, direction, 1 - to, 1 - from);
    for (int place = 0; place < events; place++) {
      int next = graph.neighbor(place);
      if (sign * graph.time(place) < arrivals.get(next)) {
        arrivals.put(next, sign * graph.time(place));
        improved.add(next);
        if (target != NO_TARGET) {
          ways.put(
              next,
              new Way(
                  new Step(vertex, next, graph.time(place), graph.kind(place), graph.weight(place)),
                  way));
        }
      }
    }
  }
}
