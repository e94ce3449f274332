package dev.varve.adjacency;

import dev.varve.buffers.Partition;
import dev.varve.log.CommitBody;
import dev.varve.log.LogWriter;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.pmemstore.Generation;

/** Bounds on the space that commits take in an arena. It is claimed before they are applied. */
public record ArenaSpace(int shards, boolean weighted) {

  /** Returns the most edges that one commit has in a log of this size. */
  public long maxCommitEdges(long logBytes) {
    return LogWriter.maxBodyBytes(logBytes) / CommitBody.edgeBytes(weighted);
  }

  /** Returns the capacity that the largest commit of a log of this size needs. */
  public long leastCapacity(long logBytes) {
    return Memory.align(worstCase(maxCommitEdges(logBytes), 0, 0, 1), Memory.PAGE);
  }

  /**
   * Returns the most that an arena grows if {@code edges} join what is buffered and all is flushed,
   * wherever their vertices are.
   */
  long worstCase(long edges, long bufferedWords, long bufferedLists, int batchSlices) {
    long records = 2 * edges;
    long rounds = Math.ceilDiv(edges, (long) batchSlices * Partition.SLICE_EDGES);
    long visits = Math.min(records, rounds * shards) + Math.min(records + bufferedLists, shards);
    return Generation.worstCaseBytes(
        bufferedWords + records * Records.width(weighted), bufferedLists + records, visits);
  }
}
