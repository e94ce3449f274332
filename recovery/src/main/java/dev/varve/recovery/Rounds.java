package dev.varve.recovery;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import java.nio.file.Path;
import java.util.function.BiFunction;

/**
 * Reads a store without a lock, beside a writer that deletes and recycles what it no longer needs.
 */
public final class Rounds {
  private Rounds() {}

  /**
   * Runs {@code round} on the current manifest, and again if it meets what looks like damage while
   * the manifest moves. Damage is real once the manifest has stayed, or it turns up twice in one
   * place.
   */
  public static <T> T untilSteady(Disk disk, Path root, BiFunction<Home, Manifest, T> round) {
    Home.requireStore(disk, root);
    Manifest manifest = ManifestFile.read(disk, root);
    String seen = "";
    while (true) {
      Home home = new Home(disk, root, manifest.settings());
      home.requireDirectories();
      try {
        return round.apply(home, manifest);
      } catch (DamageException e) {
        Manifest now = ManifestFile.read(disk, root);
        if (now.equals(manifest) || e.getMessage().equals(seen)) {
          throw e;
        }
        manifest = now;
        seen = e.getMessage();
      }
    }
  }
}
