package dev.varve.keys;

import dev.varve.platform.threads.Supervision;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Fills the keys of the next epoch from those of the present one, while commits go on. The ids that
 * are retired at the first mark are left out, and all that comes later is repeated as it happened.
 */
public final class KeyCopy {
  /** After this much text, what was read and written of it leaves memory. */
  private static final int TEXT_PER_EVICTION = 1 << 20;

  private final Keys source;
  private final Keys target;
  private final IntUnaryOperator newIds;
  private final long textInMemory;
  private KeyMark copied;
  private long textAtEviction;

  /**
   * Prepares a copy from {@code first} on.
   *
   * @param newIds gives an id's place in the target, or -1 if it is left out
   * @param textInMemory how much of the target's text stays in memory
   */
  public KeyCopy(
      Keys source, KeyMark first, Keys target, IntUnaryOperator newIds, long textInMemory) {
    this.source = source;
    this.target = target;
    this.newIds = newIds;
    this.textInMemory = textInMemory;
    copied = new KeyMark(0, 0, first.retired(), first.successions());
    target.ensureHashed();
  }

  /** Copies the keys of ids that were left out, and have new ids now. */
  public void revive(int[] ids) {
    Arrays.stream(ids).forEach(this::copyName);
  }

  /** Returns how many ids of the source are behind. */
  public int copiedIds() {
    return copied.ids();
  }

  /** Copies all up to a mark of the source, and returns the same mark in the target. */
  public KeyMark advanceTo(KeyMark mark) {
    for (int id = copied.ids(); id < mark.ids(); id++) {
      if (newIds.applyAsInt(id) >= 0) {
        copyName(id);
      }
    }
    for (int place = copied.retired(); place < mark.retired(); place++) {
      int id = newIds.applyAsInt(source.retirements.retired(place));
      if (id >= 0) {
        target.retirements.retire(id);
      }
    }
    for (int place = copied.successions(); place < mark.successions(); place++) {
      int predecessor = newIds.applyAsInt(source.retirements.predecessorAt(place));
      if (predecessor >= 0) {
        target.retirements.succeed(
            predecessor, newIds.applyAsInt(source.retirements.successorAt(place)));
      }
    }
    copied = mark;
    return target.mark();
  }

  private void copyName(int id) {
    long entry = source.names.entry(id);
    int copy = target.names.count();
    if (Names.isInteger(entry)) {
      target.names.append(source.names.integer(entry));
    } else {
      byte[] utf8 = source.names.utf8(entry);
      target.names.append(utf8, 0, utf8.length);
    }
    target.table.put(copy);
    if (target.names.text().length() - textAtEviction > TEXT_PER_EVICTION) {
      textAtEviction = target.names.text().length();
      source.names.text().evict();
      target.limitTextInMemory(textInMemory);
      Supervision.poll();
    }
  }
}
