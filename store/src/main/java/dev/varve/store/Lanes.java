package dev.varve.store;

import dev.varve.buffers.Pool;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Slab;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Topology;
import dev.varve.recovery.Home;
import dev.varve.recovery.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What each arena has on its NUMA node: a buffer pool, and memory for the state of its vertices.
 */
final class Lanes implements AutoCloseable {
  private final Settings settings;
  private final List<Node> nodes;
  private final List<Pool> pools = new ArrayList<>();
  private final List<Slab> slabs = new ArrayList<>();
  private final Resources resources = new Resources();

  Lanes(Settings settings, List<Node> nodes, long poolBytes) {
    this.settings = settings;
    this.nodes = nodes;
    for (Node node : nodes) {
      pools.add(resources.add(new Pool(poolBytes, node), Pool::close));
      slabs.add(resources.add(new Slab(node), Slab::close));
    }
  }

  /**
   * Returns each arena's node: that of its device where the kernel names one, and else the next in
   * turn.
   */
  static List<Node> nodes(Home home, Topology topology) {
    List<Path> directories = home.arenaDirs();
    List<Node> usable = home.settings().spread().bound() ? topology.nodes() : List.of();
    boolean ownDevices = !home.settings().pmemDirs().isEmpty();
    IntFunction<Node> nodeOf =
        arena -> {
          if (usable.isEmpty()) {
            return Node.ANY;
          }
          Node inTurn = usable.get(arena % usable.size());
          Node node = ownDevices ? topology.nodeOf(directories.get(arena)).orElse(inTurn) : inTurn;
          return node.binds() ? node : Node.ANY;
        };
    return IntStream.range(0, directories.size()).mapToObj(nodeOf).toList();
  }

  /** Says what is bound, or why nothing is. */
  static String describe(Settings settings, Topology topology, List<Node> nodes) {
    if (nodes.stream().allMatch(Node::binds)) {
      return "bound to nodes " + nodes.stream().map(Node::id).toList();
    } else if (!settings.spread().bound()) {
      return "unbound: the placement is none";
    }
    return topology.nodes().isEmpty()
        ? "unbound: there is one node"
        : "unbound: the system forbids binding";
  }

  Pool pool(int shard) {
    return pools.get(settings.arenaOf(shard));
  }

  Slab slab(int shard) {
    return slabs.get(settings.arenaOf(shard));
  }

  List<Node> nodes() {
    return nodes;
  }

  /** Tells whether any pool is nearly empty. */
  boolean runsShort() {
    return pools.stream().anyMatch(pool -> pool.usedBytes() > pool.capacity() / 4 * 3);
  }

  long usedBytes() {
    return pools.stream().mapToLong(Pool::usedBytes).sum();
  }

  long capacity() {
    return pools.stream().mapToLong(Pool::capacity).sum();
  }

  @Override
  public void close() {
    resources.close();
  }
}
