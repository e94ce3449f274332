package dev.varve.formats.read;

import dev.varve.core.internal.Updates;
import dev.varve.formats.read.rows.Hashes;
import java.util.Optional;

/**
 * Counts the rows that add an edge again, and so replace its weight. It remembers a bounded number
 * of edges: past that, only those whose hash is in an ever smaller sample.
 */
final class Repeats {
  private static final int MOST_SLOTS = 1 << 18;

  /** The hashes of the sample, probed linearly; 0 is a free slot. */
  private long[] slots = new long[64];

  private int size;

  /** An edge is in the sample if so many top bits of its hash are 0. */
  private int shift;

  private long repeats;

  /** Takes the updates from number {@code first} on. */
  void count(Updates updates, int first) {
    for (int i = first; i < updates.size(); i++) {
      if (updates.operation(i) == Updates.ADD_EDGE) {
        long hash = Hashes.edge(updates, i) | 1;
        if (Long.numberOfLeadingZeros(hash) >= shift) {
          add(hash);
        }
      }
    }
  }

  /** Says how many there were, if any. */
  Optional<String> remark() {
    return repeats == 0
        ? Optional.empty()
        : Optional.of(
            (shift > 0 ? "about " : "")
                + repeats
                + (repeats == 1 ? " row" : " rows")
                + " repeated an edge and replaced its weight; --combine sum adds them up in a new store");
  }

  private void add(long hash) {
    if (!put(hash)) {
      repeats += 1L << shift;
    } else if (2 * size > slots.length) {
      long[] old = slots;
      shift += old.length == MOST_SLOTS ? 1 : 0;
      slots = new long[Math.min(MOST_SLOTS, 4 * old.length)];
      size = 0;
      for (long kept : old) {
        if (kept != 0 && Long.numberOfLeadingZeros(kept) >= shift) {
          put(kept);
        }
      }
    }
  }

  private boolean put(long hash) {
    int at = (int) (hash >>> 1) & (slots.length - 1);
    while (slots[at] != 0 && slots[at] != hash) {
      at = (at + 1) & (slots.length - 1);
    }
    boolean fresh = slots[at] == 0;
    slots[at] = hash;
    size += fresh ? 1 : 0;
    return fresh;
  }
}
