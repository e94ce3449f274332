package dev.varve.recovery;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunCheck;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.DamageException;
import dev.varve.keys.Keys;
import dev.varve.platform.Disk;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.pmemstore.GenerationState;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Checks every checksum and invariant of a store. It writes nothing, and may run beside the writer.
 */
public final class Verifier {
  private Verifier() {}

  /** Returns the version that the store holds, or throws at the first damage. */
  public static long verify(Disk disk, Path root, Workers workers) {
    try (Coverage coverage = new Coverage()) {
      return Retries.untilWhole(
          disk, root, (home, manifest) -> verify(home, coverage.trim(manifest), coverage, workers));
    }
  }

  private static long verify(Home home, Manifest manifest, Coverage coverage, Workers workers) {
    try (Resources resources = new Resources()) {
      // What the writer may take away comes first.
      long version = manifest.hot().checkpoint().version();
      if (manifest.hot().log().exists()) {
        try (Replay replay = Replay.besideWriter(home, manifest)) {
          replay.requireUnmoved(home);
          version = replay.version();
        }
      }
      coverage.endsAt(version);
      List<Keys> keys = home.openKeys(manifest, resources);
      Long2ObjectMap<Run> runs = coverage.openRuns(home, manifest);
      manifest.hot().generations().forEach(generation -> verify(home, generation.state(), workers));
      keys.forEach(Keys::verify);
      List<Run> all = List.copyOf(runs.values());
      workers.forEach(all.size(), (worker, i) -> RunCheck.verify(all.get(i)));
      for (SnapshotState snapshot : manifest.cold().all()) {
        RunStack stack =
            new RunStack(
                home.settings().shape(),
                snapshot.runs().stream()
                    .map(id -> Objects.requireNonNull(runs.get(id.longValue())))
                    .toList());
        if (stack.edges() != snapshot.edges()) {
          throw new DamageException(
              home.root().resolve(ManifestFile.NAME),
              0,
              "the runs of version " + snapshot.version() + " do not add up to its edges");
        }
      }
      return version;
    }
  }

  /** Checks the lines of one generation. */
  static void verify(Home home, GenerationState state, Workers workers) {
    Generation generation = home.storedGeneration(state);
    try {
      Optional<DamageException> damage =
          new GenerationLoader(generation, state).load(_ -> true, workers);
      if (damage.isPresent()) {
        throw damage.get();
      }
    } finally {
      generation.release();
    }
  }
}
