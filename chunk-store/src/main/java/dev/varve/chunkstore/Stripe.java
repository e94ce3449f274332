package dev.varve.chunkstore;

import dev.varve.platform.memory.Memory;

/**
 * Up to 2 MiB of chunks of one level, or one super vertex, in one piece of a chunk file. Stripes
 * are what is spread over the SSDs. In a weighted run the weights follow, each at twice the offset
 * of its neighbour.
 *
 * @param file the number of the chunk file
 * @param offset where the stripe starts in that file's content
 * @param bytes its length in whole pages, without the weights
 * @param firstSlot where its lists start in the slot table
 * @param slots how many lists it holds
 * @param usedBytes how much of it the lists fill
 */
public record Stripe(
    Level level, int file, long offset, long bytes, int firstSlot, int slots, long usedBytes) {
  /** The most that a stripe of chunks holds. */
  public static final int MAX_BYTES = 2 << 20;

  /** Returns where the weights start in the file's content. */
  public long weightsOffset() {
    return offset + bytes;
  }

  /** Returns the same stripe with its place in the slot table. */
  public Stripe from(int slot) {
    return new Stripe(level, file, offset, bytes, slot, slots, usedBytes);
  }

  public static long pages(long end) {
    return Memory.align(end, Memory.PAGE);
  }
}
