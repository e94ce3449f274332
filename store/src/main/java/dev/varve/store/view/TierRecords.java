package dev.varve.store.view;

import dev.varve.Tier;
import dev.varve.TierRecord;
import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.ArrayList;
import java.util.List;

/** Lists a vertex's records as they are stored, oldest first, with the tier that holds each. */
final class TierRecords {
  private final Version version;
  private final Direction direction;
  private final int id;
  private final List<TierRecord> found = new ArrayList<>();

  private TierRecords(Version version, Direction direction, int id) {
    this.version = version;
    this.direction = direction;
    this.id = id;
  }

  static List<TierRecord> of(Version version, Direction direction, int id) {
    TierRecords records = new TierRecords(version, direction, id);
    if (!version.shape().keepsTime()) {
      records.add(records.edges(version.runs().stack().history(0)), Tier.CHUNKS, 0);
    }
    version.layers.later().forEach(records::add);
    return records.found;
  }

  private void add(Layer layer) {
    Records records = version.shape().keepsTime() ? events(layer) : edges(layer.edges());
    if (!(layer instanceof GenerationHistory hot)) {
      add(records, Tier.CHUNKS, 0);
    } else if (hot.isReplayedLog()) {
      // In the store, what a reader has replayed is still in the log.
      add(records, Tier.LOG, 0);
    } else {
      add(
          records,
          Tier.PMEM,
          hot.readCountingBuffered(direction, id, new Records(version.shape().hasHotWeights())));
    }
  }

  private Records edges(History history) {
    Records records = new Records(version.shape().weighted());
    history.read(direction, id, records);
    return records;
  }

  private Records events(Layer layer) {
    Records records = new Records(true);
    try (EventScan scan = version.layers.events().in(layer).scan(direction, id)) {
      for (EventCursor events = scan.cursor(); events.next(); ) {
        records.add(
            events.neighborOf(id) | (events.removes() ? Records.REMOVED : 0), events.weight());
      }
    }
    return records;
  }

  /** Adds records of a tier, but for the last so many, which are in a buffer. */
  private void add(Records records, Tier tier, int buffered) {
    for (int i = 0; i < records.size(); i++) {
      if (!version.keys.isRetired(records.neighbor(i))) {
        found.add(
            new TierRecord(
                i < records.size() - buffered ? tier : Tier.BUFFERS,
                version.keys.key(records.neighbor(i)),
                records.removes(i) ? 1 : records.weight(i),
                records.removes(i)));
      }
    }
  }
}
