package dev.varve.recovery;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.file.FileNames;
import dev.varve.pmemstore.GenerationState;
import java.nio.file.Path;
import java.util.function.BiFunction;

/**
 * Reads a store without a lock, beside a writer that deletes and recycles what it no longer needs.
 * What looks like damage is damage only if the manifest still names the part that has it. Otherwise
 * the read starts again, from the newer manifest.
 */
public final class Retries {

  private Retries() {}

  /** Runs {@code read} on the current manifest, and again whenever the writer has overtaken it. */
  public static <T> T untilWhole(Disk disk, Path root, BiFunction<Home, Manifest, T> read) {
    Home.requireStore(disk, root);
    Manifest manifest = ManifestFile.read(disk, root);
    while (true) {
      Home home = new Home(disk, root, manifest.settings());
      home.requireDirectories();
      try {
        return read.apply(home, manifest);
      } catch (DamageException e) {
        Manifest now = ManifestFile.read(disk, root);
        if (!wasGivenUp(e.file(), manifest, now)) {
          throw e;
        }
        manifest = now;
      }
    }
  }

  private static boolean wasGivenUp(Path file, Manifest before, Manifest now) {
    long id = FileNames.idIn(String.valueOf(file.getFileName())).orElse(0);
    if (id == 0 || !before.fileIds().contains(id)) {
      return false;
    }
    if (id == before.hot().log().id()) {
      return now.hasLeftLogOf(before);
    }
    // A later generation may have the same files.
    return !now.fileIds().contains(id) || generationIn(id, before) != generationIn(id, now);
  }

  private static long generationIn(long fileId, Manifest manifest) {
    return manifest.hot().generations().stream()
        .map(Manifest.Filled::state)
        .filter(state -> state.fileId() == fileId)
        .mapToLong(GenerationState::id)
        .findFirst()
        .orElse(0);
  }
}
