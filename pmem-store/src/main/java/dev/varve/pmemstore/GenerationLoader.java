package dev.varve.pmemstore;

import dev.varve.core.DamageException;
import dev.varve.platform.Memory;
import dev.varve.platform.Region;
import dev.varve.platform.Workers;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Brings a generation back as the manifest describes it: checks every line and rebuilds the index.
 */
public final class GenerationLoader {
  /** Each thread reads every line's header to find its own shards, so many would not help. */
  private static final int MOST_THREADS = 8;

  private final Generation generation;
  private final AtomicReference<@Nullable DamageException> damage = new AtomicReference<>();

  private GenerationLoader(Generation generation) {
    this.generation = generation;
  }

  /**
   * Fills an empty generation, and returns the first damage found. The shards that lost lines to it
   * throw when they are read; the others are whole.
   */
  public static Optional<DamageException> load(
      Generation generation, GenerationState state, Workers workers) {
    GenerationLoader loader = new GenerationLoader(generation);
    int threads = Integer.highestOneBit(Math.min(MOST_THREADS, workers.count()));
    for (int arena = 0; arena < state.tails().size(); arena++) {
      Region region = generation.arenas().region(arena);
      long tail = state.tails().get(arena);
      try {
        region.openUpTo(tail);
      } catch (DamageException e) {
        loader.damage.compareAndSet(null, e);
      }
      long readable = Math.min(tail, region.size());
      workers.forEach(threads, (worker, part) -> loader.scan(region, readable, part, threads - 1));
      generation.tails.set(arena, tail);
      generation.synced[arena] = tail;
    }
    loader.markShortShards(state);
    return Optional.ofNullable(loader.damage.get());
  }

  /** Copies a generation's lines to other arenas, durably and unchecked. */
  public static void copy(GenerationState state, Arenas source, Arenas target) {
    long[] tails = state.tails().stream().mapToLong(Long::longValue).toArray();
    for (int arena = 0; arena < tails.length; arena++) {
      Region from = source.region(arena);
      from.openUpTo(tails[arena]);
      Region to = target.region(arena);
      to.reserve(tails[arena]);
      for (long done = 0, piece; done < tails[arena]; done += piece) {
        piece = Math.min(tails[arena] - done, from.contiguous(done));
        to.write(done, from.address(done), piece);
        to.drain();
      }
      to.sync(0, tails[arena]);
    }
  }

  private void scan(Region region, long end, int part, int mask) {
    for (long offset = 0, piece; offset < end; offset += piece) {
      piece = Math.min(end - offset, region.contiguous(offset));
      long start = region.address(offset);
      for (long done = 0; done < piece; done += Line.BYTES) {
        // The lowest bits of a shard choose its node, so in one arena they hardly vary.
        if (((Line.shard(start + done) >>> 3) & mask) == part) {
          index(region, start + done, offset + done);
        }
      }
    }
  }

  private void index(Region region, long line, long offset) {
    int shard = Line.shard(line);
    if (!Line.isSealed(line, generation.id(), offset)) {
      if (damage.get() == null) {
        damage.compareAndSet(null, region.damage(offset, "a line fails its checksum"));
      }
    } else if (shard != Line.PADDING) {
      generation.lines[shard]++;
      for (long at = Line.firstFragment(line), end = Line.end(line); at < end; at = Line.next(at)) {
        Memory.putInt(
            generation.heads[shard].address(Line.local(at)), Line.name(offset + at - line));
      }
    }
  }

  private void markShortShards(GenerationState state) {
    for (int shard = 0; shard < generation.lines.length; shard++) {
      if (generation.lines[shard] != state.lines().get(shard)) {
        Region region = generation.arenas().region(generation.arenaOf(shard));
        damage.compareAndSet(null, region.damage(0, "shard " + shard + " lacks some of its lines"));
        generation.damage[shard] = damage.get();
      }
    }
  }
}
