package dev.varve.formats.read;

import static dev.varve.formats.read.rows.Hashes.ODD;
import static dev.varve.formats.read.rows.Hashes.endpoint;
import static dev.varve.formats.read.rows.Hashes.mix;

import dev.varve.core.Combine;
import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;

/**
 * A digest of a file's rows so far, by the updates that they made and by what was left out of them.
 * It does not depend on where batches end, nor on how the file is named or packed.
 */
final class RowDigest {
  /** Files that differ within this many updates are told apart without reading further. */
  static final int OPENING = 1 << 10;

  private static final long ONE = Double.doubleToRawLongBits(1);

  private final boolean hasOwnTimes;
  private final boolean hasWeights;
  private long unstored;
  private long steps;
  private long count;
  private long hash = ODD;
  private int head;
  private int opening;
  private long latest = Times.NONE;

  RowDigest(EdgeReader reader) {
    hasOwnTimes = reader.hasOwnTimes();
    hasWeights = reader.options().combine() != Combine.COUNT;
  }

  /** Takes the updates from number {@code first} on, which a reader's last steps have made. */
  void add(Updates updates, int first, long moreSteps, EdgeReader reader) {
    unstored = reader.unstored();
    steps += moreSteps;
    for (int from = first; from < updates.size(); ) {
      long landmark = count == 0 ? 1 : count < OPENING ? OPENING : Long.MAX_VALUE;
      int length = (int) Math.min(updates.size() - from, landmark - count);
      hash = absorb(updates, from, from + length);
      from += length;
      count += length;
      head = count == 1 ? Long.hashCode(hash) : head;
      opening = count == OPENING ? Long.hashCode(hash) : opening;
    }
    for (int i = first; updates.events().hasTimes() && i < updates.size(); i++) {
      latest = Math.max(latest, updates.events().time(i));
    }
  }

  private long absorb(Updates updates, int from, int to) {
    long[] endpoints = updates.endpoints();
    EventColumns events = updates.events();
    long sum = hash;
    if (!updates.hasText()
        && !updates.hasWeights()
        && updates.onlyAddsEdges()
        && !hasOwnTimes
        && events.kinds().isEmpty()) {
      for (int i = from; i < to; i++) {
        sum = mix(sum, mix(endpoints[2 * i] * ODD, endpoints[2 * i + 1]));
      }
      return sum;
    }

    for (int i = from; i < to; i++) {

      // A vertex has the time and kind of whichever event is before it in its batch.
      boolean isEvent = updates.isEdge(i);
      long time = isEvent && hasOwnTimes && events.time(i) != Times.NONE ? events.time(i) : 0;
      long weight = hasWeights ? Double.doubleToRawLongBits(updates.weight(i)) ^ ONE : 0;
      // This is 0 for the updates that the loop above takes.
      long rest = mix(mix(updates.operation(i), weight), time);
      long ends = mix(endpoint(updates, 2 * i) * ODD, endpoint(updates, 2 * i + 1));
      sum = mix(sum, ends + mix(rest, isEvent ? events.kindName(i).hashCode() : 0));
    }
    return sum;
  }

  long steps() {
    return steps;
  }

  long value() {
    return mix(mix(hash, steps), unstored);
  }

  /** Returns the digest of the first update. */
  int head() {
    return head;
  }

  /** Returns the digest of the first {@link #OPENING} updates, once there are so many. */
  int opening() {
    return opening;
  }

  /** Returns the time of the latest event, or {@link Times#NONE}. */
  long latest() {
    return latest;
  }
}
