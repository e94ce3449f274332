package dev.varve.chunkstore;

import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.core.Direction;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Memory;
import java.util.List;
import java.util.function.IntSupplier;

/** Checks every checksum of a run, and what its layout promises. */
public final class RunCheck {
  private static final long STEP = 32 << 20;
  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private final Run run;
  private final CheckedFile index;

  private RunCheck(Run run) {
    this.run = run;
    index = run.files().getFirst();
  }

  /** Throws a {@link dev.varve.core.DamageException} at the first thing that is wrong. */
  public static void verify(Run run) {
    for (CheckedFile file : run.files()) {
      for (long offset = 0; offset < file.length(); offset += STEP) {
        file.load(offset, Math.min(STEP, file.length() - offset));
        file.evict();
      }
    }
    if (run.contents().events() != null) {
      run.events().verify();
    }
    RunCheck check = new RunCheck(run);
    check.ranking();
    for (boolean added : List.of(true, false)) {
      long out = check.lists(added ? run.added(Direction.OUT) : run.removed(Direction.OUT), false);
      long in = check.lists(added ? run.added(Direction.IN) : run.removed(Direction.IN), true);
      check.require(
          out == in,
          run.shape().directed()
              ? "its out-lists and in-lists differ"
              : "an edge is in only one of its ends' lists");
    }
  }

  private void ranking() {
    Ranking ranking = run.ranking();
    for (int rank = 0; rank < run.contents().ranks(); rank++) {
      int id = ranking.id(rank);
      require(
          id >= 0 && id < run.contents().ids() && ranking.rank(id) == rank,
          "its ranks are no permutation");
    }
  }

  /** Checks one section, and returns a sum over its edges that does not depend on their order. */
  private long lists(Lists lists, boolean reversed) {
    long sum = 0;
    long records = 0;
    for (int entry = 0; entry < lists.entries(); entry++) {
      int vertex = lists.vertex(entry);
      require(entry == 0 || vertex > lists.vertex(entry - 1), "its index is not sorted");
      IntSupplier neighbors = lists.cursor(entry);
      long weights = lists.weighted() ? lists.weights(entry) : 0;
      long previous = -1;
      int degree = lists.degree(entry);
      for (long i = 0; i < degree; i++) {
        long neighbor = neighbors.getAsInt();
        if (i % Gaps.SEGMENT == 0 && i > 0 && lists instanceof PackedLists) {
          require(
              lists.find(entry, (int) neighbor) == i,
              "a segment of a list is not where its table says");
        }

        require(neighbor > previous && neighbor < run.contents().ids(), "a list is not sorted");
        long edge = reversed ? neighbor << 32 | vertex : (long) vertex << 32 | neighbor;
        long hash =
            (edge + ODD * (lists.weighted() ? Memory.getLong(weights + i * Double.BYTES) : 1))
                * ODD;
        sum += (hash ^ hash >>> 29) * ODD;
        previous = neighbor;
      }
      records += degree;
    }
    require(records == lists.records(), "its degrees do not add up");
    switch (lists) {
      case PlainLists plain -> stripes(plain);
      case PackedLists packed -> stripes(packed);
    }
    run.evict();
    return sum;
  }

  private void stripes(PackedLists lists) {
    int vertex = 0;
    for (int number = 0; number < lists.stripes().size(); number++) {
      Stripe stripe = lists.stripes().get(number);
      long end = 0;
      for (; vertex < stripe.firstSlot() + stripe.slots(); vertex++) {
        PackedIndex groups = lists.indexOf(vertex);
        require(
            groups.stripe(vertex) == number && groups.start(vertex) == end,
            "a list is not in its slot");
        end = groups.end(vertex);
      }
      require(end == stripe.usedBytes(), "a stripe is not as long as its lists");
    }
    require(vertex == lists.entries(), "a list is in no stripe");
  }

  private void stripes(PlainLists lists) {
    for (int number = 0; number < lists.stripes().size(); number++) {
      Stripe stripe = lists.stripes().get(number);
      long end = 0;
      for (int slot = stripe.firstSlot(); slot < stripe.firstSlot() + stripe.slots(); slot++) {
        int entry = lists.entry(lists.slot(slot));
        require(entry >= 0, "a slot names no list");
        long at = lists.indexEntry(entry);
        long bytes = (long) IndexEntry.degree(at) * Integer.BYTES;
        require(
            IndexEntry.stripe(at) == number
                && IndexEntry.offset(at) == stripe.level().place(end, bytes),
            "a list is not in its slot");
        end = IndexEntry.offset(at) + bytes;
      }
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw index.damage(0, otherwise);
    }
  }
}
