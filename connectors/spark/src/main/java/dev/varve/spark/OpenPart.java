package dev.varve.spark;

import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.NotFoundException;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.platform.Resources;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Migration;
import dev.varve.recovery.ReadableStore;
import dev.varve.recovery.SnapshotState;
import dev.varve.spark.rows.HubKeys;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The mapped layers and keys of a part. They outlive their deletion by the writer. Nothing checks
 * reads of them, so whoever closes this must be sure that nobody reads any more.
 */
public final class OpenPart implements AutoCloseable {
  public final Layers layers;

  /** The keys of the reading's vertices. All others count as retired. */
  public final KeyView keys;

  /** Whether the rows come from events, and not from the runs that the snapshot made of them. */
  final boolean readsEvents;

  /** The snapshot's own runs, whatever the reading. */
  final RunStack stored;

  private final Resources resources;
  private @Nullable HubKeys hubKeys;

  private OpenPart(StorePart part, Manifest manifest, boolean migrates) {
    SnapshotState snapshot = part.in(manifest);
    Home home = new Home(StorePart.DISK, part.path(), manifest.settings());
    Shape shape = manifest.settings().shape();
    try (Resources parts = new Resources()) {
      KeyView all =
          parts
              .add(new Keys(StorePart.DISK, part.path(), manifest.keysOf(snapshot)), Keys::close)
              .at(snapshot.keys());
      RunSet runs =
          migrates
              ? ReadableStore.migrate(StorePart.MACHINE, home, snapshot, all)
              : snapshot.open(new CurrentRuns(home.runFiles(), shape));
      parts.add(runs, RunSet::release);
      stored = runs.stack();
      Vertices vertices =
          new Vertices(all.mark().ids(), all.mark().retired(), all::isRetired, all::retired);
      layers =
          part.read(
              new Layers(runs, List.of(), snapshot.version(), snapshot.timed().state(), vertices));
      readsEvents = shape.keepsTime() && (layers.isChanged() || part.reading().events());
      if (readsEvents) {
        keys = all.only(named(layers, part.reading().events()));
      } else {
        keys = shape.keepsTime() ? all.only(layers.present(layers.stack())) : all;
      }
      resources = parts.transfer();
    }
  }

  /**
   * Opens a part, and tries again if the writer deletes a file just then. Unlike other readers it
   * does not ask for the directories of the hot tiers, which only the writer's machine has.
   */
  static OpenPart open(StorePart part) {
    if (!Home.holdsStore(StorePart.DISK, part.path())) {
      throw new NotFoundException(
          "there is no store at "
              + part.root()
              + " on this machine; the driver and all executors must mount it at that path");
    }
    while (true) {
      boolean migrates = Migration.isNeeded(StorePart.DISK, part.path());
      Manifest manifest = ManifestFile.read(StorePart.DISK, part.path());
      try {
        // A writer may have upgraded the store between those two.
        if (!migrates || Migration.isNeeded(StorePart.DISK, part.path())) {
          return new OpenPart(part, manifest, migrates);
        }
      } catch (DamageException e) {
        if (ManifestFile.read(StorePart.DISK, part.path()).fileIds().equals(manifest.fileIds())) {
          throw e;
        }
      }
    }
  }

  /** Finds the vertices in one pass over the range. Only the end of a removal may have no edge. */
  private static BitSet named(Layers layers, boolean alsoWithoutEdges) {
    BitSet named = layers.events().lone();
    BitSet doubtful = new BitSet();
    try (EventScan scan = layers.events().scan()) {
      for (EventCursor events = scan.cursor(); events.next(); ) {
        BitSet ends = events.removes() && !alsoWithoutEdges ? doubtful : named;
        ends.set(events.source());
        ends.set(events.target());
      }
    }
    doubtful.stream().forEach(id -> named.set(id, layers.has(id)));
    return named;
  }

  /** Returns the reading's events from one time up to another. */
  public Selection events(long from, long to) {
    Filter all = layers.filter();
    return layers.events().with(all.between(Math.max(from, all.from()), Math.min(to, all.to())));
  }

  /**
   * Returns how many entries are read for the out-list of an id, which may be retired. Those are
   * its events in the range or its edges, before any filter.
   */
  int listSize(int id) {
    if (!readsEvents) {
      int rank = stored.ranking().rank(id);
      return rank < 0 ? 0 : stored.degree(Direction.OUT, rank);
    } else if (keys.isRetired(id)) {
      return 0;
    }
    try (EventScan scan = layers.events().scan(Direction.OUT, id)) {
      return (int) Math.min(Integer.MAX_VALUE, scan.bound());
    }
  }

  /** Returns the table of integer keys. The first to ask decides its size. */
  public synchronized HubKeys hubKeys(long wanted) {
    if (hubKeys == null) {
      hubKeys = resources.add(new HubKeys(keys, layers.stack(), wanted), HubKeys::close);
    }
    return hubKeys;
  }

  /** Returns the bytes of the longest string key, or -1 if all keys are integers. */
  int longestText() {
    int longest = -1;
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      if (!keys.isInteger(id)) {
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
