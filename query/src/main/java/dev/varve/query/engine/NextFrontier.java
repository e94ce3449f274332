package dev.varve.query.engine;

import dev.varve.query.state.VertexSet;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Collects a frontier from many threads. A bitmap drops duplicates. While the frontier is small its
 * vertices are listed too, and the list clears the bitmap: a small round never pays for all
 * vertices.
 */
final class NextFrontier {
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  /**
   * From this density on, a pass over the bitmap costs less than it saves: sorted vertices share
   * pages.
   */
  private static final int WORDS_PER_SORTED = 16;

  private final Object owner;
  private final int bound;

  /** A list of this length takes as much memory as a bitmap. */
  private final int longestList;

  private final List<Part> parts = new ArrayList<>();
  private long[] bits;

  NextFrontier(Object owner, int bound) {
    this.owner = owner;
    this.bound = bound;
    longestList = bound / Integer.SIZE + 4;
    bits = VertexSet.bitmap(bound);
  }

  synchronized Part newPart() {
    parts.add(new Part());
    return parts.getLast();
  }

  /** Returns what was added, and starts anew. */
  VertexSet take() {
    int size = 0;
    for (Part part : parts) {
      size += part.size;
    }
    if (size > longestList) {
      parts.forEach(part -> part.size = 0);
      long[] full = bits;
      bits = VertexSet.bitmap(bound);
      return VertexSet.dense(owner, bound, full, size);
    }
    int[] list = new int[size];
    if (size > bits.length / WORDS_PER_SORTED) {
      parts.forEach(part -> part.size = 0);
      takeInOrder(list);
      return VertexSet.sparse(owner, bound, list);
    }
    for (Part part : parts) {
      size -= part.size;
      System.arraycopy(part.list, 0, list, size, part.size);
      part.size = 0;
    }
    for (int vertex : list) {
      bits[vertex >>> 6] = 0;
    }
    return VertexSet.sparse(owner, bound, list);
  }

  private void takeInOrder(int[] list) {
    for (int word = 0, size = 0; size < list.length; word++) {
      for (long left = bits[word]; left != 0; left &= left - 1) {
        list[size++] = word << 6 | Long.numberOfTrailingZeros(left);
      }
      bits[word] = 0;
    }
  }

  /** What one thread adds. */
  final class Part {
    private int[] list = new int[16];
    private int size;

    /** Adds vertices whose words of the bitmap no other thread writes now. It reorders them. */
    void addOwned(int[] vertices, int count) {
      long[] words = bits;
      int fresh = 0;
      for (int i = 0; i < count; i++) {
        int vertex = vertices[i];
        long word = words[vertex >>> 6];
        words[vertex >>> 6] = word | 1L << vertex;
        vertices[fresh] = vertex;
        fresh += (int) (~word >>> vertex) & 1;
      }
      list(vertices, fresh);
    }

    /** Adds any vertices. It reorders them. */
    void addShared(int[] vertices, int count) {
      int fresh = 0;
      for (int i = 0; i < count; i++) {
        int vertex = vertices[i];
        if (!VertexSet.contains(bits, vertex)
            && ((long) WORD.getAndBitwiseOr(bits, vertex >>> 6, 1L << vertex) & 1L << vertex)
                == 0) {
          vertices[fresh++] = vertex;
        }
      }
      list(vertices, fresh);
    }

    private void list(int[] vertices, int count) {
      if (size + count <= longestList) {
        if (size + count > list.length) {
          list = Arrays.copyOf(list, Math.min(longestList, 2 * (size + count)));
        }
        System.arraycopy(vertices, 0, list, size, count);
      }
      size += count;
    }
  }
}
