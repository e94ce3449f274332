package dev.varve.platform;

import dev.varve.core.VarveException;
import java.nio.file.Path;

/** Persistent memory through libpmem: non-temporal stores, durable by one fence. */
record PmemMedium(Disk disk) implements Medium {
  @Override
  public String name() {
    return "pmem";
  }

  @Override
  public int writeUnit() {
    return XPLINE;
  }

  @Override
  public boolean emulated() {
    return RealMachine.emulatesPmem();
  }

  @Override
  public Extent create(Path path, FileHeader header) {
    ExtentFiles.create(disk, path, header, false);
    Block mapping = map(path, header);
    Linux.advise(mapping.address(), mapping.size(), Linux.MADV_POPULATE_WRITE);
    return new PmemExtent(mapping);
  }

  @Override
  public Extent open(Path path, FileHeader header) {
    return new PmemExtent(map(path, header));
  }

  @Override
  public void delete(Path path) {
    disk.delete(path);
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

  private record PmemExtent(Block mapping) implements Extent {
    @Override
    public long address() {
      return mapping.address() + FileHeader.BYTES;
    }

    @Override
    public void write(long offset, long source, long bytes) {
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
