package dev.varve;

import dev.varve.core.Combine;
import dev.varve.core.Order;
import dev.varve.core.TimeWindow;
import dev.varve.store.StoreStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** How a store is set up, and how full it was when it was asked. */
public sealed interface Status permits StoreStatus {
  /**
   * An arena.
   *
   * @param directory where its files are
   * @param node the NUMA node that its threads and buffers are bound to, if they are
   * @param bytes what it holds
   */
  record Arena(Path directory, OptionalInt node, long bytes) {}

  /**
   * One level of chunks, over both directions.
   *
   * @param name {@code mini}, {@code 4k}, {@code 32k}, {@code 256k}, {@code 2m} or {@code super}
   * @param lists how many lists it has
   * @param bytes its size
   * @param wastedBytes the part of {@code bytes} that no list fills
   */
  record ChunkLevel(String name, long lists, long bytes, long wastedBytes) {}

  /** Returns the last durable commit, or for a reader the last checkpoint's. */
  long version();

  /** Tells whether edges have a direction. */
  boolean directed();

  /** Tells whether the store has been noted as {@linkplain Options#bipartite bipartite}. */
  boolean bipartite();

  /** Tells whether edges have weights. */
  boolean weighted();

  /** Returns the rule for the weight of an edge that is added again. */
  Combine combine();

  /** Returns how the store keeps time, if it does. */
  Optional<TimeWindow> window();

  /** Returns the greatest time that was committed up to {@link #version}. */
  Optional<Instant> clock();

  /**
   * Returns how many events were dropped because they were older than the window when they came.
   */
  long lateEvents();

  /** Returns the medium in use, so never {@link Medium#AUTO} once the store has been opened. */
  Medium medium();

  /** Tells whether ordinary memory is passing for persistent memory. */
  boolean emulated();

  /** Tells whether the log may overwrite what has only reached the buffers. */
  boolean batteryBacked();

  /** Returns what each tier holds. */
  Map<Tier, Long> bytes();

  /** Returns the budget of each tier that has one; for a reader, none. */
  Map<Tier, Long> capacity();

  /** Returns how vertices are spread over NUMA nodes. */
  Placement placement();

  /** Returns a few words on what is bound to NUMA nodes, or why nothing is. */
  String numa();

  /** Returns the arenas. */
  List<Arena> arenas();

  /** Returns the order of the base run, so never {@link Order#AUTO}. */
  Order order();

  /** Tells whether Varve chooses that order, anew for each base run. */
  boolean choosesOrder();

  /** Tells whether the store compresses its base runs. */
  boolean compressed();

  /** Returns how many runs the newest snapshot has. */
  int runs();

  /** Returns the chunk levels of the newest snapshot. */
  List<ChunkLevel> levels();

  /** Returns the size of the arenas and runs that this opening has rewritten. */
  long bytesRead();

  /** Returns what this opening has written, to all tiers. */
  long bytesWritten();

  /** Returns why the store has stopped writing, if it has. */
  Optional<String> failure();

  /** Returns what the background work waits for, if a full disk holds it up. */
  Optional<String> warning();
}
