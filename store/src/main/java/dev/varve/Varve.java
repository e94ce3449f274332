package dev.varve;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Reading;
import dev.varve.core.TimeWindow;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * A graph store, open for writing. Any number of threads may share it; one process has it at a
 * time.
 *
 * {@snippet :
 * try (Varve store = Varve.open(path)) {
 *   store.commit(new Batch().add("ada", "grace"));
 *   try (View view = store.view()) {
 *     view.outNeighbors("ada");
 *   }
 * }
 * }
 *
 * <p>Failures are {@link dev.varve.core.VarveException}s. A {@link
 * dev.varve.core.BadInputException} or a {@link dev.varve.core.DiskFullException} refuses one call
 * and leaves the store as it was. After any other failure to write, the store stops writing until
 * it is opened again. Interrupts are ignored, and kept for the caller. Use after {@link #close} is
 * an {@link IllegalStateException}.
 */
public sealed interface Varve extends AutoCloseable permits Store {
  /** Opens the store at {@code path}, or creates a directed, unweighted one. */
  static Varve open(Path path) {
    return open(path, Options.defaults());
  }

  /**
   * Opens the store at {@code path}, recovering it if it was not closed, or creates it.
   *
   * @throws dev.varve.core.StoreLockedException if another writer has it open
   */
  static Varve open(Path path, Options options) {
    return Store.open(path, Config.of(options));
  }

  /** Tells whether there is a store at {@code path}, whole or damaged. */
  static boolean exists(Path path) {
    return Store.exists(path);
  }

  /** Commits all of a batch or none of it, and returns its version. It is durable on return. */
  long commit(Batch batch);

  /**
   * Starts a commit. Commits take effect in the order of the calls, and the batch cannot change
   * until the future is done. The call waits if much is queued already. Actions that depend on the
   * future may run on a thread that other commits need, so they should not block.
   */
  CompletableFuture<Long> commitAsync(Batch batch);

  /**
   * Starts a commit that fails if {@code previous}, which one of this store's commits returned,
   * does. A stream that is chained so never has a hole.
   */
  CompletableFuture<Long> commitAfter(CompletableFuture<Long> previous, Batch batch);

  /** Returns the version of the last durable commit; 0 in a new store. */
  long version();

  /** Returns the position that the durable commits have for {@code source}. */
  OptionalLong position(String source);

  /** Returns all source positions, as of one durable commit. */
  Map<String, Long> positions();

  /** Tells whether edges have a direction. */
  boolean directed();

  /** Tells whether edges have weights. */
  boolean weighted();

  /** Returns the rule for the weight of an edge that is added again. */
  Combine combine();

  /** Returns how the store keeps time, if it does. */
  Optional<TimeWindow> window();

  /**
   * Returns the greatest time that the durable commits have, if the store keeps time and has seen
   * any.
   */
  Optional<Instant> clock();

  /** Returns the size limit of a commit, which is a quarter of the log. */
  long maxCommitBytes();

  /**
   * Returns a number of updates that always fits a commit, provided that their string keys take no
   * more than a quarter of {@link #maxCommitBytes}. Many more fit if most of their vertices exist.
   */
  int maxBatchUpdates();

  /**
   * Returns the graph with every commit acknowledged so far. It copies nothing and holds up nobody.
   */
  View view();

  /** Keeps an algorithm's result current from now on. */
  default Watch watch(Algorithm algorithm) {
    return watch(algorithm, RunOptions.defaults());
  }

  /**
   * Does the same, with options for the full runs that it takes.
   *
   * @throws dev.varve.core.TooLargeException if the store's watches would take over half of its
   *     memory budget
   */
  default Watch watch(Algorithm algorithm, RunOptions options) {
    return watch(algorithm, options, Reading.all());
  }

  /**
   * Does the same on a reading, which has no range. A kind that the store has not had yet has no
   * events.
   */
  Watch watch(Algorithm algorithm, RunOptions options, Reading reading);

  /**
   * Tells a listener of each cycle that a commit from now on completes. The reading has no range.
   */
  CycleWatch watchCycles(CycleQuery query, Reading reading, Consumer<Cycle> listener);

  /** Compacts everything committed into chunks, and returns that version. */
  default Snapshot snapshot() {
    return snapshot(SnapshotOptions.defaults());
  }

  /** Compacts everything committed into chunks, and returns that version. */
  Snapshot snapshot(SnapshotOptions options);

  /** Returns the snapshots that are kept, oldest first. */
  List<SnapshotInfo> snapshots();

  /** Opens a kept snapshot by its name, or by its version in decimal. */
  Snapshot openSnapshot(String nameOrVersion);

  /** Drops a named snapshot. Those who have it open can go on reading. */
  void dropSnapshot(String name);

  /** Visits the edges that the log still needs, in commit order. */
  void forEachLoggedEdge(Consumer<LoggedEdge> visitor);

  /** Waits until every acknowledged commit has reached the buffers, or gone past them. */
  void bufferAll();

  /** Moves every acknowledged commit to the arenas, and takes a checkpoint. */
  void flushAll();

  /** Moves every acknowledged commit to the SSD, which empties the arenas. It takes no snapshot. */
  void compact();

  /**
   * Waits for the merges of runs that are due. They happen in the background anyway, but {@link
   * #close} cancels them.
   */
  void merge();

  /** Does what {@link Maintenance#backup} does, on every medium. */
  long backup(Path destination);

  /** Returns how the store is set up and how full its tiers are. It is cheap, and never waits. */
  Status status();

  /**
   * Finishes the queued commits, takes a checkpoint, and closes the store's views and watches. It
   * throws if an acknowledged commit may be lost, which only the {@code memory} medium and a
   * battery-backed store allow.
   */
  @Override
  void close();
}
