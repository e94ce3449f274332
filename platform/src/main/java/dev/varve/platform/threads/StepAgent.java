package dev.varve.platform.threads;

import dev.varve.core.DiskFullException;
import dev.varve.platform.health.Health;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;

/**
 * One kind of background work, on a thread that takes steps for as long as there are any and then
 * sleeps until it is woken. A step that meets a full disk is tried again after a growing pause, and
 * any other failure stops the store.
 */
public final class StepAgent implements Agent {

  private static final long FIRST_PAUSE_NANOS = 1_000_000_000;

  /** Room that others free is noticed at once. A quota that is raised is noticed after this. */
  private static final long LONGEST_PAUSE_NANOS = 16 * FIRST_PAUSE_NANOS;

  /** A step that fails late takes at most a tenth of the time. */
  private static final int PAUSE_PER_FAILED_STEP = 9;

  /** Less new room than this is what other programs do all the time. */
  private static final long MORE_ROOM = 1 << 20;

  private final String name;
  private final BooleanSupplier step;
  private final Health health;
  private final LongSupplier freeBytes;
  private final Thread thread;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile boolean stopping;

  /** The pause after the last failed step, or 0 if that did not fail. */
  private long pause;

  private long resumeAt;
  private long freeAtFailure;

  /** Creates an agent that wakes by itself after {@code nap}. */
  public StepAgent(
      String name, Duration nap, BooleanSupplier step, Health health, LongSupplier freeBytes) {
    this.name = name;
    this.step = step;
    this.health = health;
    this.freeBytes = freeBytes;
    AgentRunner runner =
        new AgentRunner(
            new Nap(new SleepingIdleStrategy(nap.toNanos())), this::onError, null, this);
    thread = Thread.ofPlatform().daemon().name(name).unstarted(runner);
  }

  public Thread thread() {
    return thread;
  }

  public void wake() {
    LockSupport.unpark(thread);
  }

  /** Lets the current step end, and takes no other. The runner's own way would interrupt it. */
  public void stop() {
    stopping = true;
    wake();
    if (thread.isAlive() && !thread.equals(Thread.currentThread())) {
      ended.join();
    }
  }

  @Override
  public String roleName() {
    return name;
  }

  @Override
  public int doWork() {
    if (stopping) {
      throw new AgentTerminationException();
    }
    long start = System.nanoTime();
    if (pause > 0
        && start - resumeAt < 0
        && freeBytes.getAsLong() < 2 * freeAtFailure + MORE_ROOM) {
      return 0;
    }
    try {
      boolean more = step.getAsBoolean();
      pause = 0;
      return more ? 1 : 0;
    } catch (DiskFullException e) {
      long now = System.nanoTime();
      pause = Math.clamp(2 * pause, FIRST_PAUSE_NANOS, LONGEST_PAUSE_NANOS);
      resumeAt = now + Math.max(pause, PAUSE_PER_FAILED_STEP * (now - start));
      freeAtFailure = freeBytes.getAsLong();
    } catch (CancellationException closing) {
      // The next step ends the agent, or the one after it.
    } catch (RuntimeException | Error e) {
      health.failInBackground(e);
    }
    return 0;
  }

  @Override
  public void onClose() {
    ended.complete(true);
  }

  private void onError(Throwable error) {
    if (!(error instanceof AgentTerminationException)) {
      health.failInBackground(error);
    }
  }

  /** Sleeps unless the agent is stopping, and drops an interrupt, at which the runner would end. */
  private final class Nap implements IdleStrategy {
    private final IdleStrategy sleep;

    Nap(IdleStrategy sleep) {
      this.sleep = sleep;
    }

    @Override
    public void idle(int workCount) {
      // A lock that the step waited for may have used up the wake-up from stop().
      if (!stopping) {
        sleep.idle(workCount);
      }
      var _ = Thread.interrupted();
    }

    @Override
    public void idle() {
      idle(0);
    }

    @Override
    public void reset() {
      sleep.reset();
    }
  }
}
