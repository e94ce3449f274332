package dev.varve.query.disk;

import static dev.varve.platform.memory.Memory.PAGE;
import static java.util.Objects.requireNonNull;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Checked pages that stay in memory, each in a <em>frame</em>. No frame that the present pass has
 * used is given away, so nothing needs pinning.
 *
 * <p>A page is <em>spent</em> once all its lists were asked for, and a traversal does not come back
 * to it. So a page with lists still to be read takes the place of a spent one. A spent page takes
 * only a frame that is free or long unused: repeated passes over more than fits then keep what they
 * have, where LRU would lose every page just before its next use.
 */
final class PageCache implements AutoCloseable {
  /** The memory for a frame, with its description and a share of the stripes' tables. */
  static final int BYTES_PER_FRAME = PAGE + 48;

  /** A page with no more unread bytes counts as spent, since not all of it is lists. */
  private static final int SPENT = PAGE / 16;

  /** A frame is long unused after so many passes. An edgeMap both ways takes two. */
  private static final int STALE_PASSES = 5;

  /** So many frames are looked at for one to give away. */
  private static final int SEARCH = 64;

  /** After so many vain searches in a row, a pass makes no more of that kind. */
  private static final int PATIENCE = 32;

  /** Stands for the last use while a frame is being given away. */
  private static final int CHANGING = Integer.MAX_VALUE;

  private final int frames;
  private final Pages memory;
  private final @Nullable StripePages[] stripes;
  private final int[] pages;
  private final AtomicIntegerArray lastUse;

  /** Workers race to count these down, and a lost count only keeps a page longer. */
  private final int[] unread;

  private int taken;
  private int hand;
  private int pass;
  private int vainForSpent;
  private int vainForUnspent;

  PageCache(int frames) {
    this.frames = frames;
    memory = Pages.allocate((frames + 1L) * PAGE);
    stripes = new StripePages[frames];
    pages = new int[frames];
    lastUse = new AtomicIntegerArray(frames);
    unread = new int[frames];
  }

  long address(int frame) {
    return memory.address() + (long) frame * PAGE;
  }

  /** Returns the frame of a page, which stays until the pass ends, or -1. */
  int find(StripePages stripe, int page) {
    int frame = stripe.frames.get(page) - 1;
    if (frame < 0) {
      return -1;
    }
    int used = lastUse.get(frame);
    boolean held =
        used == pass
            || (used != CHANGING
                && (lastUse.compareAndSet(frame, used, pass) || lastUse.get(frame) == pass));
    return held && stripe.frames.get(page) == frame + 1 ? frame : -1;
  }

  /** Notes that so many bytes of a frame were asked for. */
  void spend(int frame, int bytes) {
    unread[frame] = Math.max(0, unread[frame] - bytes);
  }

  /**
   * Copies in those pages of a range that are worth a frame.
   *
   * @param used how many bytes were asked for of each, from {@code usedAt} on
   */
  synchronized void offer(
      StripePages stripe, int firstPage, int count, long address, int[] used, int usedAt) {
    for (int i = 0; i < count; i++) {
      int left = PAGE - used[usedAt + i];
      int frame =
          stripe.frames.get(firstPage + i) != 0
              ? -1
              : taken < frames ? taken++ : evict(left <= SPENT);
      if (frame >= 0) {
        Memory.copy(address + (long) i * PAGE, address(frame), PAGE);
        stripes[frame] = stripe;
        pages[frame] = firstPage + i;
        unread[frame] = left;
        lastUse.set(frame, pass);
        stripe.frames.set(firstPage + i, frame + 1);
      }
    }
  }

  void endPass() {
    pass++;
    vainForSpent = 0;
    vainForUnspent = 0;
  }

  @Override
  public void close() {
    memory.discard();
  }

  /** Returns a frame for a page that is spent or not, or -1. */
  private int evict(boolean forSpent) {
    if (frames == 0 || (forSpent ? vainForSpent : vainForUnspent) >= PATIENCE) {
      return -1;
    }
    int oldest = -1;
    int oldestUse = pass - STALE_PASSES + 1;
    for (int step = 0; step < SEARCH; step++) {
      hand = hand + 1 == frames ? 0 : hand + 1;
      int used = lastUse.get(hand);
      if (unread[hand] <= SPENT && used <= pass - (forSpent ? STALE_PASSES : 1)) {
        return release(hand, used, forSpent);
      } else if (!forSpent && used < oldestUse) {
        oldest = hand;
        oldestUse = used;
      }
    }
    vainForSpent += forSpent ? 1 : 0;
    vainForUnspent += !forSpent && oldest < 0 ? 1 : 0;
    return oldest < 0 ? -1 : release(oldest, oldestUse, forSpent);
  }

  private int release(int frame, int used, boolean forSpent) {
    if (!lastUse.compareAndSet(frame, used, CHANGING)) {
      return -1;
    }
    requireNonNull(stripes[frame]).frames.set(pages[frame], 0);
    vainForSpent = forSpent ? 0 : vainForSpent;
    vainForUnspent = forSpent ? vainForUnspent : 0;
    return frame;
  }
}
