package dev.varve.store;

import dev.varve.core.VarveException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A thread that takes one kind of step for as long as there is any, and then sleeps until woken.
 */
final class Agent {
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);

  private final Thread thread;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile boolean stopping;

  /** Creates an agent, which wakes by itself after {@code nap}. */
  Agent(String name, Duration nap, BooleanSupplier step) {
    thread = Thread.ofPlatform().daemon().name(name).unstarted(() -> run(nap, step));
  }

  Thread thread() {
    return thread;
  }

  void start() {
    thread.start();
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  /** Lets the current step end, and takes no other. */
  void stop() {
    stopping = true;
    wake();
    if (thread.isAlive() && !thread.equals(Thread.currentThread())) {
      ended.join();
    }
  }

  private void run(Duration nap, BooleanSupplier step) {
    try {
      while (!stopping) {
        Duration pause = nap;
        try {
          if (step.getAsBoolean()) {
            continue;
          }
        } catch (VarveException e) {
          // Health has it, or the disk is full; whoever needs this step next is told which.
          pause = AFTER_FAILURE;
        }
        // A lock that the step waited for may have used up the wake-up from stop().
        if (!Thread.interrupted() && !stopping) {
          LockSupport.parkNanos(this, pause.toNanos());
        }
      }
    } finally {
      ended.complete(true);
    }
  }
}
