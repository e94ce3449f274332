package dev.varve.adjacency;

import dev.varve.core.DamageException;
import dev.varve.core.VarveException;
import dev.varve.log.CommitPoint;
import dev.varve.log.LogRange;
import dev.varve.platform.media.MemoryMedium;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.pmemstore.GenerationState;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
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
public final class ShardLoader {
  /** The id of the generation that the log is replayed into. No stored one has it. */
  static final long REPLAYED = 0;

  /** Enough for one vertex in both directions. Each takes a pass over the files. */
  private static final int ONE_BY_ONE = 2;

  private final HotGraph hot;
  private final Consumer<DamageException> onDamage;
  private final List<GenerationLoader> generations = new ArrayList<>();
  private @Nullable LogRange replay;
  private @Nullable Generation replayed;
  private CommitPoint point = CommitPoint.START;
  private volatile IntSet loaded = IntSet.of();
  private volatile boolean complete;
  private @Nullable RuntimeException failure;

  /** Takes on the loading of an empty hot graph. */
  public ShardLoader(HotGraph hot, Consumer<DamageException> onDamage) {
    this.hot = hot;
    this.onDamage = onDamage;
    hot.loadOnDemand(this);
  }

  /** Opens the files of the next stored generation, which ends at {@code end}. */
  public synchronized void add(GenerationState state, CommitPoint end, Arenas arenas) {
    Generation generation = new Generation(state.id(), arenas, hot.layout, Arenas::close);
    hot.addFrozen(generation, end);
    generations.add(new GenerationLoader(generation, state));
  }

  /**
   * Adds the commits after those, which end at {@code end}. The log stays open as long as the
   * graph.
   */
  public synchronized void add(LogRange log, CommitPoint end) {
    replay = log;
    point = end;
    replayed =
        new Generation(
            REPLAYED,
            new Arenas(new MemoryMedium(), hot.layout, REPLAYED, Arenas.MAX_CAPACITY),
            hot.layout,
            Arenas::close);
    hot.addFrozen(replayed, end);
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

  private synchronized boolean load(int shard) {
    IntSet before = loaded;
    if (complete || before.contains(shard)) {
      return false;
    }
    if (failure != null) {
      throw failure;
    }
    try {
      // A list of events needs the lines that it names, and all shards give those their names.
      if (shard >= 0 && before.size() < ONE_BY_ONE && !hot.shape.keepsTime()) {
        load(other -> other == shard, Workers.inline());
        IntSet more = new IntOpenHashSet(before);
        more.add(shard);
        loaded = more;
      } else {
        load(before.isEmpty() ? other -> true : other -> !before.contains(other), hot.passes.all());
        complete = true;
      }
    } catch (RuntimeException | Error e) {
      failure =
          e instanceof RuntimeException known
              ? known
              : new VarveException(
                  "the store could not be loaded: " + e, e); // Some shards are half loaded.
      throw e;
    }
    return true;
  }

  private void load(IntPredicate wanted, Workers workers) {
    generations.forEach(generation -> generation.load(wanted, workers).ifPresent(onDamage));
    Generation target = replayed;
    if (replay == null || target == null) {
      return;
    }
    try (Applier applier = new Applier(hot, point, workers.count(), wanted)) {
      for (long position = replay.start(); position < replay.end(); ) {
        Applier.Commits commits =
            applier.read(replay.reader(), position, replay.end(), applier.batchEdges());
        target.reserve(applier.prepare(commits, false));
        position = applier.apply(commits, target);
        if (position == replay.end() || hot.memory.runsShort()) {
          applier.flush(target);
        }
      }
    }
  }
}
