package dev.varve.cli.analysis;

import java.util.function.Consumer;

/** The analyses of a store that takes updates. */
public sealed interface Rounds extends AutoCloseable
    permits SnapshotRounds, WatchRounds, CycleRounds {
  /** Does what must come before the first update. */
  default void begin() {}

  /**
   * Waits for the round of the last commit, if each has one. It calls {@code onDone} before it
   * prints the result.
   */
  default void awaitRound(Runnable onDone) {}

  /**
   * Starts rounds on a thread of their own. They end at the first failure, which goes to {@code
   * onFailure}.
   */
  void start(Consumer<Throwable> onFailure);

  /**
   * Ends those, and has a last round that sees all updates. It calls {@code onSaved} when only
   * analysis is left.
   */
  void finish(Runnable onSaved);

  @Override
  void close();
}
