package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.Memory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The added lists of one direction of one run, with their index checked. A graph's edges are those
 * of its layers, less what higher runs remove.
 */
final class Layer {
  final Lists lists;

  /** What the same run removes from lower ones. */
  final Lists removed;

  /** Those removed lists of higher runs that are not empty. */
  final Lists[] removedAbove;

  final boolean weighted;
  final boolean dense;
  final int entries;

  /** Where those removed edges are, if the engine has found that out and reads whole lists. */
  @Nullable Holes holes;

  private final Lists.Tables tables;
  private final long index;
  private final boolean removes;

  private Layer(Lists lists, Lists removed, Lists[] removedAbove, boolean weighted) {
    this.lists = lists;
    this.removed = removed;
    this.removedAbove = removedAbove;
    this.weighted = weighted;
    lists.expectManyLookups();
    removed.expectManyLookups();
    dense = lists.isDense();
    entries = lists.entries();
    tables = lists.tables(weighted);
    index = tables.index();
    removes = removed.records() > 0;
  }

  /** Returns a layer for each run, from the lowest up. */
  static Layer[] of(RunStack stack, Direction direction, boolean weighted) {
    Layer[] layers = new Layer[stack.runs().size()];
    List<Lists> above = new ArrayList<>();
    for (int i = layers.length - 1; i >= 0; i--) {
      Run run = stack.runs().get(i);
      Lists removed = run.removed(direction);
      layers[i] = new Layer(run.added(direction), removed, above.toArray(Lists[]::new), weighted);
      if (removed.records() > 0) {
        above.add(removed);
      }
    }
    return layers;
  }

  /** Returns the entry of a vertex, or -1. */
  int entry(int vertex) {
    return dense ? (vertex < entries ? vertex : -1) : lists.entry(vertex);
  }

  /** Returns the entry of a vertex in {@link #removed}, or -1. */
  int removal(int vertex) {
    return removes ? removed.entry(vertex) : -1;
  }

  long at(int entry) {
    return IndexEntry.at(index, entry);
  }

  int degree(int vertex) {
    int entry = entry(vertex);
    return entry < 0 ? 0 : IndexEntry.degree(at(entry));
  }

  /** Returns where the weights of a list inside its entry are, or 0. */
  long inlineWeights(int entry) {
    return weighted ? tables.inlineWeights() + (long) entry * IndexEntry.INLINE * Double.BYTES : 0;
  }

  /** Copies the vertices of some entries, and returns their number. */
  int vertices(int from, int to, int[] into) {
    if (dense) {
      for (int i = 0; i < to - from; i++) {
        into[i] = from + i;
      }
    } else {
      Memory.read(tables.vertices() + 4L * from, into, 0, to - from);
    }
    return to - from;
  }

  /** Copies the vertices whose lists are at some places in chunk order. */
  void slots(int from, int count, int[] into) {
    Memory.read(tables.slots() + 4L * from, into, 0, count);
  }
}
