package dev.varve.chunkstore;

import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Memory;
import java.util.List;
import java.util.function.IntSupplier;

/** Lists of 32-bit numbers in chunks, each with an {@link IndexEntry}. */
public final class PlainLists extends Lists {

  PlainLists(
      Contents.Section section, CheckedFile index, List<CheckedFile> chunkFiles, boolean weighted) {
    super(section, index, chunkFiles, weighted);
  }

  /** Returns the checked address of an {@link IndexEntry}. */
  public long indexEntry(int entry) {
    return index.address(IndexEntry.at(section.indexAt(), entry), IndexEntry.BYTES);
  }

  @Override
  public int degree(int entry) {
    return IndexEntry.degree(indexEntry(entry));
  }

  /** Returns the address of an entry's neighbours. */
  public long neighbors(int entry) {
    long at = indexEntry(entry);
    int degree = IndexEntry.degree(at);
    if (degree <= IndexEntry.INLINE) {
      return IndexEntry.inline(at);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    return file(stripe)
        .address(stripe.offset() + IndexEntry.offset(at), (long) degree * Integer.BYTES);
  }

  @Override
  public long weights(int entry) {
    long at = indexEntry(entry);
    int degree = IndexEntry.degree(at);
    if (degree <= IndexEntry.INLINE) {
      return index.address(
          section.inlineWeightsAt() + (long) entry * IndexEntry.INLINE_WEIGHT_BYTES,
          IndexEntry.INLINE_WEIGHT_BYTES);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    return file(stripe)
        .address(stripe.weightsOffset() + 2L * IndexEntry.offset(at), (long) degree * Double.BYTES);
  }

  @Override
  public int find(int entry, int neighbor) {
    long at = indexEntry(entry);
    int low = 0;
    for (int high = IndexEntry.degree(at); low < high; ) {
      int middle = (low + high) >>> 1;
      int found = neighborAt(at, middle);
      if (found == neighbor) {
        return middle;
      } else if (found < neighbor) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  @Override
  public double weight(int entry, int place) {
    if (!weighted()) {
      return 1;
    }
    long at = indexEntry(entry);
    if (IndexEntry.degree(at) <= IndexEntry.INLINE) {
      return Memory.getDouble(weights(entry) + (long) place * Double.BYTES);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    long offset = stripe.weightsOffset() + 2L * IndexEntry.offset(at) + (long) place * Double.BYTES;
    return Memory.getDouble(file(stripe).address(offset, Double.BYTES));
  }

  @Override
  public IntSupplier cursor(int entry) {
    long list = neighbors(entry);
    return new IntSupplier() {
      private int place;

      @Override
      public int getAsInt() {
        return Memory.intAt(list, place++);
      }
    };
  }

  /** Lists that follow one another in a stripe are checked and copied as one. */
  @Override
  public void copy(int from, int to, long neighbors, long weights) {
    long at = indexEntries(from, to);
    long inlineWeights =
        weights == 0
            ? 0
            : index.address(
                section.inlineWeightsAt() + (long) from * IndexEntry.INLINE_WEIGHT_BYTES,
                (long) (to - from) * IndexEntry.INLINE_WEIGHT_BYTES);
    long done = 0;
    for (int entry = 0, end; entry < to - from; entry = end) {
      long first = IndexEntry.at(at, entry);
      long count = IndexEntry.degree(first);
      end = entry + 1;
      if (count <= IndexEntry.INLINE) {
        for (int i = 0; i != count; i++) {
          Memory.putIntAt(neighbors + 4 * done, i, Memory.intAt(IndexEntry.inline(first), i));
          if (weights != 0) {
            Memory.putDouble(
                weights + 8 * (done + i),
                Memory.doubleAt(inlineWeights, IndexEntry.INLINE * entry + i));
          }
        }
      } else {
        for (; end < to - from && follows(IndexEntry.at(at, end), first, count); end++) {
          count += IndexEntry.degree(IndexEntry.at(at, end));
        }
        copyStretch(first, count, neighbors + 4 * done, weights == 0 ? 0 : weights + 8 * done);
      }
      done += count;
    }
  }

  @Override
  public void degrees(int from, int to, int[] into) {
    long at = indexEntries(from, to);
    for (int i = 0; i < to - from; i++) {
      into[i] = IndexEntry.degree(IndexEntry.at(at, i));
    }
  }

  @Override
  public int stripeOf(int entry) {
    return IndexEntry.stripe(indexEntry(entry));
  }

  @Override
  public long offsetOf(int entry) {
    return IndexEntry.offset(indexEntry(entry));
  }

  @Override
  public long tableBytes(boolean withWeights) {
    int perEntry =
        IndexEntry.BYTES
            + (isDense() ? 0 : Integer.BYTES)
            + (withWeights ? IndexEntry.INLINE_WEIGHT_BYTES : 0);
    return (long) entries() * perEntry + slots() * Integer.BYTES;
  }

  @Override
  public long weightBytes(Stripe stripe) {
    return weighted() ? 2 * stripe.bytes() : 0;
  }

  @Override
  public int slot(int slot) {
    return intAt(section.slotsAt(), slot);
  }

  /** The addresses of the index and of the tables beside it; 0 for one that is not there. */
  public record Tables(long index, long inlineWeights, long vertices, long slots) {}

  /** Checks the tables, without keeping more than a part of them in memory. */
  public Tables tables(boolean withWeights) {
    long entries = entries();
    long slots = slots();
    return new Tables(
        index.scan(section.indexAt(), entries * IndexEntry.BYTES),
        withWeights && weighted()
            ? index.scan(section.inlineWeightsAt(), entries * IndexEntry.INLINE_WEIGHT_BYTES)
            : 0,
        isDense() ? 0 : index.scan(section.verticesAt(), entries * Integer.BYTES),
        slots == 0 ? 0 : index.scan(section.slotsAt(), slots * Integer.BYTES));
  }

  private int neighborAt(long entry, int place) {
    long offset = (long) place * Integer.BYTES;
    if (IndexEntry.degree(entry) <= IndexEntry.INLINE) {
      return Memory.getInt(IndexEntry.inline(entry) + offset);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(entry));
    return Memory.getInt(
        file(stripe).address(stripe.offset() + IndexEntry.offset(entry) + offset, Integer.BYTES));
  }

  private long indexEntries(int from, int to) {
    return index.address(
        IndexEntry.at(section.indexAt(), from), (long) (to - from) * IndexEntry.BYTES);
  }

  /** Tells whether an entry's list starts so many neighbours after that of another. */
  private static boolean follows(long entry, long first, long count) {
    return IndexEntry.degree(entry) > IndexEntry.INLINE
        && IndexEntry.stripe(entry) == IndexEntry.stripe(first)
        && IndexEntry.offset(entry) == IndexEntry.offset(first) + 4 * count;
  }

  private void copyStretch(long first, long count, long neighbors, long weights) {
    Stripe stripe = stripes().get(IndexEntry.stripe(first));
    long offset = IndexEntry.offset(first);
    Memory.copy(file(stripe).address(stripe.offset() + offset, 4 * count), neighbors, 4 * count);
    if (weights != 0) {
      Memory.copy(
          file(stripe).address(stripe.weightsOffset() + 2 * offset, 8 * count), weights, 8 * count);
    }
  }
}
