package dev.varve.recovery;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunCheck;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.DamageException;
import dev.varve.keys.Keys;
import dev.varve.platform.Disk;
import dev.varve.platform.Resources;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.pmemstore.GenerationState;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Checks every checksum and invariant of a store. It writes nothing, and may run beside the writer.
 */
public final class Verifier {
  private Verifier() {}

  /** Returns the version that the store holds, or throws at the first damage. */
  public static long verify(Disk disk, Path root, Workers workers) {
    return Rounds.untilSteady(disk, root, (home, manifest) -> verify(home, manifest, workers));
  }

  private static long verify(Home home, Manifest manifest, Workers workers) {
    try (Resources resources = new Resources()) {
      // What the writer may take away comes first.
      long version = manifest.hot().checkpoint().version();
      if (manifest.hot().log().exists()) {
        version = resources.add(Replay.besideWriter(home, manifest), Replay::close).version();
      }
      Keys keys = resources.add(new Keys(home.disk(), home.root(), manifest.keys()), Keys::close);
      Map<Long, Run> runs = new HashMap<>();
      for (long id : manifest.runIds()) {
        runs.put(
            id, resources.add(new Run(home.runFiles(), id, home.settings().shape()), Run::release));
      }
      manifest.hot().generations().forEach(generation -> verify(home, generation.state(), workers));
      keys.verify();
      List<Run> all = List.copyOf(runs.values());
      workers.forEach(
          all.size(), (worker, i) -> RunCheck.verify(all.get(i), home.settings().shape()));
      for (SnapshotState snapshot : manifest.cold().all()) {
        RunStack stack =
            new RunStack(
                home.settings().shape(),
                snapshot.runs().stream().map(id -> Objects.requireNonNull(runs.get(id))).toList());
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
    try (Arenas arenas =
            new Arenas(
                FileMedium.readOnly(home.disk()), home.layout(), state.fileId(), state.capacity());
        Generation generation = new Generation(state.id(), arenas, home.layout())) {
      new GenerationLoader(generation, state)
          .load(shard -> true, workers)
          .ifPresent(
              damage -> {
                throw damage;
              });
    }
  }
}
