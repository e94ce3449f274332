package dev.varve.store.view;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.IntFunction;

/** Finds a negative weight. A store that has none is read once, and not for each version. */
public final class NegativeWeights {
  private static final int MOST_REMEMBERED = 64;
  private static final int LISTS_BETWEEN_POLLS = 1 << 10;

  /** Versions that store no negative weight, so that no range or expiry can bring one to light. */
  private final NavigableSet<Long> clean = new ConcurrentSkipListSet<>();

  /** No commit after this version has a negative weight. */
  private volatile long lastNegative = Long.MAX_VALUE;

  NegativeWeights() {}

  /** Notes that the commit with this version, or one before it, may have a negative weight. */
  public void writtenAt(long version) {
    lastNegative = version;
  }

  OptionalDouble find(Version version) {
    Long known = clean.floor(version.number);
    if (known != null && (known == version.number || known >= lastNegative)) {
      return OptionalDouble.empty();
    }
    if (search(version, storedWeights(version)).isPresent()) {
      // It may have been replaced, outweighed or left out of the range.
      NeighborReader edges = new NeighborReader(version);
      return search(version, id -> edges.neighbors(Direction.OUT, id));
    }
    clean.add(version.number);
    if (clean.size() > MOST_REMEMBERED) {
      clean.pollFirst();
    }
    return OptionalDouble.empty();
  }

  private static IntFunction<Records> storedWeights(Version version) {
    List<History> layers = new ArrayList<>(version.stored());
    if (version.timeline == null) {
      layers.add(version.stack.history(0));
    }
    Shape shape = version.shape().ofHistory();
    Records records = new Records(true);
    return id -> {
      records.clear();
      layers.forEach(layer -> layer.read(Direction.OUT, id, records));
      EventList.asEdges(records, shape);
      return records;
    };
  }

  private static OptionalDouble search(Version version, IntFunction<Records> lists) {
    for (int id = 0; id < version.keys.mark().ids(); id++) {
      if (id % LISTS_BETWEEN_POLLS == 0) {
        Supervision.poll();
      }
      if (version.keys.isRetired(id)) {
        continue;
      }
      Records list = lists.apply(id);
      for (int i = 0; i < list.size(); i++) {
        if (!list.removes(i) && list.weight(i) < 0) {
          return OptionalDouble.of(list.weight(i));
        }
      }
    }
    return OptionalDouble.empty();
  }
}
