package dev.varve.query.lists;

import dev.varve.chunkstore.packed.GapCursor;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.memory.Raw;

/** The loops that add an array up over one list, for {@link NeighborSums}. */
public final class ListSums {
  private final long terms;

  public final boolean weighted;

  /** Adds up the floats at an address, each times the weight of its edge if {@code weighted}. */
  public ListSums(long terms, boolean weighted) {
    this.terms = terms;
    this.weighted = weighted;
  }

  /** Adds up the list at a place in a batch. */
  public double of(ListBatch batch, int place) {
    return weighted
        ? of(batch.lists[place], batch.weights[place], batch.counts[place])
        : of(batch.lists[place], batch.counts[place]);
  }

  /** Four at a time, since each addition to the total waits for the one before. */
  public double of(long list, int count) {
    double total = 0;
    long at = list;
    for (long end = list + 4L * (count & -4); at != end; at += 16) {
      total += (term(at, 0) + term(at, 1)) + (term(at, 2) + term(at, 3));
    }
    if ((count & 2) != 0) {
      total += term(at, 0) + term(at, 1);
      at += 8;
    }
    return (count & 1) != 0 ? total + term(at, 0) : total;
  }

  public double of(long list, long weights, int count) {
    double total = 0;
    long at = list;
    long by = weights;
    for (long end = list + 4L * (count & -4); at != end; at += 16, by += 32) {
      total +=
          (product(at, by, 0) + product(at, by, 1)) + (product(at, by, 2) + product(at, by, 3));
    }
    if ((count & 2) != 0) {
      total += product(at, by, 0) + product(at, by, 1);
      at += 8;
      by += 16;
    }
    return (count & 1) != 0 ? total + product(at, by, 0) : total;
  }

  /** Takes one neighbour from each of many short lists, so that no addition waits for another. */
  public void addAcross(long list, int stride, double[] totals, int first, int length) {
    for (int i = first, place = 0; i < first + length; i++, place += stride) {
      totals[i] += term(list, place);
    }
  }

  /**
   * Finds the totals of some compressed lists of one group. That of an empty list is left as it is.
   *
   * @param members a bit for each wanted vertex, from {@code first} on
   * @param stripe the address of the group's stripe
   * @param weights that of the stripe's weights
   * @param at where the total of {@code first} goes
   */
  public void ofGroup(
      PackedIndex index,
      int first,
      long members,
      long stripe,
      long weights,
      double[] totals,
      int at) {
    boolean usual = !weighted && !index.isInWideGroup(first);
    long group = stripe + index.groupOffset(first);
    long bounds = index.boundsAt(first);
    for (long left = members; left != 0; left &= left - 1) {
      int place = Long.numberOfTrailingZeros(left);
      long own = Raw.longAt(bounds + 4L * place);
      int gaps = PackedIndex.narrowDegree(own) - 1;
      if (usual && Integer.compareUnsigned(gaps, Gaps.BLOCK) <= 0) {
        long list = group + PackedIndex.narrowStart(own);
        long head = Raw.longAt(list);
        totals[at + place] =
            ofGaps(
                list + Gaps.headBytes(head),
                Gaps.width(head),
                Gaps.first(head, first + place),
                gaps);
      } else {
        ofAny(index, first + place, stripe, weights, totals, at + place);
      }
    }
  }

  private void ofAny(
      PackedIndex index, int vertex, long stripe, long weights, double[] totals, int at) {
    int count = index.degree(vertex);
    long segment = stripe + index.start(vertex) + Gaps.tableBytes(count);
    if (count > 0) {
      totals[at] =
          weighted
              ? ofWeighted(segment, vertex, weights + 8 * index.firstRecord(vertex), count)
              : ofBlocks(segment, vertex, count);
    }
  }

  private double ofWeighted(long segment, int vertex, long weights, int count) {
    GapCursor neighbors = new GapCursor();
    neighbors.open(segment, vertex, count);
    double total = 0;
    for (long by = weights, end = weights + 8L * count; by != end; by += 8) {
      total += Raw.floatAt(terms, neighbors.next()) * Raw.doubleAt(by);
    }
    return total;
  }

  /** Adds up a neighbour, and those after so many gaps. */
  private double ofGaps(long block, int width, int first, int gaps) {
    int mask = (1 << width) - 1;
    int neighbor = first;
    double total = term(first);
    for (int left = gaps, bit = 0; left != 0; left--, bit += width) {
      neighbor += 1 + ((int) Gaps.bits(block, bit) & mask);
      total += term(neighbor);
    }
    return total;
  }

  /**
   * Each step adds a neighbour and all but the last after it in a block, so that one starts the
   * next.
   */
  private double ofBlocks(long segment, int vertex, int count) {
    double total = 0;
    long at = segment;
    for (long left = count; left > 0; left -= Gaps.SEGMENT) {
      long head = Raw.longAt(at);
      int neighbor = Gaps.first(head, vertex);
      int width = Gaps.width(head);
      at += Gaps.headBytes(head);
      int gaps = (int) Math.min(Gaps.SEGMENT, left) - 1;
      for (; gaps >= Gaps.BLOCK; gaps -= Gaps.BLOCK) {
        int mask = (1 << width) - 1;
        if (width <= Gaps.WIDEST_PAIR) {
          for (int i = 0, bit = 0; i < Gaps.BLOCK; i += 4, bit += 4 * width) {
            long low = Gaps.bits(at, bit);
            long high = Gaps.bits(at, bit + 2 * width);
            int second = neighbor + 1 + ((int) low & mask);
            int third = second + 1 + ((int) (low >>> width) & mask);
            int fourth = third + 1 + ((int) high & mask);
            total += (term(neighbor) + term(second)) + (term(third) + term(fourth));
            neighbor = fourth + 1 + ((int) (high >>> width) & mask);
          }
        } else {
          for (int bit = 0; bit < Gaps.BLOCK * width; bit += width) {
            total += term(neighbor);
            neighbor += 1 + ((int) Gaps.bits(at, bit) & mask);
          }
        }
        at += 2 * width + 1;
        width = Gaps.width(Raw.intAt(at - 1));
      }
      total += ofGaps(at, width, neighbor, gaps);
      at--;
    }
    return total;
  }

  private double product(long list, long weights, int place) {
    return Raw.floatAt(terms, Raw.intAt(list, place)) * Raw.doubleAt(weights, place);
  }

  private double term(long list, int place) {
    return term(Raw.intAt(list, place));
  }

  private double term(int neighbor) {
    return Raw.floatAt(terms, neighbor);
  }
}
