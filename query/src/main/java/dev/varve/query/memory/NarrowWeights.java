package dev.varve.query.memory;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Stripe;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.parallel.Team;
import java.util.List;

/**
 * A base run's weights once more, as floats. A pass over them reads 8 bytes for each edge, and not
 * 12.
 */
final class NarrowWeights {
  private final Pages pages;

  /** Where each stripe's start. They have the offsets of their neighbours. */
  private final long[] stripes;

  private volatile boolean inRange = true;

  NarrowWeights(ResidentLayer base, Team team) {
    List<Stripe> all = base.layer.lists.stripes();
    pages = Pages.allocate(bytes(base));
    stripes = new long[all.size()];
    long next = pages.address() + inlineBytes(base);
    for (int i = 0; i < stripes.length; next += all.get(i++).bytes()) {
      stripes[i] = next;
    }
    team.forEach(
        stripes.length + 1,
        true,
        (_, i) -> {
          if (i < stripes.length) {
            narrow(base.weights[i], stripes[i], all.get(i).bytes());
          } else {
            narrow(base.layer.inlineWeights(0), pages.address(), inlineBytes(base));
          }
        });
    if (!inRange) {
      close();
    }
  }

  static long bytes(ResidentLayer base) {
    return Memory.PAGE
        + inlineBytes(base)
        + base.layer.lists.stripes().stream().mapToLong(Stripe::bytes).sum();
  }

  /** Tells whether every weight has kept its first seven digits. */
  boolean isUsable() {
    return inRange;
  }

  /** Returns the address of the weights of an entry, which is at an address. */
  long at(int entry, long address) {
    return InPlaceLists.degree(address) <= IndexEntry.INLINE
        ? pages.address() + (long) entry * IndexEntry.INLINE * Float.BYTES
        : stripes[Raw.intAt(address + IndexEntry.STRIPE_AT)]
            + Raw.intAt(address + IndexEntry.OFFSET_AT);
  }

  void close() {
    pages.discard();
  }

  private static long inlineBytes(ResidentLayer base) {
    return (long) base.layer.entries * IndexEntry.INLINE * Float.BYTES;
  }

  private void narrow(long from, long to, long bytes) {
    boolean fits = true;
    for (long at = 0; at < bytes; at += Float.BYTES) {
      double weight = Raw.doubleAt(from + 2 * at);
      Raw.putInt(to + at, Float.floatToRawIntBits((float) weight));
      fits &=
          weight == 0
              || (Math.abs(weight) >= Float.MIN_NORMAL && Math.abs(weight) <= Float.MAX_VALUE);
    }
    if (!fits) {
      inRange = false;
    }
  }
}
