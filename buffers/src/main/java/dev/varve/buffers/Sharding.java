package dev.varve.buffers;

import dev.varve.core.Direction;

/**
 * Deals vertices out to shards by id modulo {@code perDirection}, a power of two. Ranges would be
 * badly skewed, since hubs are seen first and get the lowest ids. In-lists have shards of their
 * own.
 */
public record Sharding(int perDirection, boolean directed) {
  public int shards() {
    return directed ? 2 * perDirection : perDirection;
  }

  public int shard(Direction direction, int id) {
    return first(direction) + (id & (perDirection - 1));
  }

  /** Returns the lowest shard of a direction. */
  public int first(Direction direction) {
    return directed && direction == Direction.IN ? perDirection : 0;
  }

  /** Returns the number of a vertex within its shard. */
  public int local(int id) {
    return id >>> bits();
  }

  public int id(int shard, int local) {
    return local << bits() | (shard & (perDirection - 1));
  }

  int bits() {
    return Integer.numberOfTrailingZeros(perDirection);
  }
}
