package dev.varve.spark;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.core.Direction;
import java.util.Arrays;

/**
 * How a part's edges are spread over its ids, in ranges of ids whose number is bounded. If the
 * edges are made of events, it counts those.
 */
final class EdgeHistogram {
  private static final int MOST_RANGES = 1 << 16;

  private final int[] firstIds;
  private final int[] endIds;
  private final long[] edges;

  private EdgeHistogram(int[] firstIds, int[] endIds, long[] edges) {
    this.firstIds = firstIds;
    this.endIds = endIds;
    this.edges = edges;
  }

  /** Counts the edges of all vertices, in one pass over the indexes. */
  static EdgeHistogram ofAll(OpenPart part) {
    int ids = part.keys.mark().ids();
    int shift = Integer.SIZE - Integer.numberOfLeadingZeros(ids / MOST_RANGES);
    long[] edges = new long[Math.ceilDiv(ids, 1 << shift)];
    if (part.readsEvents) {
      for (int id = part.keys.next(0); id >= 0; id = part.keys.next(id + 1)) {
        edges[id >>> shift] += part.listSize(id);
      }
    } else {
      for (Run run : part.stored.runs()) {
        count(part, run.added(Direction.OUT), 1, shift, edges);
        count(part, run.removed(Direction.OUT), -1, shift, edges);
      }
    }
    int[] firstIds = new int[edges.length];
    int[] endIds = new int[edges.length];
    Arrays.setAll(firstIds, range -> range << shift);
    Arrays.setAll(endIds, range -> (int) Math.min(ids, (range + 1L) << shift));
    return new EdgeHistogram(firstIds, endIds, edges);
  }

  /** Counts the edges of some vertices, whose ids are sorted. */
  static EdgeHistogram of(OpenPart part, int[] ids) {
    return new EdgeHistogram(
        ids,
        Arrays.stream(ids).map(id -> id + 1).toArray(),
        Arrays.stream(ids).mapToLong(part::listSize).toArray());
  }

  long total() {
    return Arrays.stream(edges).sum();
  }

  /**
   * Returns the {@code slices + 1} {@linkplain Slice positions} that cut the edges into equal
   * slices. There are at least as many edges as slices.
   */
  long[] cuts(OpenPart part, int slices) {
    long total = total();
    long[] cuts = new long[slices + 1];
    int range = 0;
    long beforeRange = 0;
    int id = firstIds[0];
    long beforeId = 0;
    for (int cut = 1; cut < slices; cut++) {
      long wanted = total / slices * cut + total % slices * cut / slices;
      while (beforeRange + edges[range] <= wanted) {
        beforeRange += edges[range++];
        id = firstIds[range];
        beforeId = beforeRange;
      }
      while (beforeId + part.listSize(id) <= wanted) {
        beforeId += part.listSize(id++);
      }
      cuts[cut] = Slice.inside(id, wanted - beforeId, part.listSize(id));
    }
    cuts[slices] = Slice.start(endIds[endIds.length - 1]);
    return cuts;
  }

  private static void count(OpenPart part, Lists lists, int sign, int shift, long[] edges) {
    Ranking ranking = part.stored.ranking();
    for (int entry = 0; entry < lists.entries(); entry++) {
      edges[ranking.id(lists.vertex(entry)) >>> shift] += (long) sign * lists.degree(entry);
    }
  }
}
