package dev.varve.platform.media;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileHeader;
import java.nio.file.Path;

/** The file behind an extent: a header, then the content. */
public final class ExtentFiles {
  private ExtentFiles() {}

  /**
   * Creates the file with all its blocks, because a full disk under a mapping kills the JVM.
   *
   * @param filled whether to write the blocks too, which makes each later sync cheaper
   */
  public static void create(Disk disk, Path path, FileHeader header, boolean filled) {
    try (Resources onFailure = new Resources()) {
      onFailure.add(path, disk::delete);
      try (DiskFile file = disk.create(path)) {
        if (filled) {
          file.fill(FileHeader.BYTES + header.length());
        } else {
          file.reserve(FileHeader.BYTES + header.length());
        }
        header.write(file);
        file.sync();
      }
      disk.syncDirectory(path.resolveSibling("").toAbsolutePath());
      onFailure.keep();
    }
  }

  /** Opens the file, and checks that it is whole and has the given header. */
  public static DiskFile open(Disk disk, Path path, FileHeader header, boolean writable) {
    try (Resources onFailure = new Resources()) {
      DiskFile file = onFailure.add(disk.open(path, writable), DiskFile::close);
      if (!FileHeader.read(file, header.kind(), header.id()).equals(header)) {
        throw new DamageException(path, 0, "the header gives the wrong length");
      }
      FileHeader.requireSize(file, FileHeader.BYTES + header.length());
      onFailure.keep();
      return file;
    }
  }
}
