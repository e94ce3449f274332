package dev.varve.platform.memory;

import java.util.Objects;
import java.util.stream.IntStream;

/** An off-heap array of ints that starts as zeros. Its memory is padded to whole pages. */
public final class IntArray implements AutoCloseable {
  private final Block block;
  private final long address;
  private final long length;

  public IntArray(long length) {
    this.length = length;
    block = Block.allocate(Memory.align(length * Integer.BYTES, Memory.PAGE));
    address = block.address();
  }

  /** Returns an array of so many values. */
  public static IntArray of(int length, IntStream values) {
    IntArray array = new IntArray(length);
    int[] next = {0};
    values.forEachOrdered(value -> array.set(next[0]++, value));
    return array;
  }

  public long length() {
    return length;
  }

  public long address() {
    return address;
  }

  public long bytes() {
    return length * Integer.BYTES;
  }

  public int get(long index) {
    return Memory.getInt(address + Objects.checkIndex(index, length) * Integer.BYTES);
  }

  public void set(long index, int value) {
    Memory.putInt(address + Objects.checkIndex(index, length) * Integer.BYTES, value);
  }

  /** Adds to an entry that counts something, and stops at the largest int. */
  public void add(long index, int amount) {
    set(index, (int) Math.min(Integer.MAX_VALUE, (long) get(index) + amount));
  }

  @Override
  public void close() {
    block.close();
  }
}
