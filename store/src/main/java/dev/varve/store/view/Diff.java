package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The difference between two snapshots' edges, by key: a vertex that was removed and named again in
 * between has two ids, and so has one in two epochs, but is the same vertex to the user.
 */
final class Diff {
  /** One of the two, and the id that each of its vertices has in the other, or -1. */
  private record Side(Version version, Cursor lists, IntUnaryOperator twins) {}

  private final Version from;
  private final Version to;
  private final EdgeVisitor removed;
  private final EdgeVisitor added;

  private final boolean directed;

  /** Whether both have the same base run, and so one epoch. */
  private final boolean sameIds;

  Diff(Version from, Version to, EdgeVisitor removed, EdgeVisitor added) {
    if (from.shared.settings.storeId() != to.shared.settings.storeId()) {
      throw new BadInputException("the two snapshots are of different stores");
    }
    this.from = from;
    this.to = to;
    this.removed = removed;
    this.added = added;

    directed = from.shape().directed();
    sameIds = sharedRuns() > 0;
  }

  void run() {
    BitSet suspects = suspects();
    try (IntArray twinsInTo = twins(from, to);
        IntArray twinsInFrom = twins(to, from)) {
      Side old =
          new Side(from, cursor(from), id -> sameIds ? twin(id, from, to) : twinsInTo.get(id));
      Side next =
          new Side(to, cursor(to), id -> sameIds ? twin(id, to, from) : twinsInFrom.get(id));
      for (int id = suspects.nextSetBit(0); id >= 0; id = suspects.nextSetBit(id + 1)) {
        if (exists(from, id)) {
          compare(id, old, next, false);
        }
        if (exists(to, id)) {
          compare(id, next, old, true);
        }
      }
    }
  }

  private static Cursor cursor(Version version) {
    return Cursor.byId(version.toRuns());
  }

  /** Looks each key up once, if ids say nothing. */
  private IntArray twins(Version own, Version other) {
    IntArray twins = new IntArray(sameIds ? 0 : own.keys.mark().ids());
    try (Resources onFailure = new Resources()) {
      onFailure.add(twins, IntArray::close);
      for (int id = 0; id < twins.length(); id++) {
        twins.set(id, exists(own, id) ? other.keys.id(own.keys.key(id)) : -1);
      }
      onFailure.keep();
      return twins;
    }
  }

  /** Reports the edges of a vertex of {@code own} that {@code other} lacks. */
  private void compare(int id, Side own, Side other, boolean adds) {
    Records mine = own.lists.list(Direction.OUT, id);
    int twin = own.twins.applyAsInt(id);
    Records theirs = twin < 0 ? new Records(false) : other.lists.list(Direction.OUT, twin);
    for (int i = 0; i < mine.size(); i++) {
      int neighbor = mine.neighbor(i);
      if (directed || neighbor >= id) {
        int place = theirs.indexOf(own.twins.applyAsInt(neighbor));
        if (place < 0 || (adds && Double.compare(theirs.weight(place), mine.weight(i)) != 0)) {
          (adds ? added : removed)
              .visit(own.version.keys.key(id), own.version.keys.key(neighbor), mine.weight(i));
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

  private int sharedRuns() {
    List<Run> first = from.layers.stack().runs();
    List<Run> second = to.layers.stack().runs();
    int shared = 0;
    while (shared < Math.min(first.size(), second.size())
        && first.get(shared).id() == second.get(shared).id()) {
      shared++;
    }
    return shared;
  }

  /** Returns the ids whose lists may differ: those in runs that the two stacks do not share. */
  private BitSet suspects() {
    int shared = sharedRuns();
    BitSet suspects = new BitSet();
    if (from.layers.isChanged() || to.layers.isChanged()) {
      suspects.set(0, Math.max(from.keys.mark().ids(), to.keys.mark().ids()));
    }
    for (RunStack stack : List.of(from.layers.stack(), to.layers.stack())) {
      stack.touched(Direction.OUT, shared).stream().map(stack.ranking()::id).forEach(suspects::set);
    }
    return suspects;
  }
}
