package dev.varve.buffers;

/** Takes the content of a buffer that is full or flushed. */
@FunctionalInterface
public interface Overflow {
  /** Takes {@code words} words of records of the vertex numbered {@code local} in its shard. */
  void accept(int local, long address, int words);
}
