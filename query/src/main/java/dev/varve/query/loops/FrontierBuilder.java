package dev.varve.query.loops;

import dev.varve.query.lists.VertexBlock;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects a frontier from many threads, each in a part of its own. A bitmap drops duplicates.
 * While the frontier is small its vertices are listed too, and the lists clear the bitmap: a small
 * round never pays for all vertices.
 */
public final class FrontierBuilder {
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  private final Team team;
  private final VertexSet any;

  /** A list of this length takes as much memory as a bitmap. */
  private final int longestList;

  private final List<Part> parts = new ArrayList<>();
  private long[] bits;

  FrontierBuilder(Team team, VertexSet any) {
    this.team = team;
    this.any = any;
    longestList = any.bound() / Integer.SIZE + 4;
    bits = VertexSet.bitmap(any.bound());
  }

  Part newPart() {
    parts.add(new Part());
    return parts.getLast();
  }

  boolean isEmpty() {
    for (Part part : parts) {
      if (part.size > 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns what was added, and starts anew. */
  VertexSet take() {
    int size = 0;
    int listed = 0;
    for (Part part : parts) {
      size += part.size;
      listed += part.list.size();
    }
    if (size > longestList || listed < size) {
      parts.forEach(Part::clear);
      long[] full = bits;
      bits = VertexSet.bitmap(any.bound());
      return any.ofBits(full, size);
    }
    int[][] lists = new int[parts.size()][];
    team.forEach(lists.length, team.shares(size), (_, i) -> lists[i] = parts.get(i).takeList());
    return any.ofParts(lists);
  }

  /** What one thread adds. Each method reorders the vertices that it is given. */
  public final class Part {
    private final IntArrayList list = new IntArrayList();
    private int size;

    /** Adds vertices while no other thread adds any. */
    void addOwned(int[] vertices, int count) {
      add(vertices, count, 0);
    }

    /** Adds vertices of a bin that the caller is gathering. */
    void addBinned(int[] vertices, int count) {
      add(vertices, count, Bin.FIRST_IN_OWN_WORD);
    }

    /** Adds any vertices. */
    void addShared(int[] vertices, int count) {
      add(vertices, count, Integer.MAX_VALUE);
    }

    /** Adds any vertices. The frontier will be a bitmap. */
    public void addShared(VertexBlock block) {
      for (int i = 0; i < block.count; i++) {
        long word = block.words[i];
        if (word != 0) {
          size += Long.bitCount(word & ~(long) WORD.getAndBitwiseOr(bits, block.first + i, word));
        }
      }
    }

    /** Other threads may write the words of the vertices below {@code firstOwned}. */
    private void add(int[] vertices, int count, int firstOwned) {
      long[] words = bits;
      int fresh = 0;
      for (int i = 0; i < count; i++) {
        int vertex = vertices[i];
        long before = words[vertex >>> 6];
        if (vertex >= firstOwned) {
          words[vertex >>> 6] = before | 1L << vertex;
        } else if ((before & 1L << vertex) == 0) {
          before = (long) WORD.getAndBitwiseOr(words, vertex >>> 6, 1L << vertex);
        }
        vertices[fresh] = vertex;
        fresh += (int) (~before >>> vertex) & 1;
      }
      size += fresh;
      if (size <= longestList) {
        list.addElements(list.size(), vertices, 0, fresh);
      }
    }

    private int[] takeList() {
      int[] taken = list.toIntArray();
      for (int vertex : taken) {
        bits[vertex >>> 6] = 0;
      }
      clear();
      return taken;
    }

    private void clear() {
      list.clear();
      size = 0;
    }
  }
}
