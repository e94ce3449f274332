package dev.varve.recovery;

import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.keys.KeyState;
import dev.varve.platform.Disk;
import dev.varve.platform.file.FileNames;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * The empty file that says at which version a directory was made as a backup. A backup is a store,
 * and may have been written to since. Then its version is another, and replacing it would lose
 * commits.
 *
 * <p>Its name has the id of the backup's keys, so it goes when they do.
 */
final class BackupMark {
  private static final String AT = ".at-";

  private BackupMark() {}

  /**
   * Marks the backup that is about to get these keys. The directory is left to the caller to sync.
   */
  static void write(Disk disk, Path root, KeyState keys, long version) {
    disk.create(path(root, keys, Long.toString(version))).close();
  }

  /** Returns the version of a store, or refuses it unless it is a backup that took no commit. */
  static long versionToReplace(Disk disk, Path root, Manifest manifest) {
    long version = lastVersion(disk, root, manifest);
    String prefix = String.valueOf(path(root, manifest.keys(), "").getFileName());
    boolean unchanged =
        disk.list(root).stream()
            .filter(name -> name.matches(Pattern.quote(prefix) + "\\d{1,18}"))
            .anyMatch(name -> version <= Long.parseLong(name.substring(prefix.length())));
    // The first release left no mark, so there only the versions can be compared.
    if (!unchanged && !ManifestFile.hasFormat1(disk, root)) {
      throw new BadInputException(
          root
              + " may have commits of its own, which a backup would replace; name an empty directory");
    }
    return version;
  }

  private static long lastVersion(Disk disk, Path root, Manifest manifest) {
    if (manifest.hot().log().exists()) {
      try (Replay log = new Replay(new Home(disk, root, manifest.settings()), manifest)) {
        return log.version();
      } catch (DamageException unreadable) {
        // A backup with a damaged log is worth replacing.
      }
    }
    return manifest.hot().checkpoint().version();
  }

  private static Path path(Path root, KeyState keys, String version) {
    return FileNames.of(root, "backup", keys.fileId(), AT + version);
  }
}
