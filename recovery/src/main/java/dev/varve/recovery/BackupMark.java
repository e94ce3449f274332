package dev.varve.recovery;

import dev.varve.core.BadInputException;
import dev.varve.platform.Disk;
import java.nio.file.Path;

/**
 * The empty file that says at which version a directory was made as a backup. A backup is a store,
 * and may have been written to since. Then its version is another, and replacing it would lose
 * commits.
 */
final class BackupMark {
  private static final String PREFIX = "backup.at-";

  private BackupMark() {}

  /**
   * Marks a backup that is about to get that version. The directory is left to the caller to sync.
   */
  static void write(Disk disk, Path root, long version) {
    // Creating it again would unlink it first.
    if (!disk.exists(root.resolve(PREFIX + version))) {
      disk.create(root.resolve(PREFIX + version)).close();
    }
  }

  /** Deletes the marks of all other versions. */
  static void keepOnly(Disk disk, Path root, long version) {
    disk.list(root).stream()
        .filter(name -> name.startsWith(PREFIX) && !name.equals(PREFIX + version))
        .forEach(name -> disk.delete(root.resolve(name)));
  }

  /** Returns the version of a store, or refuses it unless it is a backup that took no commit. */
  static long versionToReplace(Disk disk, Path root, Manifest manifest) {
    long version = lastVersion(disk, root, manifest);
    // The first release left no mark, so there only the versions can be compared.
    if (!disk.exists(root.resolve(PREFIX + version)) && ManifestFile.format(disk, root) > 1) {
      throw new BadInputException(
          root
              + " may have commits of its own, which a backup would replace; name an empty directory");
    }
    return version;
  }

  private static long lastVersion(Disk disk, Path root, Manifest manifest) {
    if (!manifest.hot().log().exists()) {
      return manifest.hot().checkpoint().version();
    }
    try (Replay log = new Replay(new Home(disk, root, manifest.settings()), manifest)) {
      return log.version();
    }
  }
}
