package dev.varve.query.lists;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import java.util.ArrayList;
import java.util.List;

/**
 * The added lists of one direction of one run, with their index checked. A graph's edges are those
 * of its layers, less what higher runs remove.
 */
public final class Layer {
  public final Lists lists;

  /** What the same run removes from lower ones. */
  public final Lists removed;

  /** What higher runs remove from this one. */
  public final Removals removals;

  public final boolean weighted;
  public final boolean dense;
  public final int entries;
  private final Lists.Tables tables;
  private final long index;

  private Layer(Lists lists, Lists removed, Removals removals, boolean weighted) {
    this.lists = lists;
    this.removed = removed;
    this.removals = removals;
    this.weighted = weighted;
    lists.expectManyLookups();
    removed.expectManyLookups();
    dense = lists.isDense();
    entries = lists.entries();
    tables = lists.tables(weighted);
    index = tables.index();
  }

  /** Returns a layer for each run, from the lowest up. */
  static Layer[] of(RunStack stack, Direction direction, boolean weighted) {
    Layer[] layers = new Layer[stack.runs().size()];
    List<Lists> above = new ArrayList<>();
    for (int i = layers.length - 1; i >= 0; i--) {
      Run run = stack.runs().get(i);
      Lists removed = run.removed(direction);
      Removals removals = new Removals(above.toArray(Lists[]::new), null);
      layers[i] = new Layer(run.added(direction), removed, removals, weighted);
      if (removed.records() > 0) {
        above.add(removed);
      }
    }
    return layers;
  }

  /** Returns the entry of a vertex, or -1. */
  public int entry(int vertex) {
    return dense ? (vertex < entries ? vertex : -1) : lists.entry(vertex);
  }

  /** Returns the address of an {@link IndexEntry}. */
  public long at(int entry) {
    return IndexEntry.at(index, entry);
  }

  public int degree(int vertex) {
    int entry = entry(vertex);
    return entry < 0 ? 0 : IndexEntry.degree(at(entry));
  }

  /** Returns how many of a vertex's edges in lower runs this run removes. */
  public int removedDegree(int vertex) {
    int entry = removed.entries() == 0 ? -1 : removed.entry(vertex);
    return entry < 0 ? 0 : removed.degree(entry);
  }

  /** Returns where the weights of a list inside its entry are, or 0. */
  public long inlineWeights(int entry) {
    return weighted ? tables.inlineWeights() + (long) entry * IndexEntry.INLINE * Double.BYTES : 0;
  }

  /** Copies the vertices of some entries, and returns their number. */
  public int vertices(int from, int to, int[] into) {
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
  public void slots(int from, int count, int[] into) {
    Memory.read(tables.slots() + 4L * from, into, 0, count);
  }
}
