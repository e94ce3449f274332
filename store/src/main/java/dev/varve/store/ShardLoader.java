package dev.varve.store;

import dev.varve.core.DamageException;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.media.MemoryMedium;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Progress;
import dev.varve.recovery.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Loads a reader's hot tiers when they are read: the first shards one by one, so that one question
 * gets a quick answer, and then all the rest. The log is replayed into a generation in memory.
 *
 * <p>The files are opened at once, and no later writer changes what they held: it starts a log of
 * its own, only appends to the arenas, and in the end deletes them.
 */
final class ShardLoader implements AutoCloseable {
  /** The id of the generation that the log is replayed into. No stored one has it. */
  static final long REPLAYED = 0;

  /** Enough for one vertex in both directions. Each takes a pass over the files. */
  private static final int ONE_BY_ONE = 2;

  private final Tiers tiers;
  private final Consumer<DamageException> onDamage;
  private final List<GenerationLoader> generations = new ArrayList<>();
  private @Nullable Replay replay;
  private Progress progress = Progress.START;
  private volatile Set<Integer> loaded = Set.of();
  private volatile boolean complete;
  private @Nullable RuntimeException failure;

  ShardLoader(Tiers tiers, Consumer<DamageException> onDamage) {
    this.tiers = tiers;
    this.onDamage = onDamage;
  }

  /**
   * Opens the files and restores the keys, and returns the last commit. No writer may be running.
   */
  synchronized Progress open(Manifest manifest) {
    for (Manifest.Filled filled : manifest.hot().generations()) {
      generations.add(tiers.openGeneration(filled.state(), FileMedium.readOnly(tiers.home.disk())));
    }
    progress = manifest.hot().checkpoint();
    if (manifest.hot().log().exists()) {
      replay = new Replay(tiers.home, manifest);
      replay.damage().ifPresent(onDamage);
      progress = replay.restoreKeys(tiers.keys);
      tiers.addGeneration(
          REPLAYED, new Arenas(new MemoryMedium(), tiers.layout, REPLAYED, Arenas.MAX_CAPACITY));
    }
    return progress;
  }

  void require(int shard) {
    if (!complete && !loaded.contains(shard)) {
      Supervision.suspend(() -> load(shard));
    }
  }

  void requireAll() {
    if (!complete) {
      // Shards that are half loaded would be of no use to any later read.
      Supervision.suspend(() -> load(-1));
    }
  }

  @Override
  public synchronized void close() {
    if (replay != null) {
      replay.close();
    }
  }

  private synchronized void load(int shard) {
    Set<Integer> before = loaded;
    if (complete || before.contains(shard)) {
      return;
    }
    if (failure != null) {
      throw failure;
    }
    try {
      if (shard >= 0 && before.size() < ONE_BY_ONE) {
        load(other -> other == shard, Workers.inline());
        loaded = Set.copyOf(Layers.join(List.copyOf(before), List.of(shard)));
      } else {
        load(
            before.isEmpty() ? other -> true : other -> !before.contains(other), tiers.crews.all());
        complete = true;
      }
    } catch (RuntimeException e) {
      failure = e; // Some shards are half loaded.
      throw e;
    }
  }

  private void load(IntPredicate wanted, Workers workers) {
    generations.forEach(generation -> generation.load(wanted, workers).ifPresent(onDamage));
    if (replay == null) {
      return;
    }
    Generation target = tiers.layers().active();
    try (Applier applier = new Applier(tiers, progress, workers.count(), wanted)) {
      for (long position = replay.start(); position < replay.end(); ) {
        Applier.Commits commits =
            applier.read(replay.reader(), position, replay.end(), applier.batchEdges());
        target.reserve(applier.worstCase(commits));
        position = applier.apply(commits);
        if (position == replay.end() || tiers.lanes.runsShort()) {
          applier.flush();
        }
      }
    }
  }
}
