package dev.varve.query.memory;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.memory.Outlined;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.ListSums;
import dev.varve.query.lists.NeighborSums;
import dev.varve.query.parallel.Team;
import java.util.Arrays;

/** One pass of {@link NeighborSums} over lists in memory. */
final class SumPass {
  private final ResidentDirection lists;

  private final ListSums sums;

  /** The vertices with a list that is split, in rising order, and the total of each such list. */
  private final int[] hubs;

  private final double[] hubTotals;

  SumPass(ResidentDirection lists, ListSums sums) {

    this.lists = lists;

    this.sums = sums;

    hubs = lists.profile.hubs;
    hubTotals = new double[hubs.length];
  }

  /** Adds the hubs' lists up beforehand, a part in each task. */
  void sumHubs(Team team, BlockReader[] readers, SplitLists split) {
    readers[0].split(lists.base, hubs);
    ListSource.Sink<ListBatch> sink =
        (_, batch) -> {
          double[] total = {0};
          Outlined.run(() -> add(batch, total, batch.vertices[0]));
          synchronized (hubTotals) {
            hubTotals[Arrays.binarySearch(hubs, batch.vertices[0])] += total[0];
          }
        };
    split.share(team, (part, worker) -> readers[worker].read(part, sink));
  }

  /** Finds the totals of a block. Most come straight from the base run's index. */
  void sumBlock(BlockReader reader, int from, int to, double[] totals) {

    Arrays.fill(totals, 0, to - from, 0);
    PackedIndex packed = lists.base.layer.packed;
    boolean inPlace = packed == null || !lists.base.layer.scattered;
    Outlined.run(
        () -> {
          for (int first = from; inPlace && first < to; first += Long.SIZE) {
            if (packed != null) {
              sumPacked(packed, first, totals, first - from);
            } else {
              sumInPlace(first, totals, first - from);
            }
          }
        });
    if (lists.layers.length > 1 || !inPlace) {
      reader.scanRest(
          lists, from, to, inPlace, (_, batch) -> Outlined.run(() -> add(batch, totals, from)));
    }
    int found = Arrays.binarySearch(hubs, from);
    for (int i = found < 0 ? ~found : found; i < hubs.length && hubs[i] < to; i++) {
      totals[hubs[i] - from] += hubTotals[i];
    }
  }

  /** Takes the plain lists of 64 vertices. The index is read once for a series of like ones. */
  private void sumInPlace(int first, double[] totals, int at) {
    long left = lists.plainInBase(first >>> 6);
    long follows = left & lists.profile.follows(first >>> 6);
    while (left != 0) {
      int place = Long.numberOfTrailingZeros(left);
      int length = 1 + Long.numberOfTrailingZeros(~(follows >>> place >>> 1));
      left &= -2L << (place + length - 1);
      long entry = lists.base.layer.at(first + place);
      int count = InPlaceLists.degree(entry);
      long list = InPlaceLists.list(entry, count, lists.base.stripes);
      int stride = count <= IndexEntry.INLINE ? IndexEntry.BYTES / Integer.BYTES : count;
      if (sums.weighted) {
        long weights = lists.base.weightsAt(first + place);
        int weightStride = Math.max(count, IndexEntry.INLINE);
        for (int i = 0; i < length; i++) {
          totals[at + place + i] =
              sums.of(list + 4L * stride * i, weights + 8L * weightStride * i, count);
        }
      } else if (length > count) {
        for (int nth = 0; nth < count; nth++) {
          sums.addAcross(list + 4L * nth, stride, totals, at + place, length);
        }
      } else {
        for (int i = at + place, end = i + length; i < end; i++, list += 4L * stride) {
          totals[i] = sums.of(list, count);
        }
      }
    }
  }

  /** Does the same for compressed lists. */
  private void sumPacked(PackedIndex index, int first, double[] totals, int at) {
    long left = lists.plainInBase(first >>> 6);
    if (left != 0) {
      int stripe = index.stripe(first);
      sums.ofGroup(
          index, first, left, lists.base.stripes[stripe], lists.base.weights[stripe], totals, at);
    }
  }

  /** Adds each list of a batch to the total of its vertex, of which {@code from} is first. */
  private void add(ListBatch batch, double[] totals, int from) {
    for (int i = 0; i < batch.size; i++) {
      totals[batch.vertices[i] - from] += sums.of(batch, i);
    }
  }
}
