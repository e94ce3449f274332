package dev.varve.chunkstore;

import dev.varve.platform.Disk;
import dev.varve.platform.file.FileNames;
import java.nio.file.Path;
import java.util.List;

/**
 * Where runs are kept. A run is an index file in the first directory, and a chunk file in as many
 * of the directories as it has stripes for.
 *
 * @param durable false for temporary runs, which are not synced and lose their names once open
 */
public record RunFiles(Disk disk, List<Path> directories, boolean durable) {
  public Path index(long id) {
    return FileNames.of(directories.getFirst(), "run", id, ".index");
  }

  public Path chunks(long id, int number) {
    return FileNames.of(directories.get(number % directories.size()), "run", id, "." + number);
  }

  /** Returns the name for something that is worked out from a run, and is deleted with it. */
  public Path derived(long id, String what) {
    return FileNames.of(directories.getFirst(), "run", id, "." + what);
  }

  /** Returns the name for a temporary file, which the next opening removes if it is still there. */
  public Path staging(long id, int number) {
    return FileNames.of(directories.getFirst(), "staging", id, "." + number);
  }

  /** Makes the names of new runs durable. */
  public void syncDirectories() {
    directories.forEach(disk::syncDirectory);
  }
}
