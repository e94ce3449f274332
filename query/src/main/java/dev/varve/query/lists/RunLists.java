package dev.varve.query.lists;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.PackedLists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Raw;
import dev.varve.query.state.VertexSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The added lists of one direction of one run, with their index checked. A graph's edges are those
 * of its layers, less what higher runs remove.
 */
public final class RunLists {
  /**
   * So many entries from all over the index are read at a time, since each brings pages into
   * memory.
   */
  public static final int SCATTERED = 128;

  /** The entries of which the index takes about {@link MappedPages#AROUND} bytes. */
  private static final int PLAIN_SHIFT = 12;

  private static final int PACKED_SHIFT = 14;

  public final Lists lists;

  /** The index of compressed lists. Only a base run's may be so. */
  public final @Nullable PackedIndex packed;

  /** What the same run removes from lower ones. */
  public final Lists removed;

  /** What higher runs remove from this one. */
  public final Removals removals;

  /**
   * Whether the neighbours of a list are all over the graph. A loop that also unpacks them has too
   * few misses in flight, so it is faster to unpack first.
   */
  public final boolean scattered;

  public final boolean weighted;
  public final boolean dense;
  public final int entries;
  private final PlainLists.Tables tables;
  private final long index;
  private final MappedPages mapped;
  private final int shift;
  private final long[] touched;

  private RunLists(
      Lists lists,
      Lists removed,
      Removals removals,
      Order order,
      boolean weighted,
      MappedPages mapped) {
    scattered = order == Order.DEGREE;
    this.lists = lists;
    this.removed = removed;
    this.removals = removals;
    this.weighted = weighted;
    this.mapped = mapped;
    lists.expectManyLookups();
    removed.expectManyLookups();
    dense = lists.isDense();
    entries = lists.entries();
    packed = lists instanceof PackedLists compressed ? compressed.index() : null;
    tables =
        lists instanceof PlainLists plain
            ? plain.tables(weighted)
            : new PlainLists.Tables(0, 0, 0, 0);
    index = tables.index();
    shift = packed == null ? PLAIN_SHIFT : PACKED_SHIFT;
    touched = mapped.newMarks(entries >>> shift);
    mapped.add(lists.tableBytes(weighted));
  }

  /** Returns a layer for each run, from the lowest up. */
  static RunLists[] of(RunStack stack, Direction direction, boolean weighted, MappedPages mapped) {
    RunLists[] layers = new RunLists[stack.runs().size()];
    List<PlainLists> above = new ArrayList<>();
    for (int i = layers.length - 1; i >= 0; i--) {
      Run run = stack.runs().get(i);
      PlainLists removed = run.removed(direction);
      Removals removals = new Removals(above.toArray(PlainLists[]::new), null);
      layers[i] =
          new RunLists(
              run.added(direction),
              removed,
              removals,
              run.order().orElse(Order.AUTO),
              weighted,
              mapped);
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

  /** Returns the address of an {@link IndexEntry}, of lists that are not compressed. */
  public long at(int entry) {
    return IndexEntry.at(index, entry);
  }

  public int degree(int vertex) {
    int entry = entry(vertex);
    return entry < 0 ? 0 : degreeOf(entry);
  }

  public int degreeOf(int entry) {
    return packed != null ? packed.degree(entry) : InPlaceLists.degree(at(entry));
  }

  /** Tells whether a list of that length is in a stripe, and not empty or inside its entry. */
  public boolean isInStripe(int degree) {
    return degree > (packed != null ? 0 : IndexEntry.INLINE);
  }

  /** Returns the number of the stripe that has an entry's list. */
  public int stripe(int entry) {
    return packed != null ? packed.stripe(entry) : Raw.intAt(at(entry) + IndexEntry.STRIPE_AT);
  }

  /** Returns where in that stripe the list starts. */
  public long start(int entry) {
    return packed != null ? packed.start(entry) : Raw.intAt(at(entry) + IndexEntry.OFFSET_AT);
  }

  public long end(int entry) {
    return packed != null ? packed.end(entry) : start(entry) + 4L * degreeOf(entry);
  }

  /** Returns where among that stripe's weights those of the list start. */
  public long weightsStart(int entry) {
    return packed != null ? packed.firstRecord(entry) * Double.BYTES : 2 * start(entry);
  }

  /** Returns how far a list's first neighbour is from its start. */
  public int headerBytes(int degree) {
    return packed != null ? Gaps.tableBytes(degree) : 0;
  }

  /**
   * Returns where in its stripe a list goes on from a place, which is a multiple of {@link
   * Gaps#SEGMENT} or its end.
   */
  public long startOfPart(int entry, int place) {
    if (lists instanceof PackedLists compressed) {
      mapped.add(place == 0 ? MappedPages.AROUND : 0);
      return compressed.segmentStart(entry, place);
    }
    return start(entry) + 4L * place;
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
      count(from, to - from, into);
    } else {
      Memory.read(tables.vertices() + 4L * from, into, 0, to - from);
    }
    return to - from;
  }

  /** Copies the vertices whose lists are at some places in the order of the stripes. */
  public void slots(int from, int count, int[] into) {
    if (packed != null) {
      count(from, count, into);
    } else {
      Memory.read(tables.slots() + 4L * from, into, 0, count);
    }
  }

  /** Notes that the entries of some vertices are read, which brings their pages into memory. */
  public void touch(int[] vertices, int from, int to) {
    for (int i = from; mapped.isLimited() && i < to; i++) {
      touch(Math.max(0, entry(vertices[i])));
    }
  }

  /** Does the same for one entry. Threads race for the marks, and a lost one counts twice. */
  public void touch(int entry) {
    int part = entry >>> shift;
    if (!VertexSet.contains(touched, part)) {
      touched[part >>> 6] |= 1L << part;
      mapped.add(weighted && packed == null ? 2 * MappedPages.AROUND : MappedPages.AROUND);
    }
  }

  private static void count(int from, int count, int[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = from + i;
    }
  }
}
