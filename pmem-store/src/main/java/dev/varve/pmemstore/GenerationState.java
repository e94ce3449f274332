package dev.varve.pmemstore;

import java.util.List;

/**
 * What the manifest holds of a generation.
 *
 * @param id is part of every line's checksum
 * @param fileId names the extents, which a later generation may recycle
 * @param capacity the most bytes in one arena
 * @param tails the durable length of each arena
 * @param lines how many lines each shard has, which tells whose they were when some are damaged
 */
public record GenerationState(
    long id, long fileId, long capacity, List<Long> tails, List<Integer> lines) {
  public long bytes() {
    return tails.stream().mapToLong(Long::longValue).sum();
  }

  public GenerationState withFile(long fileId) {
    return new GenerationState(id, fileId, capacity, tails, lines);
  }
}
