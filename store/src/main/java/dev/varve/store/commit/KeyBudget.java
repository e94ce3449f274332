package dev.varve.store.commit;

import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Translation;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;

/**
 * What the keys of a store may take.
 *
 * @param maxVertices how many live vertices fit
 * @param maxIds how many ids there may be, retired ones included, before those are reclaimed
 * @param idsBeforeLook from how many ids on a commit waits while expired vertices are looked for
 * @param refuse throws with the reason if a number of vertices does not fit
 * @param textInMemory how much text stays in memory before it is read from its file
 * @param maxText how much text there may be in all
 */
public record KeyBudget(
    int maxVertices,
    int maxIds,
    IntSupplier idsBeforeLook,
    LongConsumer refuse,
    long textInMemory,
    long maxText) {
  /** Tells whether the keys can grow by that much, even if nothing is removed. */
  boolean surelyFits(KeyMark mark, Translation.Growth growth) {
    return growth.ids() == 0
        || (mark.live() + growth.ids() <= maxVertices && hasIdsAndText(mark, growth));
  }

  /**
   * Tells whether the keys can grow by exactly that much now, or else only after retired ids are
   * reclaimed. Throws if they cannot at all, although so many vertices are {@code expiring}.
   */
  boolean fits(KeyMark mark, Translation.Growth growth, int expiring) {
    if (growth.ids() > growth.removed()) {
      refuse.accept(mark.live() + growth.ids() - growth.removed() - expiring);
    }
    if (growth.ids() == 0 || hasIdsAndText(mark, growth)) {
      return true;
    } else if (mark.retired() > 0) {
      return false;
    } else if (mark.textBytes() + growth.textBytes() > maxText) {
      throw new TooLargeException(
          "the string keys of a store have at most "
              + maxText
              + " bytes in all, and this commit would pass that");
    } else if (mark.ids() + growth.ids() > Limits.MAX_VERTICES) {
      throw new TooLargeException(
          "a store has at most "
              + Limits.MAX_VERTICES
              + " vertices, those that a commit removes included; remove them in an earlier one");
    }
    // The commit replaces many vertices. It passes the budget by its own size, and only for a
    // moment.
    return true;
  }

  boolean hasIdsAndText(KeyMark mark, Translation.Growth growth) {
    return mark.ids() + growth.ids() <= maxIds && mark.textBytes() + growth.textBytes() <= maxText;
  }
}
