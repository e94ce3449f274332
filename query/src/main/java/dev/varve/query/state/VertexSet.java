package dev.varve.query.state;

import dev.varve.query.Frontier;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one kind of {@link Frontier}. Work is split by position: a place in the list of a sparse set,
 * and a vertex in a dense one.
 */
public final class VertexSet implements Frontier {
  private final Object owner;
  private final int bound;
  private final int size;
  private final int @Nullable [] list;

  /** Null also if every number below the bound is a member. */
  private final long @Nullable [] bits;

  private VertexSet(
      Object owner, int bound, int size, int @Nullable [] list, long @Nullable [] bits) {
    this.owner = owner;
    this.bound = bound;
    this.size = size;
    this.list = list;
    this.bits = bits;
  }

  public static VertexSet sparse(Object owner, int bound, int[] distinct) {
    return new VertexSet(owner, bound, distinct.length, distinct, null);
  }

  public static VertexSet dense(Object owner, int bound, long[] bits, int size) {
    return new VertexSet(owner, bound, size, null, size == bound ? null : bits);
  }

  public static VertexSet full(Object owner, int bound) {
    return new VertexSet(owner, bound, bound, null, null);
  }

  /** Returns an empty bitmap. */
  public static long[] bitmap(int bound) {
    return new long[(bound >>> 6) + 1];
  }

  public static boolean contains(long[] bits, int vertex) {
    return (bits[vertex >>> 6] & 1L << vertex) != 0;
  }

  public boolean belongsTo(Object run) {
    return owner == run;
  }

  @Override
  public int size() {
    return size;
  }

  public boolean isSparse() {
    return list != null;
  }

  /** Tells whether each position is a member. */
  public boolean isRange() {
    return list == null && bits == null;
  }

  public int positions() {
    return list != null ? size : bound;
  }

  /** Returns the set as a bitmap, which must not be changed. */
  public long[] bits() {
    if (bits != null) {
      return bits;
    }
    long[] made = bitmap(bound);
    if (list == null) {
      Arrays.fill(made, -1L);
      made[bound >>> 6] = (1L << bound) - 1;
    } else {
      for (int vertex : list) {
        made[vertex >>> 6] |= 1L << vertex;
      }
    }
    return made;
  }

  public VertexSet toDense() {
    return list == null ? this : dense(owner, bound, bits(), size);
  }

  /**
   * Copies the members at some positions, and returns their number. In a dense set the range starts
   * at a multiple of 64, and ends at one or at the bound.
   */
  public int read(int from, int to, int[] into) {
    if (list != null) {
      System.arraycopy(list, from, into, 0, to - from);
      return to - from;
    } else if (bits == null) {
      for (int i = 0; i < to - from; i++) {
        into[i] = from + i;
      }
      return to - from;
    }
    int count = 0;
    for (int word = from >>> 6; word <= (to - 1) >>> 6; word++) {
      for (long left = bits[word]; left != 0; left &= left - 1) {
        into[count++] = word << 6 | Long.numberOfTrailingZeros(left);
      }
    }
    return count;
  }

  @Override
  public void forEach(IntConsumer action) {
    int[] members = new int[Math.min(positions(), 1024)];
    for (int from = 0, to; from < positions(); from = to) {
      to = from + Math.min(members.length, positions() - from);
      for (int i = 0, count = read(from, to, members); i < count; i++) {
        action.accept(members[i]);
      }
    }
  }
}
