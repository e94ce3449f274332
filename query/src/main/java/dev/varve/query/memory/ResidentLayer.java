package dev.varve.query.memory;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Stripe;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.core.Direction;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.RunLists;
import dev.varve.query.parallel.Team;
import java.util.List;
import java.util.function.ToLongFunction;

/** A layer whose stripes are all checked and mapped, and whose lists can be found at once. */
final class ResidentLayer {
  /** Checking this many bytes takes about as long as following an edge. */
  private static final int CHECKED_PER_EDGE = 16;

  /** What a run keeps for later rounds and later runs of algorithms. */
  private record Stripes(Direction direction, boolean weights) {}

  final RunLists layer;
  final long[] stripes;
  final long[] weights;
  private final long index;

  ResidentLayer(RunLists layer, Direction stored, Team team) {
    this.layer = layer;
    index = layer.at(0);
    layer.run.files().forEach(CheckedFile::expectResidence);
    stripes = layer.run.derived(new Stripes(stored, false), () -> load(layer.lists::load, team));
    weights =
        layer.weighted
            ? layer.run.derived(
                new Stripes(stored, true), () -> load(layer.lists::loadWeights, team))
            : stripes;
  }

  /** Finds those lists of some vertices that are not empty. */
  void find(int[] vertices, int count, ListBatch into) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      int entry = layer.entry(vertices[i]);
      if (entry >= 0) {
        into.vertices[size] = vertices[i];
        locate(entry, into, size++);
      }
    }
    into.size = size;
    // Apart from the loop above, where a store that depends on a degree would wait for its miss.
    for (int i = size - 1; i >= 0; i--) {
      if (into.counts[i] == 0) {
        into.replaceByLast(i);
      }
    }
  }

  /** Finds the list of each vertex, also if it is empty. */
  void findAll(int[] vertices, int count, ListBatch into) {
    for (int i = 0; i < count; i++) {
      int entry = layer.entry(vertices[i]);
      if (entry >= 0) {
        locate(entry, into, i);
      } else {
        into.counts[i] = 0;
      }
    }
  }

  /** Returns the address of an entry's weights. */
  long weightsAt(int entry) {
    long at = IndexEntry.at(index, entry);
    return InPlaceLists.degree(at) <= IndexEntry.INLINE
        ? layer.inlineWeights(entry)
        : weights[Raw.intAt(at + IndexEntry.STRIPE_AT)] + 2L * Raw.intAt(at + IndexEntry.OFFSET_AT);
  }

  /** Tells whether a vertex's list has a neighbour. */
  boolean contains(int vertex, int neighbor) {
    int entry = layer.entry(vertex);
    if (entry < 0) {
      return false;
    }
    PackedIndex packed = layer.packed;
    if (packed != null) {
      long start = stripes[packed.stripe(entry)] + packed.start(entry);
      int degree = packed.degree(entry);
      return Gaps.find(place -> Gaps.segment(start, degree, (int) place), entry, degree, neighbor)
          >= 0;
    }
    long at = IndexEntry.at(index, entry);
    int count = InPlaceLists.degree(at);
    if (count == 0) {
      return false;
    }
    long list = InPlaceLists.list(at, count, stripes);
    for (; count > 1; count -= count >>> 1) {
      // Steps over the lower half unless the upper one starts above the neighbour.
      list += 4L * ((count >>> 1) & ~((neighbor - Raw.intAt(list, count >>> 1)) >> 31));
    }
    return Raw.intAt(list) == neighbor;
  }

  /** A compressed list is given by its first segment. */
  private void locate(int entry, ListBatch into, int place) {
    PackedIndex packed = layer.packed;
    if (packed == null) {
      locatePlain(entry, into, place);
      return;
    }
    int degree = packed.degree(entry);
    int stripe = packed.stripe(entry);
    into.set(
        place,
        stripes[stripe] + packed.start(entry) + Gaps.tableBytes(degree),
        into.weighted ? weights[stripe] + 8 * packed.firstRecord(entry) : 0,
        degree);
  }

  /** Whether a list is inside its entry cannot be predicted, so masks stand in for a branch. */
  private void locatePlain(int entry, ListBatch into, int place) {
    long at = IndexEntry.at(index, entry);
    int degree = InPlaceLists.degree(at);
    int outside = (IndexEntry.INLINE - degree) >> 31;
    int stripe = Raw.intAt(at + IndexEntry.STRIPE_AT) & outside;
    long offset = Raw.intAt(at + IndexEntry.OFFSET_AT);
    into.counts[place] = degree;
    into.lists[place] = ((stripes[stripe] + offset) & outside) | (IndexEntry.inline(at) & ~outside);
    if (into.weighted) {
      into.weights[place] =
          ((weights[stripe] + 2 * offset) & outside) | (layer.inlineWeights(entry) & ~outside);
    }
  }

  private long[] load(ToLongFunction<Stripe> loader, Team team) {
    List<Stripe> all = layer.lists.stripes();
    // A list inside its entry looks at stripe 0, so there must be one.
    long[] addresses = new long[Math.max(1, all.size())];
    team.forEach(
        all.size(),
        team.shares(layer.lists.records() * Integer.BYTES / CHECKED_PER_EDGE),
        (_, i) -> addresses[i] = loader.applyAsLong(all.get(i)));
    return addresses;
  }
}
