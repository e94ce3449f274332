package dev.varve.store.view;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.RunSet;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.query.engine.Analytics;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Settings;
import dev.varve.recovery.SnapshotState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Opens the versions of one opening of a store, and has what they share. */
public final class Versions {

  final Settings settings;
  final Analytics analytics;
  public final NegativeWeights negativeWeights = new NegativeWeights();

  /** Counts the users of the memory and the files that all versions read. */
  final RefCount users;

  private final CurrentKeys keys;
  private final CurrentRuns runs;

  /** No commit after this version has removed anything. */
  private volatile long lastRemoval = Long.MAX_VALUE;

  public Versions(
      Settings settings, CurrentKeys keys, CurrentRuns runs, Analytics analytics, RefCount users) {

    this.settings = settings;
    this.keys = keys;

    this.runs = runs;
    this.analytics = analytics;

    this.users = users;
  }

  /**
   * Returns the version that the current runs and some pins of the hot graph make up, and takes the
   * pins over. They were taken first, so what has left them since is in the runs.
   */
  public Version of(CommitPoint at, List<GenerationHistory> pins) {
    RunSet pinned = runs.pin();
    List<GenerationHistory> needed = new ArrayList<>();
    for (GenerationHistory pin : pins) {
      if (pin.end().orElse(at).version() > pinned.settledVersion()) {
        needed.add(pin);
      } else {
        pin.close();
      }
    }
    return Version.of(this, at, keys.pin(), pinned, needed);
  }

  /** Returns the version that some runs make up, and takes them over. */
  public Version of(CommitPoint end, RunSet pinned) {
    return Version.of(this, end, keys.pin(), pinned, List.of());
  }

  /** Returns the version of a snapshot, whose files exist. */
  public Version of(Manifest manifest, SnapshotState snapshot) {
    try (Resources onFailure = new Resources()) {
      Keys epoch = onFailure.add(keys.open(manifest.keysOf(snapshot)), Keys::close);
      RunSet opened = snapshot.open(runs);
      onFailure.keep();
      CommitPoint at =
          new CommitPoint(snapshot.version(), snapshot.keys(), Map.of(), snapshot.timed().state());
      return Version.of(this, at, epoch, opened, List.of());
    }
  }

  /** Notes that the commit with this version, or one before it, removes something. */
  public void removedAt(long version) {
    lastRemoval = version;
  }

  long lastRemoval() {
    return lastRemoval;
  }
}
