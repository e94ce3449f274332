package dev.varve.platform.media;

import dev.varve.platform.Extent;
import dev.varve.platform.Medium;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;

/** DRAM (XPGraph-D): nothing in it is durable. */
public final class MemoryMedium implements Medium {
  @Override
  public String name() {
    return "memory";
  }

  @Override
  public int writeUnit() {
    return XPLINE;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public Extent create(Path file, FileHeader header) {
    return new MemoryExtent(Block.allocate(header.length()));
  }

  @Override
  public Extent open(Path file, FileHeader header) {
    throw new IllegalStateException("the memory medium keeps nothing to open");
  }

  @Override
  public void delete(Path file) {}

  private record MemoryExtent(Block block) implements Extent {
    @Override
    public long address() {
      return block.address();
    }

    @Override
    public void write(long offset, long source, long bytes) {
      Memory.copy(source, block.address() + offset, bytes);
    }

    @Override
    public void close() {
      block.close();
    }
  }
}
