package dev.varve.recovery;

import dev.varve.core.DiskFullException;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The writer's manifest. Changes from any thread become durable one at a time. */
public final class Ledger {
  private final Home home;
  private final boolean hotTiersPersist;
  private volatile Manifest manifest;
  private Manifest stored;

  /** Whether a write has failed in a way that leaves open which manifest is on disk. */
  private boolean inDoubt;

  /** Takes over {@code manifest}, which is on disk. */
  public Ledger(Home home, Manifest manifest, boolean hotTiersPersist) {
    this.home = home;
    this.manifest = manifest;
    this.hotTiersPersist = hotTiersPersist;
    stored = manifest;
  }

  public Manifest manifest() {
    return manifest;
  }

  /** Runs {@code reader} while no file that the manifest names can go away. */
  public synchronized <T> T read(Function<Manifest, T> reader) {
    return reader.apply(manifest);
  }

  /**
   * Changes the manifest durably, and then deletes the runs, key index and log that it no longer
   * names. Arenas are the caller's to recycle. If the disk is full, nothing has changed.
   */
  public synchronized void update(UnaryOperator<Manifest> change) {
    Manifest next = change.apply(manifest);
    Manifest durable = hotTiersPersist ? next : next.withoutHotTiers();
    if (hotTiersPersist || !durable.equals(stored)) {
      write(durable);
    }
    LongSet dropped = manifest.fileIds();
    dropped.removeAll(next.fileIds());
    manifest.hot().generations().forEach(generation -> dropped.remove(generation.state().fileId()));
    manifest = next;
    stored = durable;
    if (!dropped.isEmpty()) {
      home.sweep(dropped::contains);
    }
  }

  /** Deletes the files with an id, unless a manifest that may be on disk names them. */
  public synchronized void deleteIfUnnamed(long id) {
    if (!inDoubt && !manifest.fileIds().contains(id)) {
      home.sweep(other -> other == id);
    }
  }

  private void write(Manifest next) {
    try {
      ManifestFile.write(home.disk(), home.root(), next);
    } catch (RuntimeException | Error e) {
      inDoubt |= !(e instanceof DiskFullException);
      throw e;
    }
  }
}
