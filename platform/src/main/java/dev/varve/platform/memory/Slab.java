package dev.varve.platform.memory;

import dev.varve.platform.threads.Node;
import java.util.ArrayList;
import java.util.List;

/** Hands out zeroed pages that all live until the slab is closed. */
public final class Slab implements AutoCloseable {
  private static final long FIRST_BLOCK = 64 << 10;
  private static final long LARGEST_BLOCK = 32 << 20;

  private final Node node;
  private final List<Block> blocks = new ArrayList<>();
  private long next;
  private long end;
  private volatile long bytes;

  /** Creates a slab whose memory is local to {@code node}. */
  public Slab(Node node) {
    this.node = node;
  }

  /** Returns the address of {@link Memory#PAGE} zero bytes. */
  public synchronized long page() {
    if (next == end) {
      Block block = node.allocate(Math.clamp(bytes, FIRST_BLOCK, LARGEST_BLOCK));
      blocks.add(block);
      next = block.address();
      end = next + block.size();
    }
    bytes = bytes + Memory.PAGE;
    next += Memory.PAGE;
    return next - Memory.PAGE;
  }

  /** Returns how much has been handed out. */
  public long bytes() {
    return bytes;
  }

  /** Moves all pages out of memory. */
  public synchronized void swapOut(Swap swap) {
    for (Block block : blocks) {
      swap.take(block, block == blocks.getLast() ? next - block.address() : block.size());
    }
  }

  @Override
  public synchronized void close() {
    blocks.forEach(Block::close);
  }
}
