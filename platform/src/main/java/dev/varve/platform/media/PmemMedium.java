package dev.varve.platform.media;

import dev.varve.core.VarveException;
import dev.varve.platform.Disk;
import dev.varve.platform.Extent;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.memory.Block;
import java.nio.file.Path;

/** Persistent memory through libpmem: non-temporal stores, durable by one fence. */
public record PmemMedium(Disk disk) implements LineMedium {
  @Override
  public String name() {
    return "pmem";
  }

  @Override
  public Extent open(Path path, FileHeader header) {
    return new PmemExtent(map(path, header));
  }

  private Block map(Path path, FileHeader header) {
    ExtentFiles.open(disk, path, header, true).close();
    Libpmem.Mapping mapping = Libpmem.map(path);
    if (!mapping.persistent()) {
      mapping.block().close();
      throw new VarveException(path + " is not mapped as persistent memory; use the file medium");
    }
    return mapping.block();
  }

  private static final class PmemExtent implements Extent {
    /** Mapping pages ahead in one call costs half of what a fault for each does. */
    private static final long AHEAD = 1 << 20;

    private final Block mapping;
    private volatile long populated;

    PmemExtent(Block mapping) {
      this.mapping = mapping;
    }

    @Override
    public long address() {
      return mapping.address() + FileHeader.BYTES;
    }

    @Override
    public void write(long offset, long source, long bytes) {
      if (offset + bytes > populated) {
        long from = Math.max(populated, offset);
        long to = Math.min(mapping.size() - FileHeader.BYTES, offset + bytes + AHEAD);
        populated = to;
        Linux.advise(address() + from, to - from, Linux.MADV_POPULATE_WRITE);
      }
      Libpmem.copy(source, address() + offset, bytes);
    }

    @Override
    public void drain() {
      Libpmem.drain();
    }

    @Override
    public void close() {
      mapping.close();
    }
  }
}
