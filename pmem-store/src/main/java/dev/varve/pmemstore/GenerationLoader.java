package dev.varve.pmemstore;

import dev.varve.core.DamageException;
import dev.varve.platform.media.Region;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.threads.Workers;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Brings a generation back as the manifest describes it: checks its lines and rebuilds the index.
 */
public final class GenerationLoader {
  /** Each thread reads every line to find its own shards, so many would not help. */
  private static final int MOST_THREADS = 4;

  private static final int PIECE = 128 << 10;

  private final Generation generation;
  private final GenerationState state;
  private final AtomicReference<@Nullable DamageException> damage = new AtomicReference<>();

  /** Opens the files of {@code state} for an empty generation. */
  public GenerationLoader(Generation generation, GenerationState state) {
    this.generation = generation;
    this.state = state;
    for (int arena = 0; arena < state.tails().size(); arena++) {
      long tail = state.tails().get(arena);
      generation.tails.set(arena, tail);
      generation.synced[arena] = tail;
      try {
        generation.arenas().region(arena).openUpTo(tail);
      } catch (DamageException e) {
        damage.compareAndSet(null, e);
      }
    }
  }

  /** Reports the files that did not open. */
  public void requireOpen() {
    DamageException found = damage.get();
    if (found != null) {
      throw found;
    }
  }

  /**
   * Indexes the {@code wanted} shards, none of them twice, and returns the first damage found. The
   * shards that lost lines to it throw when they are read; the others are whole.
   */
  public Optional<DamageException> load(IntPredicate wanted, Workers workers) {
    int threads = Integer.highestOneBit(Math.min(MOST_THREADS, workers.count()));
    // The lowest bits of a shard choose its node, so in one arena they hardly vary.
    workers.forEach(
        threads,
        (worker, part) ->
            scan(shard -> ((shard >>> 3) & (threads - 1)) == part && wanted.test(shard), true));
    for (int shard = 0; shard < generation.lines.length; shard++) {
      if (wanted.test(shard) && generation.lines[shard] != state.lines().get(shard)) {
        generation.damage[shard] = locate(shard);
      }
    }
    return Optional.ofNullable(damage.get());
  }

  /** Finds the damage that cost a shard some lines. It may have hit their very shard numbers. */
  private DamageException locate(int shard) {
    if (damage.get() == null) {
      scan(any -> true, false);
    }
    Region region = generation.arenas().region(generation.arenaOf(shard));
    damage.compareAndSet(null, region.damage(0, "shard " + shard + " lacks some of its lines"));
    return Objects.requireNonNull(damage.get());
  }

  private void scan(IntPredicate wanted, boolean indexing) {
    for (int arena = 0; arena < state.tails().size(); arena++) {
      Region region = generation.arenas().region(arena);
      long end = Math.min(state.tails().get(arena), region.size());
      try (Block copy = Block.allocate(Math.min(end, PIECE))) {
        for (long offset = 0; offset < end; offset += PIECE) {
          long bytes = Math.min(end - offset, PIECE);
          region.read(offset, copy.address(), bytes);
          for (long done = 0; done < bytes; done += Line.BYTES) {
            if (wanted.test(Line.shard(copy.address() + done))) {
              check(region, copy.address() + done, offset + done, indexing);
            }
          }
        }
      }
    }
  }

  private void check(Region region, long line, long offset, boolean indexing) {
    int shard = Line.shard(line);
    if (!Line.isSealed(line, generation.id(), offset)) {
      if (damage.get() == null) {
        damage.compareAndSet(null, region.damage(offset, "a line fails its checksum"));
      }
    } else if (indexing && shard != Line.PADDING) {
      generation.lines[shard]++;
      generation.stretches[shard].extend(offset);
      if (shard == generation.layout.eventShard()) {
        generation.events.note(line, offset);
      }
      for (long at = Line.firstFragment(line), end = Line.end(line); at < end; at = Line.next(at)) {
        Memory.putInt(
            generation.heads[shard].address(Line.local(at)), Line.name(offset + at - line));
      }
    }
  }
}
