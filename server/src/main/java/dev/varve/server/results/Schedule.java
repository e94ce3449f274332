package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.internal.EventState;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.server.ServiceOptions;
import dev.varve.server.http.Call;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Snapshots and analyses periodically. The rounds that fall due during a slow one are skipped. */
public final class Schedule implements Series, AutoCloseable {
  /** The results that are kept for followers have about this many entries in all, or are two. */
  private static final int KEPT_ENTRIES = 1 << 19;

  private static final int MOST_KEPT = 256;

  private final Varve store;
  private final ServiceOptions options;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final ExecutorService runner =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().name("varve-schedule").factory());
  private final Counter done;
  private final Counter skipped;
  private final Counter failed;
  private final long idOffset = Series.newIdOffset();
  private volatile @Nullable SharedResult latest;
  private volatile @Nullable String error;
  private volatile long version;

  /** Copies of the results that followers were told of, the newest last. */
  private final Deque<Result> told = new ArrayDeque<>();

  public Schedule(Varve store, ServiceOptions options) {
    this.store = store;
    this.options = options;
    done = rounds("done");
    skipped = rounds("skipped");
    failed = rounds("failed");
    Gauge.builder("varve.schedule.version", this, own -> (double) own.version)
        .description("The version that the last scheduled round saw")
        .register(options.registry);
  }

  public void start() {
    Duration period = options.every;
    if (period != null) {
      runner.execute(() -> repeat(Math.max(1, period.toNanos())));
    }
  }

  @Override
  public void requireAny() {
    if (options.analysis == null) {
      throw new Refusal(404, "nothing is scheduled; start the service with --run ALGORITHM");
    }
  }

  @Override
  public synchronized Optional<Result> newest() {
    SharedResult newest = latest;
    if (newest == null) {
      return Optional.empty();
    }
    if (told.isEmpty() || told.getLast().summary().version() != newest.version()) {
      told.add(newest.copy().orElseThrow());
      for (int kept = Math.clamp(KEPT_ENTRIES / (1 + told.getLast().size()), 2, MOST_KEPT);
          told.size() > kept; ) {
        told.remove().close();
      }
    }
    return at(newest.version());
  }

  @Override
  public synchronized Optional<Result> at(long wanted) {
    return told.stream()
        .filter(result -> result.summary().version() == wanted)
        .findFirst()
        .map(Result::copy);
  }

  @Override
  public long version() {
    SharedResult newest = latest;
    return newest == null ? -1 : newest.version();
  }

  @Override
  public long idOffset() {
    return idOffset;
  }

  @Override
  public Optional<String> error() {
    return Optional.ofNullable(error);
  }

  @Override
  public synchronized void await(long awaited, Duration patience) throws InterruptedException {
    if (version() < awaited) {
      TimeUnit.NANOSECONDS.timedWait(this, patience.toNanos());
    }
  }

  @Override
  public Reply read(Call call) {
    requireAny();
    awaitAsked(call);
    Optional<Long> wanted = call.arguments().number("version", 0, Long.MAX_VALUE);
    // A result is closed only after it is replaced, so a second try finds the newer one.
    while (true) {
      SharedResult findings = latest;
      if (findings == null) {
        String why = error;
        throw new Refusal(404, "there is no result yet" + (why == null ? "" : ": " + why));
      } else if (wanted.isPresent() && wanted.get() != findings.version()) {
        throw new Refusal(409, "the latest result is of version " + findings.version());
      }
      Optional<Reply> reply = findings.read(call, true);
      if (reply.isPresent()) {
        return reply.get();
      }
    }
  }

  /** Adds the schedule and its latest leaders to a status. */
  public void addTo(ObjectNode status) {
    Duration period = options.every;
    if (period == null) {
      return;
    }
    ObjectNode schedule =
        status
            .putObject("schedule")
            .put("everySeconds", period.toNanos() / 1e9)
            .put("rounds", (long) done.count())
            .put("skipped", (long) skipped.count());
    Optional.ofNullable(options.analysis).ifPresent(run -> schedule.put("algorithm", run.name()));
    Optional.ofNullable(error).ifPresent(message -> schedule.put("error", message));
    Optional.ofNullable(latest)
        .flatMap(findings -> findings.leaders(SHOWN))
        .ifPresent(top -> schedule.set("latest", top));
  }

  private void repeat(long period) {
    long start = System.nanoTime();
    try {
      do {
        long due = (System.nanoTime() - start) / period;
        if (store.version() != version) {
          attempt();
          long missed = (System.nanoTime() - start) / period - due;
          skipped.increment((double) missed);
        }
      } while (!stop.await(period - (System.nanoTime() - start) % period, TimeUnit.NANOSECONDS));
    } catch (InterruptedException | CancellationException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** A failure ends only its round: a source may be yet to come, or the disk to be cleared. */
  private void attempt() {
    try (Snapshot snapshot = store.snapshot()) {
      analyse(snapshot);
      version = snapshot.version();
      error = null;
      done.increment();
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (RuntimeException | Error e) {
      String message = Refusal.of(e).getMessage();
      if (!message.equals(error)) {
        options.notices.accept("a scheduled round failed: " + message);
      }
      error = message;
      failed.increment();
    }
  }

  private void analyse(Snapshot snapshot) {
    ServiceOptions.Analysis analysis = options.analysis;
    if (analysis != null) {
      SharedResult last = latest;
      RunOptions run =
          analysis
              .options()
              .startFrom(last == null ? null : last.result)
              .cancelWhen(() -> stop.getCount() == 0);
      Result result;
      try (View view = snapshot.read(EventState.soFar(analysis.reading(), snapshot.kinds()))) {
        result = view.run(analysis.algorithm(), run);
      }
      replace(new SharedResult(analysis.name(), result));
      options.rounds.accept(result);
    }
  }

  private void replace(@Nullable SharedResult next) {
    SharedResult last = latest;
    synchronized (this) {
      latest = next;
      notifyAll();
    }
    if (last != null) {
      last.close();
    }
  }

  private Counter rounds(String outcome) {
    return Counter.builder("varve.schedule.rounds")
        .description("Scheduled rounds, by outcome")
        .tag("outcome", outcome)
        .register(options.registry);
  }

  @Override
  public void close() {
    stop.countDown();
    runner.close();
    replace(null);
    synchronized (this) {
      told.forEach(Result::close);
      told.clear();
    }
  }
}
