package dev.varve.store;

import dev.varve.Tier;
import dev.varve.platform.health.Counters;
import dev.varve.platform.memory.Records;
import dev.varve.store.watch.Watches;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Shows a writer's counters to Micrometer. No other class touches that library. */
final class Metrics {
  /**
   * Quantiles that expire read 0 on an idle store, and Micrometer then drops the next commits as it
   * catches up.
   */
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private final MeterRegistry registry;
  private final Writer writer;
  private final Counters counters;
  private final List<Meter> meters = new ArrayList<>();

  private Metrics(MeterRegistry registry, Writer writer) {
    this.registry = registry;
    this.writer = writer;
    counters = writer.counters;
  }

  /** Registers the meters, and returns what removes them. */
  static Runnable bind(MeterRegistry registry, Writer writer, Watches watches) {
    Metrics metrics = new Metrics(registry, writer);
    metrics.commits();
    metrics.tiers();
    metrics.work();
    metrics.gauge("watches", "Open watches", _ -> watches.count());
    metrics.gauge(
        "watches.lag",
        "Durable commits that the slowest watch has not covered",
        "commits",
        Tags.empty(),
        _ -> (double) watches.lag());
    return () -> metrics.meters.forEach(registry::remove);
  }

  private void commits() {
    count("commits", "Durable commits", counters.commits);
    count("edges", "Edges added or removed", counters.edges);
    Timer latency =
        Timer.builder("varve.commit.latency")
            .description("From the call until the commit is durable")
            .publishPercentiles(0.5, 0.99)
            .distributionStatisticExpiry(FOR_EVER)
            .distributionStatisticBufferLength(1)
            .register(registry);
    meters.add(latency);
    counters.commitLatency = nanos -> latency.record(nanos, TimeUnit.NANOSECONDS);
    if (writer.home.settings().shape().keepsTime()) {
      gauge(
          "clock",
          "The greatest time that was committed, since the Unix epoch",
          "seconds",
          Tags.empty(),
          own ->
              own.groups
                  .events()
                  .instant()
                  .map(time -> time.toEpochMilli() / 1e3)
                  .orElse(Double.NaN));
      meters.add(
          FunctionCounter.builder(
                  "varve.events.late", writer, own -> (double) own.groups.events().late())
              .description("Events that were too old for the window")
              .register(registry));
    }
    gauge("version", "The last durable commit", own -> (double) own.groups.version());
    gauge(
        "stopped",
        "1 if the store has stopped writing",
        own -> own.health.failure().isPresent() ? 1 : 0);
    gauge(
        "disk.full",
        "1 if background work waits for room on a disk",
        own -> own.health.warning().isPresent() ? 1 : 0);
    gauge(
        "recovery",
        "How long opening took",
        "seconds",
        Tags.empty(),
        own -> counters.recoveryNanos / 1e9);
  }

  private void tiers() {
    for (Tier tier : Tier.values()) {
      gauge(
          "tier.used",
          "What a tier holds",
          "bytes",
          tag(tier),
          own -> (double) Statuses.bytes(own, tier));
    }
    Statuses.capacity(writer).forEach(this::fill);
    lag(Tier.BUFFERS, own -> (double) own.hotWriter.appliedVersion());
    lag(Tier.PMEM, own -> (double) own.ledger.manifest().hot().checkpoint().version());
    lag(Tier.CHUNKS, own -> (double) own.ledger.manifest().cold().settled().version());
    written(Tier.LOG, own -> (double) own.log.bytesWritten());
    written(Tier.PMEM, own -> counters.arenaBytes.doubleValue());
    written(Tier.CHUNKS, own -> counters.chunkBytes.doubleValue());
    stalls(Tier.LOG, counters.logStalls, counters.logStallNanos);
    stalls(Tier.PMEM, counters.arenaStalls, counters.arenaStallNanos);
    stalls(Tier.CHUNKS, counters.chunkStalls, counters.chunkStallNanos);
    gauge(
        "views.used",
        "Memory in which open views remember the buffers",
        "bytes",
        Tags.empty(),
        own -> (double) own.opening.hot.markBytes());
  }

  private void work() {
    count("flushes", "Flushes of all buffers", counters.flushes);
    count("edges.unbuffered", "Edges that went past the buffers", counters.writtenThrough);
    count("checkpoints", "Checkpoints", counters.checkpoints);
    count("compactions", "Generations compacted for space", counters.compactions);
    count(
        "evacuations", "Generations copied out of their arenas for readers", counters.evacuations);
    count("snapshots", "Snapshots published", counters.snapshots);
    count("renumberings", "Times that removed vertices were reclaimed", counters.renumberings);
    count("merges", "Merges of runs", counters.merges);
    gauge("runs", "Runs that a read may consult", own -> own.opening.runs.peek().all().size());
  }

  private void fill(Tier tier, long capacity) {
    gauge(
        "tier.fill",
        "The share of a tier's budget in use",
        null,
        tag(tier),
        own -> (double) Statuses.bytes(own, tier) / capacity);
  }

  private void lag(Tier tier, ToDoubleFunction<Writer> reached) {
    gauge(
        "tier.lag",
        "Durable commits that have not reached a tier",
        "commits",
        tag(tier),
        own -> Math.max(0, own.groups.version() - reached.applyAsDouble(own)));
  }

  private void written(Tier tier, ToDoubleFunction<Writer> bytes) {
    meters.add(
        FunctionCounter.builder("varve.written", writer, bytes)
            .description("What was written to a tier")
            .baseUnit("bytes")
            .tags(tag(tier))
            .register(registry));
    double payloadPerEdge =
        2.0 * Records.width(writer.home.settings().shape().weighted()) * Integer.BYTES;
    gauge(
        "write.amplification",
        "Bytes written to a tier for each byte of neighbours committed",
        null,
        tag(tier),
        own ->
            counters.edges.sum() == 0
                ? 0
                : bytes.applyAsDouble(own) / (counters.edges.doubleValue() * payloadPerEdge));
  }

  private void stalls(Tier tier, LongAdder count, LongAdder nanos) {
    meters.add(
        FunctionTimer.builder(
                "varve.stalls",
                writer,
                own -> count.sum(),
                own -> nanos.doubleValue(),
                TimeUnit.NANOSECONDS)
            .description("Waits for room in a tier")
            .tags(tag(tier))
            .register(registry));
  }

  private void count(String name, String description, LongAdder adder) {
    meters.add(
        FunctionCounter.builder("varve." + name, adder, LongAdder::doubleValue)
            .description(description)
            .register(registry));
  }

  private void gauge(String name, String description, ToDoubleFunction<Writer> value) {
    gauge(name, description, null, Tags.empty(), value);
  }

  private void gauge(
      String name,
      String description,
      @Nullable String unit,
      Tags tags,
      ToDoubleFunction<Writer> value) {
    meters.add(
        Gauge.builder("varve." + name, writer, value)
            .description(description)
            .baseUnit(unit)
            .tags(tags)
            .register(registry));
  }

  private static Tags tag(Tier tier) {
    return Tags.of("tier", tier.name().toLowerCase(Locale.ROOT));
  }
}
