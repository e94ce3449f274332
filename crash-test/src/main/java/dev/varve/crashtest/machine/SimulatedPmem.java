package dev.varve.crashtest.machine;

import dev.varve.platform.Extent;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.media.ExtentFiles;
import dev.varve.platform.media.LineMedium;
import dev.varve.platform.memory.Block;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Persistent memory: any subset of the 8-byte words that were not fenced survives a power cut.
 *
 * <p>A real fence covers its own thread's stores, and on a real machine the log and each arena have
 * threads of their own. So here a fence covers one region's extents, and nothing from an earlier
 * opening.
 */
final class SimulatedPmem implements LineMedium {
  private record Store(Inode inode, int position, int bytes) {}

  private final SimulatedDisk disk;
  private final Map<String, List<Store>> unfencedByRegion = new HashMap<>();

  SimulatedPmem(SimulatedDisk disk) {
    this.disk = disk;
  }

  @Override
  public String name() {
    return "pmem";
  }

  @Override
  public SimulatedDisk disk() {
    return disk;
  }

  @Override
  public boolean emulated() {
    return true;
  }

  @Override
  public Extent open(Path path, FileHeader header) {
    ExtentFiles.open(disk, path, header, true).close();
    String region = path.toString().substring(0, path.toString().lastIndexOf('.'));
    try (SimulatedFile file = disk.open(path, true)) {
      file.inode().forgetDirtySectors(); // A direct mapping has no page cache behind it.
      return new Mapped(
          disk,
          path,
          file.inode(),
          file.map(),
          unfencedByRegion.computeIfAbsent(region, _ -> new ArrayList<>()));
    }
  }

  private record Mapped(
      SimulatedDisk disk, Path path, Inode inode, Block mapping, List<Store> unfenced)
      implements Extent {
    @Override
    public long address() {
      return mapping.address() + FileHeader.BYTES;
    }

    @Override
    public void write(long offset, long source, long bytes) {
      int at = Math.toIntExact(FileHeader.BYTES + offset);
      disk.noteWrite(path, inode, at, bytes);
      disk.faults.before(Io.STORE, path, () -> inode.store(at, source, disk.part(bytes, 8)));
      inode.store(at, source, (int) bytes);
      unfenced.add(new Store(inode, at, (int) bytes));
    }

    @Override
    public void drain() {
      disk.faults.before(Io.FENCE, path);
      if (!disk.faults.dropsBarrier()) {
        unfenced.forEach(store -> store.inode.persist(store.position, store.bytes));
        unfenced.clear();
      }
    }

    @Override
    public void close() {
      mapping.close();
    }
  }
}
