package dev.varve.chunkstore.history;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Workers;

/** Records that are stored in shards, each with all those of its own vertices. */
public interface ShardedRecords {
  /** Is shown some records of a vertex, which stay at {@code address} during the call. */
  @FunctionalInterface
  interface Visitor {
    void visit(int local, long address, int words);
  }

  /** Returns a bound on the worker numbers of {@link #forEachShard}. */
  int workers();

  /** Runs a task for each shard of a direction, in parallel. */
  void forEachShard(Direction direction, Workers.Task task);

  /** Visits the records of a shard, each vertex's oldest first. */
  void read(int shard, Scratch scratch, Visitor visitor);

  /** Returns the number of a vertex within its shard. */
  int local(int id);

  int id(int shard, int local);
}
