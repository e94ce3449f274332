package dev.varve.platform.threads;

import dev.varve.platform.linux.Linux;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.util.BitSet;

/**
 * A NUMA node, to which threads and memory can be bound. Where that is forbidden, they run unbound.
 */
public final class Node {
  /** Stands for no node in particular: it binds nothing. */
  public static final Node ANY = new Node(-1, new BitSet());

  private final int id;
  final BitSet cpus;
  private volatile boolean refused;

  Node(int id, BitSet cpus) {
    this.id = id;
    this.cpus = cpus;
  }

  /** Returns the kernel's number for the node, or -1 for {@link #ANY}. */
  public int id() {
    return id;
  }

  /** Tells whether everything that was to be bound to this node so far is bound. */
  public boolean binds() {
    return id >= 0 && !refused;
  }

  /** Keeps the calling thread on those of the node's processors that the process may use. */
  public void bindThread() {
    if (id >= 0 && !Linux.bindThread(cpus)) {
      refused = true;
    }
  }

  /** Returns a {@link Block#allocate block} of this node's memory. */
  public Block allocate(long bytes) {
    if (id < 0) {
      return Block.allocate(bytes);
    }
    Block block = Block.allocate(Memory.align(bytes, Block.HUGE_PAGE));
    if (!Linux.bindMemory(block.address(), block.size(), id)) {
      refused = true;
    }
    return block;
  }

  /** Tries both kinds of binding, so that {@link #binds} is right from the start. */
  void probe() {
    allocate(1).close();
    Workers workers = new Workers("varve-probe", 1, this);
    try (workers) {
      workers.start(1, (worker, index) -> {}).join();
    }
  }
}
