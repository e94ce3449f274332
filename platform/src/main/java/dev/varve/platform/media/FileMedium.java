package dev.varve.platform.media;

import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Extent;
import dev.varve.platform.Medium;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;

/** Ordinary files: written by system call, read through a mapping, durable by {@code fdatasync}. */
public final class FileMedium implements Medium {
  private final Disk disk;
  private final boolean writable;

  public FileMedium(Disk disk) {
    this(disk, true);
  }

  private FileMedium(Disk disk, boolean writable) {
    this.disk = disk;
    this.writable = writable;
  }

  /** Returns a medium through which the extents of any persistent medium can be read. */
  public static Medium readOnly(Disk disk) {
    return new FileMedium(disk, false);
  }

  @Override
  public String name() {
    return "file";
  }

  @Override
  public int writeUnit() {
    return Memory.PAGE;
  }

  @Override
  public Extent create(Path path, FileHeader header) {
    // The log is synced for every group of commits, an arena only at a checkpoint.
    ExtentFiles.create(disk, path, header, header.kind() == FileHeader.Kind.LOG);
    return open(path, header);
  }

  @Override
  public Extent open(Path path, FileHeader header) {
    try (Resources resources = new Resources()) {
      DiskFile file =
          resources.add(ExtentFiles.open(disk, path, header, writable), DiskFile::close);
      Block mapping = resources.add(file.map(), Block::close);
      return new FileExtent(file, mapping, resources.transfer());
    }
  }

  @Override
  public void delete(Path path) {
    disk.delete(path);
  }

  private record FileExtent(DiskFile file, Block mapping, Resources resources) implements Extent {
    @Override
    public long address() {
      return mapping.address() + FileHeader.BYTES;
    }

    @Override
    public void evict() {
      mapping.evict();
    }

    /** For a pass over everything, copying costs less than mapping each page. */
    @Override
    public void read(long offset, long target, long bytes) {
      if (bytes < Memory.PAGE) {
        Extent.super.read(offset, target, bytes);
      } else {
        file.read(FileHeader.BYTES + offset, target, bytes);
      }
    }

    @Override
    public void write(long offset, long source, long bytes) {
      file.write(FileHeader.BYTES + offset, source, bytes);
    }

    @Override
    public void sync() {
      file.sync();
    }

    @Override
    public void close() {
      resources.close();
    }
  }
}
