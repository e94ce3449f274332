package dev.varve.bench.lab;

import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.DirectFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Takes files out of the page cache, and counts what a process then reads from the device. */
public final class ColdFiles {
  private ColdFiles() {}

  /** Drops what no process has mapped of the files under a directory. */
  public static void drop(Path directory) throws IOException {
    Disk disk = new RealMachine().disk();
    try (Stream<Path> files = Files.walk(directory)) {
      // Closing a handle on the lock file would give up the process's lock.
      for (Path path :
          files.filter(file -> Files.isRegularFile(file) && file.toFile().length() > 0).toList()) {
        try (DiskFile file = disk.open(path, false);
            DirectFile direct = DirectFile.of(file)) {
          direct.dropCache();
        }
      }
    }
  }
}
