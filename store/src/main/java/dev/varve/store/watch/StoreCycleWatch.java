package dev.varve.store.watch;

import dev.varve.CycleWatch;
import dev.varve.core.VarveException;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Uninterrupted;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The one kind of {@link CycleWatch}: a thread that lets a {@link CycleFollower} cover the commits.
 */
public final class StoreCycleWatch implements CycleWatch, Watches.Running {
  private final Watches store;
  private final Backlog backlog;
  private final CycleFollower follower;
  private final Thread thread =
      Thread.ofPlatform().name("varve-cycles").daemon().unstarted(this::work);
  private volatile long version;
  private volatile boolean closed;
  private volatile @Nullable RuntimeException failure;

  StoreCycleWatch(Watches store, Backlog backlog, CycleFollower follower) {
    this.store = store;
    this.backlog = backlog;
    this.follower = follower;
    version = follower.version();
  }

  void start() {
    thread.start();
  }

  @Override
  public long version() {
    return version;
  }

  @Override
  public synchronized boolean await(long awaited, Duration patience) throws InterruptedException {
    long left = TimeUnit.NANOSECONDS.convert(patience);
    for (long before = System.nanoTime(); ; left -= System.nanoTime() - before) {
      RuntimeException failed = failure;
      if (failed != null || closed) {
        throw failed != null ? failed : new IllegalStateException("the watch is closed");
      } else if (version >= awaited || left <= 0) {
        return version >= awaited;
      }
      before = System.nanoTime();
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  @Override
  public Optional<RuntimeException> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public void close() {
    closed = true;
    store.forget(this, backlog);
    if (!thread.equals(Thread.currentThread())) {
      Uninterrupted.join(thread);
    }
  }

  private void work() {
    Supervision wanted = new Supervision(this::requireWanted, _ -> {});
    try (follower) {
      while (!closed) {
        long durable = backlog.await(version + 1);
        version = wanted.run(() -> follower.cover(durable));
        wake();
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      if (!closed) {
        store.warn("a watch for cycles has ended after version " + version + ": " + e.getMessage());
        failure =
            e instanceof RuntimeException known
                ? known
                : new VarveException("a watch failed: " + e, e);
        store.forget(this, backlog);
      }
    } finally {
      wake();
    }
  }

  private void requireWanted() {
    if (closed) {
      throw new CancellationException();
    }
  }

  private synchronized void wake() {
    notifyAll();
  }
}
