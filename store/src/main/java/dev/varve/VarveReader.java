package dev.varve;

import dev.varve.store.Config;
import dev.varve.store.Reader;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads a store that another process may be writing. It never writes to the store, and each call
 * sees the store as it is then.
 */
public sealed interface VarveReader extends AutoCloseable permits Reader {
  /** Opens the store at {@code path}. */
  static VarveReader open(Path path) {
    return open(path, Options.defaults());
  }

  /** Opens the store at {@code path}. Of the options, only memory and threads count. */
  static VarveReader open(Path path, Options options) {
    return new Reader(path, Config.of(options));
  }

  /**
   * Returns everything committed. A writer on the {@code memory} medium or with a battery has its
   * newest commits to itself, so beside it the view is its newest {@link Snapshot}, and is refused
   * if it has taken none.
   */
  View view();

  /** Opens the newest snapshot, which is empty if none has been taken. */
  Snapshot openSnapshot();

  /** Opens a kept snapshot by its name, or by its version in decimal. */
  Snapshot openSnapshot(String nameOrVersion);

  /** Returns the snapshots that are kept, oldest first. */
  List<SnapshotInfo> snapshots();

  /** Returns how the store is set up and how full its tiers were at the last checkpoint. */
  Status status();

  /** Tells whether a writer has the store open. */
  boolean writerActive();

  /** Closes the views that this reader opened. */
  @Override
  void close();
}
