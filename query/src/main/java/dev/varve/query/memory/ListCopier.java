package dev.varve.query.memory;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.query.lists.MappedPages;
import dev.varve.query.lists.StackLists;
import java.util.List;
import java.util.stream.Stream;

/** Copies one direction's live lists from the runs into an {@link Adjacency}, for one worker. */
final class ListCopier implements AutoCloseable {
  private final Direction direction;
  private final Lists base;
  private final List<Lists> upperLists;
  private final List<History> upper;
  private final boolean weighted;
  private final MappedPages mapped;
  private final Records changes;
  private final Scratch unpacked = new Scratch();

  ListCopier(StackLists layers, Direction direction) {
    this.direction = direction;
    List<Run> runs = layers.stack.runs();
    base = runs.getFirst().added(direction);
    upperLists =
        runs.stream()
            .skip(1)
            .<Lists>flatMap(run -> Stream.of(run.added(direction), run.removed(direction)))
            .toList();
    upper = runs.stream().skip(1).map(run -> run.history(Ranking.IDENTITY)).toList();
    weighted = layers.weighted;
    mapped = layers.mapped;
    changes = new Records(weighted);
  }

  /** Copies the lists of the vertices in a word of a bitmap. */
  void copy(Adjacency into, int word) {
    long changed = 0;
    for (Lists lists : upperLists) {
      changed |= lists.entries() == 0 ? 0 : lists.present(word);
    }
    int first = word << 6;
    int end = Math.min(into.bound - first, Long.SIZE) + first;
    for (int from = first, to; from < end; from = to + 1) {
      to = Math.min(end, first + Long.numberOfTrailingZeros(changed));
      changed &= changed - 1;
      if (from < Math.min(to, base.entries())) {
        base.copy(
            from,
            Math.min(to, base.entries()),
            into.neighbors + 4 * into.start(from),
            weighted ? into.weights + 8 * into.start(from) : 0);
      }
      if (to < end) {
        merge(into, to);
      }
    }
    mapped.add(
        MappedPages.AROUND
            + Adjacency.bytes(Long.SIZE, into.start(end) - into.start(first), weighted));
  }

  @Override
  public void close() {
    unpacked.close();
  }

  /**
   * Copies the stretches of the base run's list that lie between the changes, and what those add.
   */
  private void merge(Adjacency into, int vertex) {
    changes.clear();
    upper.forEach(run -> run.read(direction, vertex, changes));
    changes.resolve();
    int count = vertex < base.entries() ? base.degree(vertex) : 0;
    long list = unpacked.reserve(4L * count);
    if (count > 0) {
      base.copy(vertex, vertex + 1, list, 0);
    }
    long weights = weighted && count > 0 ? base.weights(vertex) : 0;
    long place = into.start(vertex);
    for (int change = 0, from = 0; change <= changes.size(); change++) {
      int neighbor = change < changes.size() ? changes.neighbor(change) : Integer.MAX_VALUE;
      int to = from;
      for (; to < count && Memory.intAt(list, to) < neighbor; to++) {
        put(into, place++, Memory.intAt(list, to), weighted ? Memory.doubleAt(weights, to) : 0);
      }
      from = to < count && Memory.intAt(list, to) == neighbor ? to + 1 : to;
      if (change < changes.size() && !changes.removes(change)) {
        put(into, place++, neighbor, changes.weight(change));
      }
    }
  }

  private void put(Adjacency into, long place, int neighbor, double weight) {
    Memory.putInt(into.neighbors + 4 * place, neighbor);
    if (weighted) {
      Memory.putDouble(into.weights + 8 * place, weight);
    }
  }
}
