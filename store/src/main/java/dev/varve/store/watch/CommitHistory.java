package dev.varve.store.watch;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.log.CommitEdges;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The records of some commits, by vertex. */
final class CommitHistory implements History {
  private final Shape shape;

  /** Source and target of each record; a removal is marked in the source. */
  private final IntArrayList ends = new IntArrayList();

  private final DoubleArrayList weights = new DoubleArrayList();

  /** For each direction that was read, a vertex and one of its ends in each word, sorted. */
  private final Map<Direction, long[]> byVertex = new ConcurrentHashMap<>();

  CommitHistory(Shape shape) {
    this.shape = shape;
  }

  /** Adds a commit, before anything is read. */
  void add(CommitEdges edges) {
    ends.addElements(ends.size(), edges.ids(), 0, 2 * edges.count());
    for (int i = 0; shape.weighted() && i < edges.count(); i++) {
      weights.add(edges.weight(i));
    }
  }

  int updates() {
    return ends.size() / 2;
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    for (long word : sorted(direction)) {
      sizes.add(vertex(word), 1);
    }
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    int[] ids =
        Arrays.stream(sorted(direction)).mapToInt(CommitHistory::vertex).distinct().toArray();
    pourEach(direction, ids.length, i -> ids[i], shape.weighted(), sink);
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    long[] words = sorted(direction);
    int found = Arrays.binarySearch(words, (long) id << Integer.SIZE);
    for (int place = found >= 0 ? found : ~found;
        place < words.length && vertex(words[place]) == id;
        place++) {
      int end = (int) words[place];
      into.add(
          id(end ^ 1) | (ends.getInt(end & ~1) & Records.REMOVED),
          shape.weighted() ? weights.getDouble(end / 2) : 0);
    }
  }

  private long[] sorted(Direction direction) {
    return byVertex.computeIfAbsent(
        shape.stored(direction),
        stored ->
            IntStream.range(0, ends.size())
                .filter(end -> isInLists(stored, end))
                .mapToLong(end -> (long) id(end) << Integer.SIZE | end)
                .sorted()
                .toArray());
  }

  private boolean isInLists(Direction direction, int end) {
    boolean source = end % 2 == 0;
    return shape.directed()
        ? source == (direction == Direction.OUT)
        : source || id(end) != id(end ^ 1);
  }

  private int id(int end) {
    return ends.getInt(end) & ~Records.REMOVED;
  }

  private static int vertex(long word) {
    return (int) (word >>> Integer.SIZE);
  }
}
