package dev.varve.platform.media;

import dev.varve.platform.Disk;
import dev.varve.platform.Extent;
import dev.varve.platform.Medium;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.FileHeader;
import java.nio.file.Path;

/** Persistent memory: files that are mapped, written an XPLine at a time, and never synced. */
public interface LineMedium extends Medium {
  /** Returns what creates and deletes the files. */
  Disk disk();

  @Override
  default int writeUnit() {
    return XPLINE;
  }

  @Override
  default boolean emulated() {
    return RealMachine.emulatesPmem();
  }

  @Override
  default Extent create(Path path, FileHeader header) {
    ExtentFiles.create(disk(), path, header, false);
    return open(path, header);
  }

  @Override
  default void delete(Path path) {
    disk().delete(path);
  }
}
