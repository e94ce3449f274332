package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.chunkstore.history.RecordSource;
import dev.varve.core.Direction;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;

/**
 * The staged out-lists of an upper run as in-lists: for each target its removals, and then its
 * adds, both by rising rank. They are real differences already, which saves looking each one up
 * again.
 *
 * @param ranks the rank of each entry
 */
record Transposition(Staging added, Staging removed, IntArray ranks, Ranking ranking)
    implements RecordSource {
  @FunctionalInterface
  private interface Visitor {
    void visit(int source, int target, double weight);
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    forEachEdge(removed, (source, target, weight) -> sizes.add(target, 1));
    forEachEdge(added, (source, target, weight) -> sizes.add(target, 1));
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    pour(removed, Records.REMOVED, sink);
    pour(added, 0, sink);
  }

  private void pour(Staging lists, int flag, RecordSink sink) {
    forEachEdge(
        lists,
        (source, target, weight) -> sink.append(target, source | flag, added.weighted(), weight));
  }

  private void forEachEdge(Staging lists, Visitor visitor) {
    try (StagedLists staged = new StagedLists(lists)) {
      for (int entry = 0; entry < lists.entries(); entry++) {
        if (lists.degree(entry) > 0) {
          visit(lists, entry, staged.read(entry), visitor);
        }
      }
    }
  }

  private void visit(Staging lists, int entry, long list, Visitor visitor) {
    int source = ranking.id(ranks.get(entry));
    long degree = lists.degree(entry);
    long weights = list + degree * Integer.BYTES;
    for (long i = 0; i < degree; i++) {
      visitor.visit(
          source,
          ranking.id(Memory.getInt(list + i * Integer.BYTES)),
          lists.weighted() ? Memory.getDouble(weights + i * Double.BYTES) : 0);
    }
  }
}
