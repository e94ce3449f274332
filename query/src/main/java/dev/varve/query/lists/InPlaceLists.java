package dev.varve.query.lists;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.memory.Raw;
import org.jspecify.annotations.Nullable;

/**
 * The lists of a block of vertices, without weights, where a base run has them. A loop reads the
 * run's index itself, so nothing is copied first.
 */
public final class InPlaceLists {
  public final VertexBlock vertices = new VertexBlock();

  /** The address of the first {@link IndexEntry}. */
  public long index;

  /** Stands in for that if the lists are compressed. */
  public @Nullable PackedIndex packed;

  /** The address of each stripe. */
  public long[] stripes = {};

  /** Returns the address of a vertex's entry. */
  public static long entry(long index, int vertex) {
    return IndexEntry.at(index, vertex);
  }

  public static int degree(long entry) {
    return Raw.intAt(entry);
  }

  /** Returns the address of the neighbours. */
  public static long list(long entry, int degree, long[] stripes) {
    return degree <= IndexEntry.INLINE
        ? IndexEntry.inline(entry)
        : stripes[Raw.intAt(entry + IndexEntry.STRIPE_AT)]
            + Raw.intAt(entry + IndexEntry.OFFSET_AT);
  }
}
