package dev.varve.store;

import dev.varve.chunkstore.Run;
import dev.varve.core.DiskFullException;
import dev.varve.keys.KeyMark;
import dev.varve.platform.Medium;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Progress;
import java.util.function.UnaryOperator;

/** What all stages of a writer share. */
record Writing(Tiers tiers, Ledger ledger, Medium medium, Health health, Counters counters) {
  /** Makes the keys durable up to {@code progress}, and returns a manifest that says so. */
  static Manifest withKeys(Tiers tiers, Manifest manifest, Progress progress) {
    KeyMark mark = progress.keys();
    return mark.bytesSince(manifest.keys().mark()) <= 0
        ? manifest
        : manifest.with(manifest.keys().advancedTo(mark, tiers.keys.persist(mark)));
  }

  /**
   * Changes the manifest so that it names a new run. If there is no room for that, the run goes.
   */
  void install(Run run, UnaryOperator<Manifest> change) {
    counters.chunkBytes.add(run.bytes());
    try {
      ledger.update(change);
    } catch (DiskFullException e) {
      if (!ledger.manifest().runIds().contains(run.id())) {
        run.delete(tiers.home.runFiles());
      }
      throw e;
    }
  }
}
