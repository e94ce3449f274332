package dev.varve.formats.read;

import static dev.varve.formats.read.Hashes.ODD;
import static dev.varve.formats.read.Hashes.endpoint;
import static dev.varve.formats.read.Hashes.mix;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.internal.EventTimes;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/**
 * How far a file has been ingested, kept as two source positions that commit with its rows: the
 * number of steps, and a digest of the updates that they made.
 *
 * <p>Resuming reads those steps again and compares the digest. That works for every format and
 * compression, notices any change to what was ingested, and allows any change after it, such as a
 * mended row or new rows at the end.
 */
public final class Bookmark {
  private static final String STEPS = "file:";
  private static final String DIGEST = "file-digest:";
  private static final int MOST_KEPT = 2048;
  private static final int STEPS_AT_ONCE = 1 << 14;

  private final String name;
  private final String path;
  private long digest;

  /** Creates the bookmark of {@code file}, at its start. */
  public Bookmark(Path file) {
    name = file.toString();
    path = canonical(file);
  }

  private static String canonical(Path file) {
    try {
      return file.toRealPath().toString();
    } catch (IOException e) {
      return file.toAbsolutePath().normalize().toString();
    }
  }

  /** Adds to {@code batch}, which {@code reader} has just filled, the position after it. */
  public void mark(Batch batch, EdgeReader reader) {
    absorb(Updates.of(batch), reader.hasOwnTimes());
    batch.position(STEPS + path, reader.steps()).position(DIGEST + path, digest >>> 1);
  }

  /** Moves a fresh {@code reader} past what a store with these {@code positions} already has. */
  public void resume(EdgeReader reader, Map<String, Long> positions) {
    long steps = positions.getOrDefault(STEPS + path, 0L);
    Batch seen = new Batch();
    boolean more = true;
    while (more && reader.steps() < steps) {
      more = reader.read(seen.clear(), (int) Math.min(STEPS_AT_ONCE, steps - reader.steps()));
      absorb(Updates.of(seen), reader.hasOwnTimes());
    }
    if (reader.steps() != steps || digest >>> 1 != positions.getOrDefault(DIGEST + path, 0L)) {
      throw new BadInputException(
          Printable.of(name)
              + " has changed within the "
              + steps
              + " rows that were ingested, or is read with other options; leave out --resume to"
              + " read it from the start");
    }
  }

  /** Once a store has very many bookmarks, makes {@code batch} forget all but {@code kept}. */
  public static void prune(Set<String> positions, Collection<Bookmark> kept, Batch batch) {
    if (positions.size() <= MOST_KEPT) {
      return;
    }
    Set<String> paths = Set.copyOf(kept.stream().map(bookmark -> bookmark.path).toList());
    for (String position : positions) {
      if (position.startsWith(DIGEST) && !paths.contains(position.substring(DIGEST.length()))) {
        batch.forgetPosition(position).forgetPosition(STEPS + position.substring(DIGEST.length()));
      }
    }
  }

  /** The digest must not depend on where batches end, since a resumed run cuts them elsewhere. */
  private void absorb(Updates updates, boolean timed) {
    EventTimes times = updates.times();
    int stretch = -1;
    long[] endpoints = updates.endpoints();
    boolean plain = !updates.hasText() && !updates.hasWeights() && updates.onlyAddsEdges();
    long hash = digest;
    for (int i = 0; i < updates.size(); i++) {
      long update = plain ? endpoints[2 * i] * ODD + endpoints[2 * i + 1] : hash(updates, i);
      if (timed && updates.operation(i) == Updates.ADD_EDGE) {
        while (stretch + 1 < times.count() && times.start(stretch + 1) <= i) {
          stretch++;
        }
        update += times.time(stretch);
      }
      hash = mix(hash, update);
    }
    digest = hash;
  }

  private static long hash(Updates updates, int i) {
    long weight = Double.doubleToLongBits(updates.weight(i)) ^ Double.doubleToLongBits(1);
    return endpoint(updates, 2 * i) * ODD
        + endpoint(updates, 2 * i + 1)
        + mix(mix(0, updates.operation(i)), weight);
  }
}
