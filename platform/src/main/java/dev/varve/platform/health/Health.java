package dev.varve.platform.health;

import dev.varve.core.DamageException;
import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether a store still writes, and what its background work waits for. After a failed write or
 * sync nobody knows what is on the disk, and only recovery can find out, so the first such failure
 * stops everything.
 */
public final class Health {
  /** Work that the store does by itself, and that a full disk can hold up. */
  public enum Chore {
    COMPACTION,
    MERGE
  }

  private final Consumer<String> log;
  private final Map<Chore, DiskFullException> stalled = new ConcurrentSkipListMap<>();
  private final AtomicBoolean failureLogged = new AtomicBoolean();
  private volatile @Nullable Throwable failure;

  /** {@code log} is told what no caller would hear of. */
  public Health(Consumer<String> log) {
    this.log = log;
  }

  /** Says which background work waits for room on a disk, if any does. */
  public Optional<String> warning() {
    return stalled.entrySet().stream()
        .findFirst()
        .map(job -> describe(job.getKey(), job.getValue()));
  }

  /** Returns what the job's last step failed with, if that was a full disk. */
  public Optional<DiskFullException> stallOf(Chore job) {
    return Optional.ofNullable(stalled.get(job));
  }

  /** Takes a step of a job, and notes whether a full disk holds it up. */
  public boolean attempt(Chore job, BooleanSupplier step) {
    try {
      boolean more = step.getAsBoolean();
      if (stalled.remove(job) != null) {
        log.accept("the " + name(job) + " has room again");
      }
      return more;
    } catch (DiskFullException e) {
      if (stalled.put(job, e) == null) {
        log.accept(describe(job, e));
      }
      throw e;
    }
  }

  /** Stops the writing after a failure on a thread of the store's own. */
  public void failInBackground(Throwable cause) {
    VarveException stopped = fail(cause);
    if (!failureLogged.getAndSet(true)) {
      log.accept(stopped.getMessage());
    }
  }

  public Optional<String> failure() {
    return Optional.ofNullable(failure).map(Health::describe);
  }

  public void requireWriting() {
    Throwable cause = failure;
    if (cause != null) {
      throw stopped(cause);
    }
  }

  /**
   * Runs a step that a full disk or a cancellation leaves undone, so that it can be tried again.
   */
  public <T> T step(Supplier<T> work) {
    requireWriting();
    try {
      return work.get();
    } catch (DiskFullException | CancellationException e) {
      requireWriting();
      throw e;
    } catch (RuntimeException | Error e) {
      throw fail(e);
    }
  }

  /** Runs work that cannot be taken back if it fails half-way. */
  public void irrevocably(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      throw fail(e);
    }
  }

  /** Stops the writing, and returns what to tell the caller. */
  public synchronized VarveException fail(Throwable cause) {
    Throwable first = failure != null ? failure : cause;
    failure = first;
    return stopped(first);
  }

  private static VarveException stopped(Throwable cause) {
    return cause instanceof DamageException damage
        ? damage
        : new VarveException(
            "the store has stopped writing: " + describe(cause) + "; open it again", cause);
  }

  private static String name(Chore job) {
    return job.name().toLowerCase(Locale.ROOT);
  }

  private static String describe(Chore job, DiskFullException cause) {
    return "a " + name(job) + " waits for room: " + cause.getMessage();
  }

  private static String describe(Throwable cause) {
    return cause instanceof VarveException own ? own.getMessage() : cause.toString();
  }
}
