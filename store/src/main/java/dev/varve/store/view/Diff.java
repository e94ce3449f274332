package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.BitSet;
import java.util.List;

/**
 * The difference between two snapshots' edges, by key: a vertex that was removed and named again in
 * between has two ids, but is the same vertex to the user.
 */
final class Diff {
  private final Version from;
  private final Version to;
  private final EdgeVisitor removed;
  private final EdgeVisitor added;
  private final NeighborReader before;
  private final NeighborReader after;
  private final boolean directed;

  Diff(Version from, Version to, EdgeVisitor removed, EdgeVisitor added) {
    if (from.shared.settings.storeId() != to.shared.settings.storeId()) {
      throw new BadInputException("the two snapshots are of different stores");
    }
    this.from = from;
    this.to = to;
    this.removed = removed;
    this.added = added;
    before = new NeighborReader(from);
    after = new NeighborReader(to);
    directed = from.shape().directed();
  }

  void run() {
    BitSet suspects = suspects();
    for (int id = suspects.nextSetBit(0); id >= 0; id = suspects.nextSetBit(id + 1)) {
      if (exists(from, id)) {
        compare(id, from, before, to, after, false);
      }
      if (exists(to, id)) {
        compare(id, to, after, from, before, true);
      }
    }
  }

  /** Reports the edges of a vertex of {@code own} that {@code other} lacks. */
  private void compare(
      int id,
      Version own,
      NeighborReader ownLists,
      Version other,
      NeighborReader otherLists,
      boolean adds) {
    Records mine = ownLists.neighbors(Direction.OUT, id);
    int twin = twin(id, own, other);
    Records theirs = twin < 0 ? new Records(false) : otherLists.neighbors(Direction.OUT, twin);
    for (int i = 0; i < mine.size(); i++) {
      int neighbor = mine.neighbor(i);
      if (directed || neighbor >= id) {
        int place = theirs.indexOf(twin(neighbor, own, other));
        if (place < 0 || (adds && Double.compare(theirs.weight(place), mine.weight(i)) != 0)) {
          (adds ? added : removed).visit(own.keys.key(id), own.keys.key(neighbor), mine.weight(i));
        }
      }
    }
  }

  /** Returns the id that a vertex of {@code own} has in {@code other}, or -1. */
  private static int twin(int id, Version own, Version other) {
    return exists(other, id) ? id : other.keys.id(own.keys.key(id));
  }

  private static boolean exists(Version version, int id) {
    return id < version.keys.mark().ids() && !version.keys.isRetired(id);
  }

  /** Returns the ids whose lists may differ: those in runs that the two stacks do not share. */
  private BitSet suspects() {
    List<Run> first = from.stack.runs();
    List<Run> second = to.stack.runs();
    int shared = 0;
    while (shared < Math.min(first.size(), second.size())
        && first.get(shared).id() == second.get(shared).id()) {
      shared++;
    }
    BitSet suspects = new BitSet();
    addTouched(from.stack, shared, suspects);
    addTouched(to.stack, shared, suspects);
    return suspects;
  }

  private static void addTouched(RunStack stack, int first, BitSet ids) {
    for (Run run : stack.runs().subList(first, stack.runs().size())) {
      for (Lists lists : List.of(run.added(Direction.OUT), run.removed(Direction.OUT))) {
        for (int entry = 0; entry < lists.entries(); entry++) {
          ids.set(stack.ranking().id(lists.vertex(entry)));
        }
      }
    }
  }
}
