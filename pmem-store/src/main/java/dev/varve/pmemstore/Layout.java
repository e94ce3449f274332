package dev.varve.pmemstore;

import dev.varve.platform.threads.Node;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Where the shards of a store live.
 *
 * @param directories the directory of each arena
 * @param nodes the NUMA node of each arena
 * @param eventShard the shard of the {@link EventLines}, or -1 if the store keeps no time
 * @param arenaOf gives the arena of a shard
 */
public record Layout(
    int shards,
    int eventShard,
    List<Path> directories,
    List<Node> nodes,
    IntUnaryOperator arenaOf) {
  public int arenas() {
    return directories.size();
  }
}
