package dev.varve.query.engine;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.platform.Workers;
import dev.varve.query.state.Raw;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The places in a layer's lists of the edges that higher runs remove. They are found once for each
 * stack, so that a pass steps over them without comparing any neighbours.
 */
final class Holes {
  /** The most that a removed edge takes here. */
  static final int BYTES_PER_REMOVAL = 4 * Integer.BYTES;

  /** Follows the places of a list, and is beyond all of them. */
  static final int END = Integer.MAX_VALUE;

  private static final int VERTICES_PER_TASK = 1024;

  /** A run is only ever on top of one stack. */
  private static final Map<Run, Map<Integer, Holes>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** For one touched vertex after another: its rising places, then {@link #END}. */
  final int[] places;

  private final long[] touched;
  private final int[] touchedBefore;
  private final int[] starts;

  private Holes(Layer layer, int removals, int bound, Workers workers) {
    touched = new long[(bound >>> 6) + 1];
    for (Lists removed : layer.removedAbove) {
      for (int entry = 0; entry < removed.entries(); entry++) {
        touched[removed.vertex(entry) >>> 6] |= 1L << removed.vertex(entry);
      }
    }
    touchedBefore = new int[touched.length + 1];
    for (int word = 0; word < touched.length; word++) {
      touchedBefore[word + 1] = touchedBefore[word] + Long.bitCount(touched[word]);
    }
    int[] vertices = new int[touchedBefore[touched.length]];
    starts = new int[vertices.length + 1];
    for (Lists removed : layer.removedAbove) {
      for (int entry = 0; entry < removed.entries(); entry++) {
        vertices[number(removed.vertex(entry))] = removed.vertex(entry);
        starts[number(removed.vertex(entry)) + 1] += removed.degree(entry);
      }
    }
    for (int i = 0; i < vertices.length; i++) {
      starts[i + 1] += starts[i] + 1;
    }
    places = new int[removals + vertices.length];
    workers.forEach(
        Math.ceilDiv(vertices.length, VERTICES_PER_TASK),
        (_, task) -> {
          int end = Math.min(vertices.length, (task + 1) * VERTICES_PER_TASK);
          for (int i = task * VERTICES_PER_TASK; i < end; i++) {
            find(layer, vertices[i], starts[i]);
          }
        });
  }

  /**
   * Returns the holes of a layer under the run {@code top}; or null if there are none, or too many
   * for the heap.
   *
   * @param number tells the layers of the stack apart, those of both directions
   */
  static @Nullable Holes of(Layer layer, Run top, int number, int bound, Workers workers) {
    long removals = Arrays.stream(layer.removedAbove).mapToLong(Lists::records).sum();
    long room = Math.min(Runtime.getRuntime().maxMemory() / 32, Integer.MAX_VALUE);
    if (removals == 0 || removals * BYTES_PER_REMOVAL > room) {
      return null;
    }
    return KNOWN
        .computeIfAbsent(top, _ -> new ConcurrentHashMap<>())
        .computeIfAbsent(number, _ -> new Holes(layer, (int) removals, bound, workers));
  }

  /** Returns where in {@link #places} those of a vertex start, or -1. */
  int first(int vertex) {
    return (touched[vertex >>> 6] & 1L << vertex) == 0 ? -1 : starts[number(vertex)];
  }

  private int number(int vertex) {
    return touchedBefore[vertex >>> 6]
        + Long.bitCount(touched[vertex >>> 6] & ((1L << vertex) - 1));
  }

  /** A removed edge may be another layer's, and two runs may remove the same one. */
  private void find(Layer layer, int vertex, int start) {
    int own = layer.entry(vertex);
    int end = start;
    for (Lists removed : layer.removedAbove) {
      int entry = own < 0 ? -1 : removed.entry(vertex);
      for (int i = 0, count = entry < 0 ? 0 : removed.degree(entry); i < count; i++) {
        places[end] = layer.lists.find(own, Raw.intAt(removed.neighbors(entry), i));
        end += places[end] < 0 ? 0 : 1;
      }
    }
    Arrays.sort(places, start, end);
    int kept = start;
    for (int i = start; i < end; i++) {
      if (kept == start || places[i] != places[kept - 1]) {
        places[kept++] = places[i];
      }
    }
    places[kept] = END;
  }
}
