package dev.varve.adjacency;

import dev.varve.buffers.Pool;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Slab;
import dev.varve.platform.threads.Node;
import dev.varve.pmemstore.Layout;
import java.util.ArrayList;
import java.util.List;

/**
 * What each arena has on its NUMA node: a buffer pool, and memory for the state of its vertices.
 */
final class NodeMemory implements AutoCloseable {

  /** Beyond this share of a pool, the next batch would empty it and flush shards one by one. */
  private static final double NEARLY_FULL = 0.75;

  private final Layout layout;
  private final List<Pool> pools = new ArrayList<>();
  private final List<Slab> slabs = new ArrayList<>();
  private final Resources resources = new Resources();

  NodeMemory(Layout layout, long poolBytes) {
    this.layout = layout;
    for (Node node : layout.nodes()) {
      pools.add(resources.add(new Pool(poolBytes, node), Pool::close));
      slabs.add(resources.add(new Slab(node), Slab::close));
    }
  }

  Pool pool(int shard) {
    return pools.get(layout.arenaOf().applyAsInt(shard));
  }

  Slab slab(int shard) {
    return slabs.get(layout.arenaOf().applyAsInt(shard));
  }

  /** Tells whether any pool is nearly used up. */
  boolean runsShort() {
    return pools.stream().anyMatch(pool -> pool.usedBytes() > NEARLY_FULL * pool.capacity());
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
