package dev.varve.chunkstore;

import dev.varve.chunkstore.packed.GapCursor;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Memory;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The compressed lists of a base run: {@link Gaps}, found through a {@link PackedIndex}. Weights
 * are not compressed.
 */
public final class PackedLists extends Lists {
  private volatile @Nullable PackedIndex unchecked;

  PackedLists(
      Contents.Section section, CheckedFile index, List<CheckedFile> chunkFiles, boolean weighted) {
    super(section, index, chunkFiles, weighted);
  }

  /** Checks the index, without keeping more than a part of it in memory. */
  public PackedIndex index() {
    index.scan(section.indexAt(), PackedIndex.bytes(entries()));
    return unchecked();
  }

  @Override
  public long tableBytes(boolean withWeights) {
    return PackedIndex.bytes(entries()) + wideBytes();
  }

  @Override
  public int degree(int entry) {
    return indexOf(entry).degree(entry);
  }

  @Override
  public int stripeOf(int entry) {
    return indexOf(entry).stripe(entry);
  }

  @Override
  public long offsetOf(int entry) {
    return indexOf(entry).start(entry);
  }

  @Override
  public long weights(int entry) {
    return weightsAt(entry, 0, degree(entry));
  }

  @Override
  public double weight(int entry, int place) {
    return weighted() ? Memory.getDouble(weightsAt(entry, place, 1)) : 1;
  }

  @Override
  public long weightBytes(Stripe stripe) {
    int last = stripe.firstSlot() + stripe.slots() - 1;
    return weighted()
        ? Stripe.pages((indexOf(last).firstRecord(last) + degree(last)) * Double.BYTES)
        : 0;
  }

  @Override
  public int find(int entry, int neighbor) {
    return Gaps.find(place -> segment(entry, (int) place), entry, degree(entry), neighbor);
  }

  @Override
  public void copy(int from, int to, long neighbors, long weights) {
    long done = 0;
    for (int entry = from; entry < to; entry++) {
      PackedIndex groups = indexOf(entry);
      int degree = groups.degree(entry);
      if (degree > 0) {
        Gaps.read(
            address(entry, groups.start(entry), groups.end(entry)) + Gaps.tableBytes(degree),
            entry,
            degree,
            neighbors + 4 * done);
        if (weights != 0) {
          Memory.copy(weightsAt(entry, 0, degree), weights + 8 * done, 8L * degree);
        }
        done += degree;
      }
    }
  }

  @Override
  public IntSupplier cursor(int entry) {
    PackedIndex groups = indexOf(entry);
    int degree = groups.degree(entry);
    GapCursor cursor = new GapCursor();
    cursor.open(
        address(entry, groups.start(entry), groups.end(entry)) + Gaps.tableBytes(degree),
        entry,
        degree);
    return cursor::next;
  }

  /**
   * Returns where in its stripe the segment starts that has the neighbour at a place; or where the
   * list ends, for a place after it.
   */
  public long segmentStart(int entry, long place) {
    PackedIndex groups = indexOf(entry);
    int degree = groups.degree(entry);
    long list = groups.start(entry);
    if (place >= degree) {
      return groups.end(entry);
    } else if (place < Gaps.SEGMENT) {
      return list + Gaps.tableBytes(degree);
    }
    long at = list + Gaps.tableEntry((int) (place / Gaps.SEGMENT));
    return list + Memory.getInt(address(entry, at, at + Integer.BYTES));
  }

  private long segment(int entry, int place) {
    return address(
        entry, segmentStart(entry, place), segmentStart(entry, (long) place + Gaps.SEGMENT));
  }

  private long address(int entry, long from, long to) {
    Stripe stripe = stripes().get(indexOf(entry).stripe(entry));
    return file(stripe).address(stripe.offset() + from, to - from);
  }

  private long weightsAt(int entry, int place, int count) {
    PackedIndex groups = indexOf(entry);
    Stripe stripe = stripes().get(groups.stripe(entry));
    return file(stripe)
        .address(
            stripe.weightsOffset() + (groups.firstRecord(entry) + place) * Double.BYTES,
            (long) count * Double.BYTES);
  }

  /** Returns the index, with one entry's group checked. */
  PackedIndex indexOf(int entry) {
    index.address(section.indexAt() + PackedIndex.groupAt(entry), PackedIndex.GROUP_BYTES);
    return unchecked();
  }

  private PackedIndex unchecked() {
    PackedIndex known = unchecked;
    if (known == null) {
      known =
          new PackedIndex(
              index.uncheckedAddress(section.indexAt()),
              index.scan(section.slotsAt(), wideBytes()));
      unchecked = known;
    }
    return known;
  }

  /** The table of wide groups comes right before the other. */
  private long wideBytes() {
    return section.indexAt() - section.slotsAt();
  }
}
