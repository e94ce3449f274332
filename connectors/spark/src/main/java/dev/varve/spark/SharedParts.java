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
 * Lends one task its parts. The tasks of a scan that run in one executor share them, so that each
 * page is mapped and checked once.
 */
public final class SharedParts implements AutoCloseable {
  /** Bridges the gap between one task and the next. */
  private static final Executor LATER = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);

  private static final Map<Use, Shared> OPEN = new ConcurrentHashMap<>();

  private final UUID scan;
  private final Resources borrowed = new Resources();

  private record Use(UUID scan, StorePart part) {}

  private record Shared(OpenPart part, RefCount users) {}

  public SharedParts(UUID scan) {
    this.scan = scan;
  }

  /** Returns a part that stays open until this is closed. */
  public OpenPart borrow(StorePart part) {
    Shared shared =
        OPEN.compute(
            new Use(scan, part),
            (use, known) -> known != null && known.users.tryRetain() ? known : open(use));
    borrowed.add(shared.users, users -> LATER.execute(users::release));
    return shared.part;
  }

  @Override
  public void close() {
    borrowed.close();
  }

  private static Shared open(Use use) {
    OpenPart part = OpenPart.open(use.part);
    Runnable free =
        () -> {
          OPEN.computeIfPresent(use, (_, now) -> now.part.equals(part) ? null : now);
          part.close();
        };
    return new Shared(part, new RefCount(free));
  }
}
