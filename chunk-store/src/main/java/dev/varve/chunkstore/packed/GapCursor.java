package dev.varve.chunkstore.packed;

import dev.varve.platform.memory.Memory;

/** Reads a list of {@link Gaps} one neighbour at a time, for those who may stop early. */
public final class GapCursor {
  private long block;
  private int vertex;
  private int count;
  private int place;
  private int bit;
  private int width;
  private int value;

  /** The places at which the next block, and the next segment, start. */
  private int blockEnd;

  private int segmentEnd;

  /** Moves to before the first of so many neighbours, from the start of a segment on. */
  public void open(long segment, int vertex, int count) {
    block = segment;
    this.vertex = vertex;
    this.count = count;
    place = 0;
    bit = 0;
    blockEnd = 0;
    segmentEnd = 0;
  }

  /** Returns the next neighbour, or -1 after the last. */
  public int next() {
    if (place == count) {
      return -1;
    }
    if (place == blockEnd) {
      block += bit >>> 3;
      bit = 0;
      long head = Memory.getLong(block);
      width = Gaps.width(head);
      if (place == segmentEnd) {
        block += Gaps.headBytes(head);
        segmentEnd += Gaps.SEGMENT;
        blockEnd = ++place + Gaps.BLOCK;
        value = Gaps.first(head, vertex);
        return value;
      }
      block++;
      blockEnd += Gaps.BLOCK;
    }
    value += 1 + ((int) Gaps.bits(block, bit) & (1 << width) - 1);
    bit += width;
    place++;
    return value;
  }
}
