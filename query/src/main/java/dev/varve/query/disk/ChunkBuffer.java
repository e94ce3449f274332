package dev.varve.query.disk;

import dev.varve.platform.memory.Pages;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one level that stay in memory. During a pass chunks only come in, so nothing needs
 * pinning; between passes, cold ones make room for as many as were turned away. A pass over more
 * than fits therefore keeps what it has, where LRU would lose every chunk just before its next use.
 *
 * <p>Each stripe has a table with an int for each chunk: 0, {@link #LOADING}, or its slot plus one.
 */
final class ChunkBuffer {
  private static final int LOADING = -1;
  private static final int STATIC = Integer.MAX_VALUE;

  /** An edgeMap both ways takes two passes. */
  private static final int HOT_PASSES = 2;

  final int chunkBytes;
  final int slots;
  private final Pages memory;
  private final @Nullable AtomicIntegerArray[] tables;
  private final int[] chunks;
  private final int[] lastUse;
  private final int[] freeSlots;
  private int taken;
  private int pass;
  private int hand;

  /** Workers race to count, and a lost count only evicts less. */
  private int refused;

  ChunkBuffer(int chunkBytes, int slots, boolean weighted) {
    this.chunkBytes = chunkBytes;
    this.slots = slots;
    memory = Pages.allocate((weighted ? 3L : 1L) * slots * chunkBytes);
    tables = new AtomicIntegerArray[slots];
    chunks = new int[slots];
    lastUse = new int[slots];
    freeSlots = new int[slots];
    for (int slot = 0; slot < slots; slot++) {
      freeSlots[slot] = slot;
    }
  }

  long address(int slot) {
    return memory.address() + (long) slot * chunkBytes;
  }

  long weights(int slot) {
    return address(slots) + 2L * slot * chunkBytes;
  }

  /** Returns the slot that holds a chunk, or -1. */
  int find(AtomicIntegerArray table, int chunk) {
    int slot = table.get(chunk) - 1;
    if (slot < 0) {
      return -1;
    }
    lastUse[slot] = Math.max(lastUse[slot], pass);
    return slot;
  }

  /** Returns a slot to read a chunk into, or -1. {@link #publish} follows once it is checked. */
  int admit(AtomicIntegerArray table, int chunk) {
    if (taken == slots) {
      refused++;
      return -1;
    }
    synchronized (this) {
      if (taken == slots || !table.compareAndSet(chunk, 0, LOADING)) {
        return -1;
      }
      int slot = freeSlots[taken++];
      tables[slot] = table;
      chunks[slot] = chunk;
      lastUse[slot] = pass;
      return slot;
    }
  }

  void publish(int slot) {
    Objects.requireNonNull(tables[slot]).set(chunks[slot], slot + 1);
  }

  /** Keeps a chunk for good, if it is here. */
  void fix(AtomicIntegerArray table, int chunk) {
    int slot = find(table, chunk);
    if (slot >= 0) {
      lastUse[slot] = STATIC;
    }
  }

  /** Frees that many slots, whatever their use. Between passes only. */
  void makeRoom(int wanted) {
    evict(wanted - (slots - taken), slots, STATIC);
  }

  void endPass() {
    pass++;
    evict(refused, (int) Math.min(slots, 8L * refused), pass - HOT_PASSES);
    refused = 0;
  }

  void discard() {
    memory.discard();
  }

  private void evict(int wanted, int steps, int usedBefore) {
    for (int step = 0, freed = 0; step < steps && freed < wanted; step++) {
      hand = (hand == 0 ? slots : hand) - 1;
      AtomicIntegerArray table = tables[hand];
      if (table != null && lastUse[hand] < usedBefore) {
        table.set(chunks[hand], 0);
        tables[hand] = null;
        freeSlots[--taken] = hand;
        freed++;
      }
    }
  }
}
