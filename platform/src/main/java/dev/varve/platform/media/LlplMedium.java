package dev.varve.platform.media;

import com.intel.pmem.llpl.MemoryPool;
import dev.varve.core.BadInputException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Extent;
import dev.varve.platform.Medium;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;
import java.util.List;

/**
 * Persistent memory through Intel's LLPL. It copies only from the heap and hides its mapping, so
 * writes pass through an array and reads use a mapping of their own. It never unmaps a pool.
 */
public record LlplMedium(Disk disk) implements LineMedium {
  private static final int STAGING_BYTES = 64 << 10;
  private static final ThreadLocal<byte[]> STAGING =
      ThreadLocal.withInitial(() -> new byte[STAGING_BYTES]);

  /** Returns the medium, or says what it lacks. */
  public static Medium load(Disk disk) {
    try {
      Class.forName("com.intel.pmem.llpl.MemoryPool", false, LlplMedium.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new BadInputException(
          "the llpl medium needs the jar com.intel.pmem:llpl:1.2.0-release", e);
    }
    for (String library : List.of("libpmemobj", "libpmempool")) {
      if (!Libpmem.isInstalled(library + ".so.1")) {
        throw new BadInputException(
            "the llpl medium needs "
                + library
                + "; install the package "
                + library
                + "1, or use the pmem medium");
      }
    }
    return new LlplMedium(disk);
  }

  @Override
  public String name() {
    return "llpl";
  }

  @Override
  public Extent open(Path path, FileHeader header) {
    try (DiskFile file = ExtentFiles.open(disk, path, header, true)) {
      return new LlplExtent(MemoryPool.openPool(path.toString()), file.map());
    }
  }

  private record LlplExtent(MemoryPool pool, Block mapping) implements Extent {
    @Override
    public long address() {
      return mapping.address() + FileHeader.BYTES;
    }

    @Override
    public void write(long offset, long source, long bytes) {
      byte[] staging = STAGING.get();
      for (long done = 0; done < bytes; done += STAGING_BYTES) {
        int count = (int) Math.min(STAGING_BYTES, bytes - done);
        Memory.read(source + done, staging, 0, count);
        pool.copyFromByteArrayNT(staging, 0, FileHeader.BYTES + offset + done, count);
      }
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
