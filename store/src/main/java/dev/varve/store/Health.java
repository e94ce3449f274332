package dev.varve.store;

import dev.varve.core.DamageException;
import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether a store still writes. After a failed write or sync nobody knows what is on the disk, and
 * only recovery can find out, so the first such failure stops everything.
 */
final class Health {
  private volatile @Nullable Throwable failure;

  Optional<String> failure() {
    return Optional.ofNullable(failure).map(Health::describe);
  }

  void requireWriting() {
    Throwable cause = failure;
    if (cause != null) {
      throw stopped(cause);
    }
  }

  /** Runs a step that a full disk leaves undone, so that it can be tried again. */
  <T> T step(Supplier<T> work) {
    requireWriting();
    try {
      return work.get();
    } catch (DiskFullException e) {
      requireWriting();
      throw e;
    } catch (RuntimeException | Error e) {
      throw fail(e);
    }
  }

  /** Runs work that cannot be taken back if it fails half-way. */
  void irrevocably(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      throw fail(e);
    }
  }

  /** Stops the writing, and returns what to tell the caller. */
  synchronized VarveException fail(Throwable cause) {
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

  private static String describe(Throwable cause) {
    return cause instanceof VarveException own ? own.getMessage() : cause.toString();
  }
}
