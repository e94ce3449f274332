package dev.varve.store.watch;

import dev.varve.Watch;
import dev.varve.core.NotFoundException;
import dev.varve.core.Reading;
import dev.varve.core.VarveException;
import dev.varve.platform.threads.Uninterrupted;
import dev.varve.query.Algorithm;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The one kind of {@link Watch}: a thread that takes rounds, and what it has published. */
public final class StoreWatch implements Watch, Watches.Running {
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private final Watches store;
  private final Watches.Claim memory;
  private final WatchWork rounds;
  private final Thread thread;
  private final RecentTables tables = new RecentTables();
  private volatile long version = -1;
  private volatile boolean closed;
  private volatile @Nullable RuntimeException failure;

  /** The newest version that a caller waits for, as opposed to waiting for whatever comes. */
  private long wanted = -1;

  StoreWatch(
      Algorithm algorithm,
      RunOptions options,
      Reading reading,
      Watches store,
      Watches.Claim memory) {
    this.store = store;
    this.memory = memory;
    rounds =
        new WatchWork(
            algorithm,
            options.cancelWhen(() -> closed || options.cancelWhen().getAsBoolean()),
            reading,
            store,
            memory);
    thread = Thread.ofPlatform().name("varve-watch").daemon().unstarted(this::work);
  }

  Backlog backlog() {
    return rounds.backlog();
  }

  void start() {
    thread.start();
  }

  @Override
  public long version() {
    return version;
  }

  @Override
  public Result result() {
    return Uninterrupted.get(() -> await(0));
  }

  @Override
  public Result await(long version) throws InterruptedException {
    return await(version, FOR_EVER).orElseThrow();
  }

  @Override
  public synchronized Optional<Result> await(long awaited, Duration patience)
      throws InterruptedException {
    if (awaited == store.version() && awaited > Math.max(version, wanted)) {
      wanted = awaited;
      notifyAll();
    }
    if (!reaches(awaited, patience)) {
      return Optional.empty();
    }
    RuntimeException failed = failure;
    if (failed != null) {
      throw failed;
    }
    return Optional.of(tables.newest());
  }

  @Override
  public synchronized Optional<Result> resultAt(long version) {
    requireOpen();
    return tables.at(version);
  }

  @Override
  public Subscription onChange(Consumer<Changes> listener) {
    requireOpen();
    AtomicBoolean ended = new AtomicBoolean();
    Thread.ofPlatform().name("varve-listener").daemon().start(() -> tell(listener, ended));
    return () -> {
      ended.set(true);
      wake();
    };
  }

  @Override
  public Optional<RuntimeException> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public void close() {
    closed = true;
    store.forget(this, rounds.backlog());
    wake();
    if (!thread.equals(Thread.currentThread())) {
      Uninterrupted.join(thread);
    }
  }

  private void work() {
    try (rounds;
        memory) {
      for (long durable = 0; !closed; durable = rounds.backlog().await(version + 1)) {
        pause(rounds.pauseNanos());
        try {
          publish(rounds.next(durable), null);
        } catch (RuntimeException | Error e) {
          publish(
              null,
              e instanceof RuntimeException known
                  ? known
                  : new VarveException("a watch failed: " + e, e));
        }
      }
    } catch (InterruptedException | CancellationException e) {
      closed = true;
    } finally {
      synchronized (this) {
        tables.close();
        notifyAll();
      }
    }
  }

  private synchronized void pause(long nanos) throws InterruptedException {
    for (long end = System.nanoTime() + nanos;
        !closed && wanted <= version && end - System.nanoTime() > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }

  private void publish(@Nullable Result result, @Nullable RuntimeException failed) {
    RuntimeException before = failure;
    // A source that is yet to come is no cause for alarm.
    if (failed != null
        && !closed
        && !(failed instanceof NotFoundException)
        && (before == null || !Objects.equals(before.getMessage(), failed.getMessage()))) {
      store.warn(
          "a watch has no result for version " + rounds.version() + ": " + failed.getMessage());
    }
    synchronized (this) {
      if (result != null) {
        tables.add(result);
      }
      failure = failed;
      version = rounds.version();
      notifyAll();
    }
  }

  private synchronized boolean reaches(long awaited, Duration patience)
      throws InterruptedException {
    long start = System.nanoTime();
    long nanos = patience.compareTo(FOR_EVER) < 0 ? patience.toNanos() : FOR_EVER.toNanos();
    for (requireOpen(); version < Math.max(0, awaited); requireOpen()) {
      if (System.nanoTime() - start >= nanos) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, nanos - (System.nanoTime() - start));
    }
    return true;
  }

  private void tell(Consumer<Changes> listener, AtomicBoolean ended) {
    Result told = null;
    try {
      for (Result next;
          (next = after(told == null ? -1 : told.summary().version(), ended)) != null; ) {
        try (Result before = told) {
          told = next;
          listener.accept(next.changesSince(before));
        }
      }
    } catch (InterruptedException | RuntimeException e) {
      store.warn("a listener of a watch failed, and is dropped: " + e);
    } finally {
      if (told != null) {
        told.close();
      }
    }
  }

  /** Returns the next result after a version, or null at the end. */
  private synchronized @Nullable Result after(long told, AtomicBoolean ended)
      throws InterruptedException {
    while (!closed && !ended.get() && (version <= told || failure != null)) {
      wait();
    }
    return closed || ended.get() ? null : tables.newest();
  }

  private synchronized void wake() {
    notifyAll();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the watch is closed");
    }
  }
}
