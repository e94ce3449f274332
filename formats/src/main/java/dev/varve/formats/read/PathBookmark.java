package dev.varve.formats.read;

import static dev.varve.formats.read.rows.Hashes.ODD;
import static dev.varve.formats.read.rows.Hashes.endpoint;
import static dev.varve.formats.read.rows.Hashes.mix;

import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import java.util.Map;

/**
 * How release 0.1 recorded an input: its steps and their digest, under its path. The next ingest of
 * that path puts {@link Bookmark}s in its place.
 */
record PathBookmark(String path) {
  private static final String STEPS = "file:";
  private static final String DIGEST = "file-digest:";

  long steps(Map<String, Long> positions) {
    return positions.getOrDefault(STEPS + path, 0L);
  }

  /** Tells whether a fresh reader starts with the rows that were recorded. */
  boolean matches(EdgeReader reader, Map<String, Long> positions) {
    long steps = steps(positions);
    long digest = 0;
    Batch batch = new Batch();
    Updates updates = Updates.of(batch);
    for (boolean more = true; more && reader.steps() < steps; ) {
      more = reader.read(batch.clear(), (int) Math.min(RowDigest.OPENING, steps - reader.steps()));
      for (int i = 0; i < updates.size(); i++) {
        long weight = Double.doubleToLongBits(updates.weight(i)) ^ Double.doubleToLongBits(1);
        boolean timed = reader.hasOwnTimes() && updates.operation(i) == Updates.ADD_EDGE;
        long ends = endpoint(updates, 2 * i) * ODD + endpoint(updates, 2 * i + 1);
        long rest =
            mix(mix(0, updates.operation(i)), weight) + (timed ? updates.events().time(i) : 0);
        digest = mix(digest, ends + rest);
      }
    }
    return reader.steps() == steps && digest >>> 1 == positions.getOrDefault(DIGEST + path, 0L);
  }

  void forget(Batch batch) {
    batch.forgetPosition(STEPS + path).forgetPosition(DIGEST + path);
  }
}
