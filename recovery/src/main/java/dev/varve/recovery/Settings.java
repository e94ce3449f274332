package dev.varve.recovery;

import dev.varve.buffers.Sharding;
import dev.varve.chunkstore.Shape;
import java.nio.file.Path;
import java.util.List;

/**
 * What a store remembers of its options.
 *
 * @param storeId names the store's own directory inside each of the two lists
 * @param bipartite whether readers of rows put L before sources and R before targets
 * @param medium as asked for, so perhaps {@code auto}
 * @param pmemBytes the budget of the log and the arenas together, or 0 to fit the device
 * @param logBytes the log's share of that, or 0 for the default
 * @param keepSnapshots how many snapshots without a name are kept
 */
public record Settings(
    long storeId,
    Shape shape,
    boolean bipartite,
    Spread spread,
    String medium,
    List<Path> pmemDirs,
    List<Path> chunkDirs,
    boolean batteryBacked,
    long pmemBytes,
    long logBytes,
    int keepSnapshots) {

  /**
   * How vertices are spread over shards, and shards over arenas.
   *
   * @param byDirection whether out-lists and in-lists go to different arenas
   * @param bound whether each arena's threads and memory are bound to its NUMA node
   */
  public record Spread(int shardsPerDirection, int arenas, boolean byDirection, boolean bound) {}

  public Sharding sharding() {
    return new Sharding(spread.shardsPerDirection, shape.directed());
  }

  public int arenaOf(int shard) {
    int arenas = spread.arenas;
    if (!spread.byDirection || !shape.directed() || arenas == 1) {
      return shard % spread.shardsPerDirection % arenas;
    }
    int forOut = Math.ceilDiv(arenas, 2);
    return shard < spread.shardsPerDirection ? shard % forOut : forOut + shard % (arenas - forOut);
  }

  Settings withShape(Shape other) {
    return new Settings(
        storeId,
        other,
        bipartite,
        spread,
        medium,
        pmemDirs,
        chunkDirs,
        batteryBacked,
        pmemBytes,
        logBytes,
        keepSnapshots);
  }

  Settings withStoreId(long id) {
    return new Settings(
        id,
        shape,
        bipartite,
        spread,
        medium,
        pmemDirs,
        chunkDirs,
        batteryBacked,
        pmemBytes,
        logBytes,
        keepSnapshots);
  }

  /**
   * Returns the settings of a copy that has everything in one directory and opens on any machine.
   */
  Settings portable() {
    return new Settings(
        storeId,
        shape,
        bipartite,
        spread,
        "auto",
        List.of(),
        List.of(),
        false,
        pmemBytes,
        logBytes,
        keepSnapshots);
  }
}
