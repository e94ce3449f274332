package dev.varve.spark;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Edgeless;
import dev.varve.chunkstore.events.Projection;
import dev.varve.chunkstore.events.StepRange;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.NotFoundException;
import dev.varve.core.internal.Steps;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.StreamClock;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Workers;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.SnapshotState;
import dev.varve.spark.rows.HubKeys;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The mapped runs and keys of a shard. They outlive their deletion by the writer. Nothing checks
 * reads of them, so whoever closes this must be sure that nobody reads any more.
 */
public final class OpenShard implements AutoCloseable {
  public final RunStack stack;
  public final KeyView keys;

  /** What the lists are read from, if only a range of time is asked for. */
  public final @Nullable Projection range;

  private final Resources resources;
  private @Nullable HubKeys hubKeys;

  private OpenShard(Shard shard, Manifest manifest) {
    SnapshotState snapshot = shard.in(manifest);
    Home home = new Home(Shard.DISK, shard.path(), manifest.settings());
    Shape shape = manifest.settings().shape();
    try (Resources parts = new Resources()) {
      List<Run> runs = new ArrayList<>();
      for (long id : snapshot.runs()) {
        runs.add(parts.add(new Run(home.runFiles(), id, shape), Run::release));
      }
      stack = new RunStack(shape, runs);
      KeyView all =
          parts
              .add(new Keys(Shard.DISK, shard.path(), manifest.keysOf(snapshot)), Keys::close)
              .at(snapshot.keys());
      List<Run> events =
          snapshot.timed().events().stream()
              .map(id -> parts.add(new Run(home.runFiles(), id, shape.ofHistory()), Run::release))
              .toList();
      Vertices vertices =
          new Vertices(all.mark().ids(), all.mark().retired(), all::isRetired, all::retired);
      StreamClock clock = snapshot.timed().clock();
      StepRange steps =
          shard.range().isAll()
              ? null
              : StepRange.kept(shape, clock.time())
                  .between(shard.range().from(), shard.range().to());
      Projection projection =
          new Projection(
              shape,
              events,
              History.of(List.of()),
              vertices,
              steps == null ? Steps.NONE : steps.from(),
              steps == null ? Steps.FOR_EVER : steps.to(),
              Workers.inline());
      range = steps == null ? null : projection;
      keys =
          !shape.keepsTime()
              ? all
              : all.without(
                  steps != null
                      ? projection.absent()
                      : Edgeless.absent(
                          stack, vertices, id -> clock.keepsVertices() && projection.isKept(id)));
      resources = parts.transfer();
    }
  }

  /**
   * Opens a shard, and tries again if the writer deletes a file just then. Unlike other readers it
   * does not ask for the directories of the hot tiers, which only the writer's machine has.
   */
  static OpenShard open(Shard shard) {
    if (!Home.holdsStore(Shard.DISK, shard.path())) {
      throw new NotFoundException(
          "there is no store at "
              + shard.root()
              + " on this machine; the driver and all executors must mount it at that path");
    }
    Manifest manifest = ManifestFile.read(Shard.DISK, shard.path());
    while (true) {
      try {
        return new OpenShard(shard, manifest);
      } catch (DamageException e) {
        Manifest now = ManifestFile.read(Shard.DISK, shard.path());
        if (now.fileIds().equals(manifest.fileIds())) {
          throw e;
        }
        manifest = now;
      }
    }
  }

  /** Returns the out-degree of an id, which may be retired. */
  int degree(int id) {
    int rank = stack.ranking().rank(id);
    return rank < 0 ? 0 : stack.degree(Direction.OUT, rank);
  }

  /** Returns the table of integer keys. The first to ask decides its size. */
  public synchronized HubKeys hubKeys(long wanted) {
    if (hubKeys == null) {
      hubKeys = resources.add(new HubKeys(keys, stack, wanted), HubKeys::close);
    }
    return hubKeys;
  }

  /** Returns the bytes of the longest string key, or -1 if all keys are integers. */
  int longestText() {
    int longest = -1;
    for (int id = 0, ids = keys.mark().ids(); id < ids; id++) {
      if (!keys.isInteger(id) && !keys.isRetired(id)) {
        longest = Math.max(longest, keys.length(id));
      }
    }
    return longest;
  }

  @Override
  public synchronized void close() {
    resources.close();
  }
}
