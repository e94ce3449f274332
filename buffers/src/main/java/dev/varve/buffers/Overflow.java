package dev.varve.buffers;

/** Takes the records of a vertex that leave DRAM. */
@FunctionalInterface
public interface Overflow {
  /** How many bytes past the records may be read, so that they can be copied in whole pieces. */
  int SLACK = 32;

  /** Takes {@code words} words of records of the vertex numbered {@code local} in its shard. */
  void accept(int local, long address, int words);
}
