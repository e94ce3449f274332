package dev.varve.spark;

import dev.varve.core.internal.Times;
import java.util.stream.LongStream;

/** The events that a part has in a range, cut by time. Those of one instant stay together. */
record EventShare(StorePart part, long size) implements Slicer.Share {
  @Override
  public long[] cuts(int slices) {
    try (OpenPart open = OpenPart.open(part)) {
      return LongStream.rangeClosed(0, slices)
          .map(cut -> timeAfter(open, size / slices * cut + size % slices * cut / slices))
          .distinct()
          .toArray();
    }
  }

  /** Returns the earliest time that has at least so many of the events before it. */
  private static long timeAfter(OpenPart part, long events) {
    long low = Times.FIRST;
    for (long high = Times.END; low < high; ) {
      long middle = (low + high) >> 1;
      if (part.events(Times.FIRST, middle).count() < events) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
