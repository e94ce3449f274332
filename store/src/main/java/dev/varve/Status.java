package dev.varve;

import dev.varve.core.Order;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How a store is set up, and how full it is. Later releases may add components, so read a status
 * rather than build or take one apart by pattern.
 *
 * @param medium the one in use, so never {@link Medium#AUTO} once the store has been opened
 * @param emulated whether ordinary memory is passing for persistent memory
 * @param bytes what each tier holds
 * @param capacity the budget of each tier that has one; empty for a reader
 * @param numa a few words on what is bound to NUMA nodes, or why nothing is
 * @param order the order of the base run
 * @param runs how many runs the newest snapshot has
 * @param levels the chunk levels of the newest snapshot
 * @param bytesRead the size of the arenas and runs that this opening has rewritten
 * @param bytesWritten what this opening has written, to all tiers
 * @param failure why the store has stopped writing, if it has
 */
public record Status(
    long version,
    boolean directed,
    boolean weighted,
    Medium medium,
    boolean emulated,
    boolean batteryBacked,
    Map<Tier, Long> bytes,
    Map<Tier, Long> capacity,
    Placement placement,
    String numa,
    List<Arena> arenas,
    Order order,
    int runs,
    List<ChunkLevel> levels,
    long bytesRead,
    long bytesWritten,
    Optional<String> failure) {

  /**
   * An arena.
   *
   * @param node the NUMA node that its threads and buffers are bound to, if they are
   */
  public record Arena(Path directory, OptionalInt node, long bytes) {}

  /**
   * One level of chunks, over both directions.
   *
   * @param name {@code mini}, {@code 4k}, {@code 32k}, {@code 256k}, {@code 2m} or {@code super}
   * @param wastedBytes the part of {@code bytes} that no list fills
   */
  public record ChunkLevel(String name, long lists, long bytes, long wastedBytes) {}
}
