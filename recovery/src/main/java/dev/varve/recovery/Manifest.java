package dev.varve.recovery;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyState;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.pmemstore.GenerationState;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongRBTreeSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Everything that a store consists of. The graph is the newest snapshot, then the spills, then the
 * generations, then the log from the checkpoint on.
 *
 * @param keys those of the newest epoch, which all of that is in
 * @param earlierKeys those that kept snapshots of earlier epochs need
 */
public record Manifest(
    Settings settings, KeyState keys, List<KeyState> earlierKeys, Hot hot, Cold cold) {
  /**
   * The tiers on the medium.
   *
   * @param medium the one that was last in use
   * @param emulated whether that was emulated persistent memory
   * @param checkpoint the last commit that the generations hold
   * @param generations oldest first; the last takes writes
   */
  public record Hot(
      String medium, boolean emulated, CommitPoint checkpoint, Log log, List<Filled> generations) {
    public Hot at(CommitPoint checkpoint, Log log, List<Filled> generations) {
      return new Hot(medium, emulated, checkpoint, log, generations);
    }

    /** Returns the tiers without the frozen generations that end at {@code version} or before. */
    public Hot withoutFrozen(long version) {
      int gone = 0;
      while (gone < generations.size() - 1 && generations.get(gone).end.version() <= version) {
        gone++;
      }
      return at(checkpoint, log, generations.subList(gone, generations.size()));
    }
  }

  /**
   * A log.
   *
   * @param position where the commit after the checkpoint starts
   * @param overwritable whether its writer may overwrite frames after that, being battery-backed
   */
  public record Log(long id, long capacity, long position, boolean overwritable) {
    /** The store was closed cleanly. */
    public static final Log NONE = new Log(0, 0, 0, false);

    public boolean exists() {
      return id != 0;
    }
  }

  /** A generation, and the last commit in it. */
  public record Filled(GenerationState state, CommitPoint end) {}

  /** A spill, and the last version in it. */
  public record Spill(long run, long version) {}

  /**
   * The tier on the SSDs.
   *
   * @param settled the last commit that it holds
   * @param newest the snapshot that the spills build on
   * @param kept named snapshots, and older ones that the retention rule keeps
   * @param base how the next base run is written
   */
  public record Cold(
      CommitPoint settled,
      SnapshotState newest,
      List<Spill> spills,
      List<SnapshotState> kept,
      BaseFormat base) {
    /** Returns the kept snapshots and then the newest. */
    public List<SnapshotState> all() {
      return Stream.concat(kept.stream(), Stream.of(newest)).toList();
    }

    boolean needs(int epoch) {
      return all().stream().anyMatch(snapshot -> snapshot.epoch() == epoch);
    }

    /**
     * Opens the newest snapshot and the spills, for the caller to release. {@code fresh} are open
     * already.
     */
    public RunSet open(CurrentRuns runs, Run... fresh) {
      return newest.open(
          runs,
          spills.stream().map(Spill::run).toList(),
          settled.version(),
          settled.events().clock(),
          fresh);
    }

    public Cold withSpills(CommitPoint settled, List<Spill> spills) {
      return new Cold(settled, newest, spills, kept, base);
    }

    public Cold withSnapshots(SnapshotState newest, List<SnapshotState> kept, BaseFormat base) {
      return new Cold(settled, newest, spills, kept, base);
    }
  }

  /** Returns the manifest of an empty store. */
  public static Manifest empty(Settings settings, KeyState keys) {
    return new Manifest(
        settings,
        keys,
        List.of(),
        new Hot(settings.medium(), false, CommitPoint.START, Log.NONE, List.of()),
        new Cold(CommitPoint.START, SnapshotState.NONE, List.of(), List.of(), BaseFormat.DEFAULT));
  }

  public Manifest with(Settings settings) {
    return new Manifest(settings, keys, earlierKeys, hot, cold);
  }

  public Manifest with(KeyState keys) {
    return new Manifest(settings, keys, earlierKeys, hot, cold);
  }

  public Manifest with(Hot hot) {
    return new Manifest(settings, keys, earlierKeys, hot, cold);
  }

  /** Also drops the keys that no snapshot needs any more. */
  public Manifest with(Cold cold) {
    return new Manifest(
        settings,
        keys,
        earlierKeys.stream().filter(state -> cold.needs(state.epoch())).toList(),
        hot,
        cold);
  }

  /** Returns the keys of the earlier epochs, and then those of the newest. */
  public List<KeyState> allKeys() {
    return Stream.concat(earlierKeys.stream(), Stream.of(keys)).toList();
  }

  public KeyState keysOf(SnapshotState snapshot) {
    return allKeys().stream()
        .filter(state -> state.epoch() == snapshot.epoch())
        .findFirst()
        .orElseThrow();
  }

  /**
   * Starts a new epoch, in which {@code next} has all commits; the hot tiers are empty. The keys
   * that it needs are made durable.
   */
  public Manifest withEpoch(Keys old, Keys renumbered, Cold next) {
    CommitPoint last = next.settled;
    List<Filled> generations =
        hot.generations.stream().map(filled -> new Filled(filled.state, last)).toList();
    List<KeyState> earlier = new ArrayList<>(earlierKeys);
    if (next.needs(keys.epoch())) {
      earlier.add(old.seal(keys));
    }
    return new Manifest(
            settings, renumbered.opened(), earlier, hot.at(last, hot.log, generations), cold)
        .with(next)
        .withKeys(renumbered, last.keys());
  }

  /** Returns the manifest of what is left when the medium forgets everything. */
  public Manifest withoutHotTiers() {
    return with(hot.at(cold.settled, Log.NONE, List.of()));
  }

  /** Makes the keys durable up to a mark, and returns a manifest that says so. */
  public Manifest withKeys(Keys open, KeyMark mark) {
    return mark.bytesSince(keys.mark()) <= 0
        ? this
        : with(keys.advancedTo(mark, open.persist(mark)));
  }

  /** Tells whether the log that an earlier manifest names may no longer continue it. */
  boolean hasLeftLogOf(Manifest earlier) {
    return !hot.log.equals(earlier.hot.log) || keys.epoch() != earlier.keys.epoch();
  }

  /** Returns the last version that is in a run or in a frozen generation. */
  public long frozenVersion() {
    List<Filled> all = hot.generations;
    return all.size() > 1 ? all.get(all.size() - 2).end.version() : cold.settled.version();
  }

  public LongSet runIds() {
    LongSet ids = new LongRBTreeSet();
    cold.spills.forEach(spill -> ids.add(spill.run));
    for (SnapshotState snapshot : cold.all()) {
      ids.addAll(snapshot.runs());
      ids.addAll(snapshot.timed().spills());
    }
    return ids;
  }

  /** Returns the id in the name of each file that is in use. */
  public LongSet fileIds() {
    LongSet ids = runIds();
    allKeys().forEach(state -> ids.addAll(LongArrayList.of(state.fileId(), state.indexId())));
    ids.add(hot.log.id);
    hot.generations.forEach(generation -> ids.add(generation.state.fileId()));
    return ids;
  }
}
