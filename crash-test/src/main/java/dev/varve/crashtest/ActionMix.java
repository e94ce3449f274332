package dev.varve.crashtest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * How often the store of one trial is asked for what. Each trial leaves some things out and
 * overdoes others, since an even mix of everything never lets work pile up.
 */
final class ActionMix {
  /** What can be done to an open store, with its usual share. */
  enum Action {
    COMMIT(40),
    GROUP(12),
    APPLY(8),
    COMPACT(5),
    MERGE(6),
    FLUSH_ALL(2),
    COMPACT_ALL(2),
    HOLD_VIEW(2),
    RELEASE_VIEW(2),
    SNAPSHOT(3),
    DROP(2),
    BACKUP(1),
    CLOSE(1);

    private final int share;

    Action(int share) {
      this.share = share;
    }
  }

  private static final int[] FACTORS = {0, 1, 1, 3};

  private final List<Action> deck = new ArrayList<>();

  /** Draws habits; without {@code groups}, each commit is done before the next is made up. */
  ActionMix(RandomGenerator random, boolean groups) {
    for (Action action : Action.values()) {
      int factor = action == Action.COMMIT ? 1 : FACTORS[random.nextInt(FACTORS.length)];
      if (groups || action != Action.GROUP) {
        deck.addAll(Collections.nCopies(action.share * factor, action));
      }
    }
  }

  Action next(RandomGenerator random) {
    return RandomChoice.pick(deck, random);
  }
}
