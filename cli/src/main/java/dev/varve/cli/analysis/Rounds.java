package dev.varve.cli.analysis;

import java.util.function.Consumer;

/** The analyses of a store that takes updates. */
public sealed interface Rounds extends AutoCloseable permits SnapshotRounds, WatchRounds {
  /** Does what must come before the first update. */
  void begin();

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
