package dev.varve.recovery;

import dev.varve.chunkstore.Run;
import dev.varve.log.CommitPoint;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;

/**
 * The commits that were durable when a backup or a check began. A writer takes away the log and the
 * arenas only after moving their commits on, in the end into runs, which stay readable once they
 * are open. So each time that a reader is overtaken it needs less of what can be taken away, and it
 * comes to an end however slow it is.
 */
final class Coverage implements AutoCloseable {

  private final Long2ObjectMap<Run> runs = new Long2ObjectOpenHashMap<>();
  private @Nullable Manifest firstSeen;

  /** A version that has all those commits, once one is known. */
  private long version = Long.MAX_VALUE;

  /** Returns the manifest without the hot tiers that have only later commits. */
  Manifest trim(Manifest manifest) {
    Manifest.Hot hot = manifest.hot();
    Manifest start = firstSeen != null ? firstSeen : manifest;
    firstSeen = start;
    Manifest.Log first = start.hot().log();
    // A log holds no more than one lap after its checkpoint.
    if (hot.log().id() != first.id()
        || manifest.keys().epoch() != start.keys().epoch()
        || (first.exists() && hot.log().position() >= first.position() + first.capacity())) {
      endsAt(hot.checkpoint().version());
    }
    if (version <= manifest.cold().settled().version()) {
      return manifest.withoutHotTiers();
    }
    for (int i = 0; i < hot.generations().size(); i++) {
      CommitPoint end = hot.generations().get(i).end();
      if (version <= end.version()) {
        return manifest.with(hot.at(end, Manifest.Log.NONE, hot.generations().subList(0, i + 1)));
      }
    }
    return manifest;
  }

  /** Notes the last version that a whole read of the log has found. */
  void endsAt(long last) {
    version = Math.min(version, last);
  }

  /** Opens the runs of a manifest, by id. Those that an earlier try has opened stay open. */
  Long2ObjectMap<Run> openRuns(Home home, Manifest manifest) {
    LongSet wanted = manifest.runIds();
    for (long id : runs.keySet().toLongArray()) {
      if (!wanted.contains(id)) {
        runs.remove(id).release();
      }
    }
    for (long id : wanted.toLongArray()) {
      if (!runs.containsKey(id)) {
        runs.put(id, new Run(home.runFiles(), id, home.settings().shape()));
      }
    }
    return runs;
  }

  @Override
  public void close() {
    runs.values().forEach(Run::release);
  }
}
