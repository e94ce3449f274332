package dev.varve.query.state;

import static java.util.Objects.requireNonNull;

import dev.varve.query.Frontier;
import dev.varve.query.parallel.Ranges;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one kind of {@link Frontier}. A sparse set is a list, in the parts in which the workers made
 * it, and a dense one is a bitmap. Work is split by position: a place in the list of a sparse set,
 * and a vertex in a dense one.
 */
public final class VertexSet implements Frontier {
  private final Object owner;
  private final int bound;
  private final int size;
  private final int @Nullable [][] parts;

  /** The position at which each part starts. */
  private final int[] starts;

  /** Null also if every number below the bound is a member. */
  private final long @Nullable [] bits;

  private VertexSet(Object owner, int bound, int size, long @Nullable [] bits) {
    this.owner = owner;
    this.bound = bound;
    this.size = size;
    this.bits = bits;
    parts = null;
    starts = new int[0];
  }

  private VertexSet(Object owner, int bound, int[][] parts) {
    this.owner = owner;
    this.bound = bound;
    this.parts = parts;
    bits = null;
    starts = new int[parts.length + 1];
    for (int part = 0; part < parts.length; part++) {
      starts[part + 1] = starts[part] + parts[part].length;
    }
    size = starts[parts.length];
  }

  /** Returns every number below the bound. The sets that are made from it have the same owner. */
  public static VertexSet full(Object owner, int bound) {
    return new VertexSet(owner, bound, bound, null);
  }

  /** Returns an empty bitmap. */
  public static long[] bitmap(int bound) {
    return new long[(bound >>> 6) + 1];
  }

  public static boolean contains(long[] bits, int vertex) {
    return (bits[vertex >>> 6] & 1L << vertex) != 0;
  }

  /** Puts the vertices of a bitmap's word in an array from {@code at} on, and returns the end. */
  public static int unpack(int index, long word, int[] into, int at) {
    int end = at;
    for (long left = word; left != 0; left &= left - 1) {
      into[end++] = index << 6 | Long.numberOfTrailingZeros(left);
    }
    return end;
  }

  /** Returns another set of the same run, whose members are listed once each. */
  public VertexSet ofParts(int[]... parts) {
    return new VertexSet(owner, bound, parts);
  }

  /** Returns another set of the same run. A very small one is listed, and keeps no bitmap. */
  public VertexSet ofBits(long[] bits, int size) {
    if (size > bits.length / 16) {
      return new VertexSet(owner, bound, size, size == bound ? null : bits);
    }
    int[] list = new int[size];
    for (int index = 0, at = 0; at < size; index++) {
      at = unpack(index, bits[index], list, at);
    }
    return ofParts(list);
  }

  public boolean hasOwnerOf(VertexSet other) {
    return owner == other.owner;
  }

  @Override
  public int size() {
    return size;
  }

  public int bound() {
    return bound;
  }

  public boolean isSparse() {
    return parts != null;
  }

  /** Tells whether each position is a member. */
  public boolean isRange() {
    return parts == null && bits == null;
  }

  public int positions() {
    return parts != null ? size : bound;
  }

  /** Cuts the positions into up to {@code count} ranges that {@link #read} takes. */
  public Ranges ranges(int count) {
    return Ranges.even(positions(), parts != null ? 1 : Long.SIZE, count);
  }

  /** Returns the set as a bitmap, which must not be changed. */
  public long[] bits() {
    if (bits != null) {
      return bits;
    }
    long[] made = bitmap(bound);
    if (parts == null) {
      Arrays.fill(made, -1L);
      made[bound >>> 6] = (1L << bound) - 1;
      return made;
    }
    for (int[] part : parts) {
      for (int vertex : part) {
        made[vertex >>> 6] |= 1L << vertex;
      }
    }
    return made;
  }

  /** Returns one word of a dense set's bitmap. */
  public long word(int index) {
    return bits != null ? bits[index] : index < bound >>> 6 ? -1 : (1L << bound) - 1;
  }

  public VertexSet toDense() {
    return parts == null ? this : new VertexSet(owner, bound, size, bits());
  }

  /** Returns the same set with its members in rising order. */
  public VertexSet sorted() {
    return parts == null ? this : ofParts(sortedMembers());
  }

  /** Returns a copy of a sparse set's members, in rising order. */
  public int[] sortedMembers() {
    int[] members = new int[size];
    read(0, size, members);
    IntArrays.radixSort(members);
    return members;
  }

  /** Returns the member at a position of a sparse set. */
  public int member(int position) {
    int part = partOf(position);
    return requireNonNull(parts)[part][position - starts[part]];
  }

  /** Copies the members at some positions, and returns their number. */
  public int read(int from, int to, int[] into) {
    if (parts != null) {
      for (int part = partOf(from), at = from; at < to; part++) {
        int count = Math.min(to, starts[part + 1]) - at;
        System.arraycopy(parts[part], at - starts[part], into, at - from, count);
        at += count;
      }
      return to - from;
    }
    if (bits == null) {
      for (int i = 0; i < to - from; i++) {
        into[i] = from + i;
      }
      return to - from;
    }
    int count = 0;
    for (int index = from >>> 6; index <= (to - 1) >>> 6; index++) {
      long inRange =
          (index == from >>> 6 ? -1L << from : -1) & (index == (to - 1) >>> 6 ? -1L >>> -to : -1);
      count = unpack(index, word(index) & inRange, into, count);
    }
    return count;
  }

  /** Keeps the members of a dense set at the front of an array, and returns their number. */
  public int keep(int[] vertices, int count) {
    if (bits == null) {
      return count;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      vertices[kept] = vertex;
      kept += (int) (bits[vertex >>> 6] >>> vertex) & 1;
    }
    return kept;
  }

  @Override
  public void forEach(IntConsumer action) {
    int[] members = new int[Math.min(positions(), Ranges.BLOCK)];
    for (int from = 0, to; from < positions(); from = to) {
      to = from + Math.min(members.length, positions() - from);
      for (int i = 0, count = read(from, to, members); i < count; i++) {
        action.accept(members[i]);
      }
    }
  }

  /** Returns the last part that starts at or before a position. */
  private int partOf(int position) {
    int low = 0;
    for (int high = starts.length - 1; low + 1 < high; ) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= position) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
