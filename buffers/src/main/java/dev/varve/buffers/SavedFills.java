package dev.varve.buffers;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the open marks need to know of one shard. When a buffer first changes after the newest mark,
 * its fill is saved for that mark alone. An older mark that has no fill of its own for a vertex
 * looks on through the later ones, and in the end at the shard itself.
 *
 * <p>It changes under the shard's lock, and is read like the shard.
 */
final class SavedFills {

  private static final Fills[] NONE = {};

  private final LongSupplier newestMark;

  /** By rising mark. */
  private volatile Fills[] saved = NONE;

  /** The bytes of all but the last, which still grows. */
  private volatile long earlierBytes;

  /** {@code newestMark} gives the number of the newest open mark, or 0. */
  SavedFills(LongSupplier newestMark) {
    this.newestMark = newestMark;
  }

  long bytes() {
    Fills[] all = saved;
    return all.length == 0 ? 0 : earlierBytes + all[all.length - 1].bytes();
  }

  /** Saves the fills of the first {@code count} of some vertices. */
  void beforeAppend(Shard shard, int[] vertices, int count) {
    Fills fills = count == 0 ? null : open();
    if (fills != null && !completesCheaply(fills, shard, count)) {
      for (int i = 0; i < count; i++) {
        fills.putIfAbsent(vertices[i], shard.words(vertices[i]));
      }
    }
  }

  /** Saves all fills. */
  void beforeFlush(Shard shard) {
    Fills fills = open();
    if (fills != null && !completesCheaply(fills, shard, shard.lists())) {
      saveAll(fills, shard);
    }
  }

  /** Returns how many words a vertex had at a mark. */
  int words(long mark, int local, Shard shard) {
    Fills[] all = saved;
    for (int i = first(all, mark); i < all.length; i++) {
      int words = all[i].words(local);
      if (words != Fills.UNKNOWN) {
        return words;
      }
    }
    return shard.words(local);
  }

  /** Enters every vertex that had words at a mark, and maybe some that had none. */
  void collect(long mark, Shard shard, Int2IntMap into) {
    Fills.Visitor enter = into::putIfAbsent;
    Fills[] all = saved;
    for (int i = first(all, mark); i < all.length; i++) {
      all[i].forEach(enter);
      if (all[i].isComplete()) {
        return;
      }
    }
    forEachBuffer(shard, enter);
  }

  /** Keeps what the {@code open} marks need, which are sorted, and any mark after {@code last}. */
  void keepFor(long[] open, long last) {
    List<Fills> kept = new ArrayList<>();
    int unserved = 0;
    for (Fills fills : saved) {
      int before = unserved;
      while (unserved < open.length && open[unserved] <= fills.mark) {
        unserved++;
      }
      if (unserved > before || fills.mark > last) {
        kept.add(fills);
      } else if (!kept.isEmpty()) {
        kept.getLast().absorb(fills);
      }
    }
    replace(kept.toArray(NONE));
  }

  /** Returns where fills are to be saved now, if anywhere. */
  private @Nullable Fills open() {
    long mark = newestMark.getAsLong();
    Fills[] all = saved;
    if (mark == 0) {
      if (all.length > 0) {
        replace(NONE);
      }
      return null;
    }
    if (all.length == 0 || all[all.length - 1].mark < mark) {
      earlierBytes = bytes();
      all = Arrays.copyOf(all, all.length + 1);
      all[all.length - 1] = new Fills(mark);
      saved = all;
    }
    return all[all.length - 1].isComplete() ? null : all[all.length - 1];
  }

  /** Saves all fills, if that takes less than saving {@code more} of them one by one. */
  private static boolean completesCheaply(Fills fills, Shard shard, long more) {
    if (fills.outgrows(Math.min(more, shard.lists()), shard.bound())) {
      byte[] all = new byte[shard.bound()];
      forEachBuffer(shard, (local, words) -> all[local] = (byte) words);
      fills.complete(all);
    } else if (shard.lists() <= more) {
      saveAll(fills, shard);
    }
    return fills.isComplete();
  }

  private static void saveAll(Fills fills, Shard shard) {
    forEachBuffer(shard, fills::putIfAbsent);
    fills.complete();
  }

  private static void forEachBuffer(Shard shard, Fills.Visitor visitor) {
    for (int i = 0, lists = shard.lists(); i < lists; i++) {
      int local = shard.bufferedVertex(i);
      visitor.visit(local, shard.words(local));
    }
  }

  private void replace(Fills[] all) {
    earlierBytes = Arrays.stream(all, 0, Math.max(0, all.length - 1)).mapToLong(Fills::bytes).sum();
    saved = all;
  }

  /** Returns the place of the first fills that serve a mark. */
  private static int first(Fills[] all, long mark) {
    int low = 0;
    for (int high = all.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (all[middle].mark < mark) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
