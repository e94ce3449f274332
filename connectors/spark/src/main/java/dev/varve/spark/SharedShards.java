package dev.varve.spark;

import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Lends one task its shards. The tasks of a scan that run in one executor share them, so that each
 * page is mapped and checked once.
 */
public final class SharedShards implements AutoCloseable {
  /** Bridges the gap between one task and the next. */
  private static final Executor LATER = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);

  private static final Map<Use, Shared> OPEN = new ConcurrentHashMap<>();

  private final UUID scan;
  private final Resources borrowed = new Resources();

  private record Use(UUID scan, Shard shard) {}

  private record Shared(OpenShard shard, RefCount users) {}

  public SharedShards(UUID scan) {
    this.scan = scan;
  }

  /** Returns a shard that stays open until this is closed. */
  public OpenShard borrow(Shard shard) {
    Shared shared =
        OPEN.compute(
            new Use(scan, shard),
            (use, known) -> known != null && known.users.tryRetain() ? known : open(use));
    borrowed.add(shared.users, users -> LATER.execute(users::release));
    return shared.shard;
  }

  @Override
  public void close() {
    borrowed.close();
  }

  private static Shared open(Use use) {
    OpenShard shard = OpenShard.open(use.shard);
    Runnable free =
        () -> {
          OPEN.computeIfPresent(use, (_, now) -> now.shard.equals(shard) ? null : now);
          shard.close();
        };
    return new Shared(shard, new RefCount(free));
  }
}
