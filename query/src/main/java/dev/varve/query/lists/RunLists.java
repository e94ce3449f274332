package dev.varve.query.lists;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.PackedLists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/** The lists of one direction of one run, with their index checked. */
public final class RunLists {
  /**
   * So many entries from all over the index are read at a time, since each brings pages into
   * memory.
   */
  public static final int SCATTERED = 128;

  /** The entries of which the index takes about {@link MappedPages#AROUND} bytes. */
  private static final int PLAIN_SHIFT = 12;

  private static final int PACKED_SHIFT = 14;

  public final Run run;
  public final Lists lists;

  /** The index of compressed lists. Only a base run's may be so. */
  public final @Nullable PackedIndex packed;

  public final boolean weighted;
  public final boolean dense;
  public final int entries;
  private final PlainLists.Tables tables;
  private final long index;
  private final MappedPages mapped;
  private final int shift;
  private final long[] touched;
  private final long @Nullable [] replaced;

  /** {@code replaced} is a bitmap of the vertices whose lists here are out of date. */
  RunLists(
      Run run,
      Direction direction,
      long @Nullable [] replaced,
      boolean weighted,
      MappedPages mapped) {
    this.run = run;
    this.replaced = replaced;

    lists = run.added(direction);
    this.weighted = weighted;
    this.mapped = mapped;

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

  /** Returns the entry of a vertex, or -1. */
  public int entry(int vertex) {
    return isReplaced(vertex) ? -1 : !dense ? lists.entry(vertex) : vertex < entries ? vertex : -1;
  }

  public boolean isReplaced(int vertex) {
    return (replaced(vertex >>> 6) & 1L << vertex) != 0;
  }

  /** Tells which of the 64 vertices in a word of a bitmap have their lists elsewhere. */
  public long replaced(int word) {
    return replaced != null && word < replaced.length ? replaced[word] : 0;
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
    return packed != null ? packed.degree(entry) : IndexEntry.degree(at(entry));
  }

  /** Tells whether a list of that length is in a stripe, and not empty or inside its entry. */
  public boolean isInStripe(int degree) {
    return degree > (packed != null ? 0 : IndexEntry.INLINE);
  }

  /** Returns the number of the stripe that has an entry's list. */
  public int stripe(int entry) {
    return packed != null ? packed.stripe(entry) : Memory.getInt(at(entry) + IndexEntry.STRIPE_AT);
  }

  /** Returns where in that stripe the list starts. */
  public long start(int entry) {
    return packed != null ? packed.start(entry) : Memory.getInt(at(entry) + IndexEntry.OFFSET_AT);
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
    for (int i = mapped.isLimited() ? from : to; i < to; i++) {
      if (i == from || !dense || (vertices[i] ^ vertices[i - 1]) >>> shift != 0) {
        touch(Math.max(0, entry(vertices[i])));
      }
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
