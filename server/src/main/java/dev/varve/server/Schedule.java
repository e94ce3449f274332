package dev.varve.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.query.RunOptions;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Snapshots and analyses periodically. The rounds that fall due during a slow one are skipped. */
final class Schedule implements AutoCloseable {
  private static final int SHOWN = 10;

  private final Varve store;
  private final ServiceOptions options;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final ExecutorService runner =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().name("varve-schedule").factory());
  private final Counter done;
  private final Counter skipped;
  private final Counter failed;
  private volatile @Nullable SharedResult latest;
  private volatile @Nullable String error;
  private volatile long version;

  Schedule(Varve store, ServiceOptions options) {
    this.store = store;
    this.options = options;
    done = rounds("done");
    skipped = rounds("skipped");
    failed = rounds("failed");
    Gauge.builder("varve.schedule.version", this, own -> (double) own.version)
        .description("The version that the last scheduled round saw")
        .register(options.registry);
  }

  void start() {
    Duration period = options.every;
    if (period != null) {
      runner.execute(() -> repeat(Math.max(1, period.toNanos())));
    }
  }

  Reply latest(Call call) {
    if (options.analysis == null) {
      throw new Refusal(404, "nothing is scheduled; start the service with --run ALGORITHM");
    }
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
      Optional<Reply> reply = findings.read(call);
      if (reply.isPresent()) {
        return reply.get();
      }
    }
  }

  /** Adds the schedule and its latest leaders to a status. */
  void addTo(ObjectNode status) {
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
    Optional.ofNullable(latest).ifPresent(findings -> schedule.set("latest", findings.top(SHOWN)));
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
      replace(new SharedResult(analysis.name(), snapshot.run(analysis.algorithm(), run)));
    }
  }

  private void replace(@Nullable SharedResult next) {
    SharedResult last = latest;
    latest = next;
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
  }
}
