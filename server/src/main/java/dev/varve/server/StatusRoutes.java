package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.varve.SnapshotInfo;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.core.internal.Times;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Reply;
import dev.varve.server.results.Schedule;
import dev.varve.server.results.ServedWatches;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Tells how the service is doing. None of its answers waits for the store. */
final class StatusRoutes {
  private static final int NEWEST_SNAPSHOTS = 20;

  private final Varve store;
  private final PrometheusMeterRegistry registry;
  private final Schedule schedule;
  private final ServedWatches watches;
  private final Instant started = Instant.now();
  private final long start = System.nanoTime();

  StatusRoutes(
      Varve store, PrometheusMeterRegistry registry, Schedule schedule, ServedWatches watches) {
    this.watches = watches;
    this.store = store;
    this.registry = registry;
    this.schedule = schedule;
    Runtime runtime = Runtime.getRuntime();
    gauge("heap.bytes", "Heap in use", () -> runtime.totalMemory() - runtime.freeMemory());
    gauge("threads", "Live threads", () -> ManagementFactory.getThreadMXBean().getThreadCount());
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system) {
      gauge("open.files", "Open files and sockets", system::getOpenFileDescriptorCount);
    }
  }

  static ObjectNode addTiers(ObjectNode answer, Status status) {
    answer.put("medium", Json.name(status.medium())).put("emulated", status.emulated());
    ObjectNode bytes = answer.putObject("bytes");
    status.bytes().forEach((tier, size) -> bytes.put(Json.name(tier), size));
    return answer;
  }

  static ObjectNode addTime(ObjectNode answer, Status status, Optional<Instant> clock) {
    answer.put("combine", status.combine().toString());
    status
        .window()
        .ifPresent(
            window ->
                answer
                    .put("window", window.length().map(Times::text).orElse("all"))
                    .put("step", Times.text(window.step())));
    clock.ifPresent(time -> answer.put("clock", time.toString()));
    return answer;
  }

  Reply status(Call call) {
    Status status = store.status();
    ObjectNode answer =
        Json.object()
            .put("version", status.version())
            .put("directed", status.directed())
            .put("weighted", status.weighted())
            .put("started", started.toString())
            .put("uptimeSeconds", (System.nanoTime() - start) / 1e9)
            .put("updates", count("varve.edges"));
    ObjectNode capacity = addTiers(answer, status).putObject("capacity");
    status.capacity().forEach((tier, size) -> capacity.put(Json.name(tier), size));
    addTime(answer, status, status.clock());
    status.window().ifPresent(_ -> answer.put("late", status.lateEvents()));
    status.failure().ifPresent(failure -> answer.put("failure", failure));
    status.warning().ifPresent(warning -> answer.put("warning", warning));
    List<SnapshotInfo> all = store.snapshots();
    SnapshotRoutes.addList(
        answer, all.subList(Math.max(0, all.size() - NEWEST_SNAPSHOTS), all.size()));
    schedule.addTo(answer);
    watches.addTo(answer);
    return Reply.ok(answer);
  }

  Reply metrics(Call call) {
    return Reply.of(
        200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape().getBytes(UTF_8));
  }

  /** Anybody may ask, so the cause is left to the status. */
  Reply health(Call call) {
    Status status = store.status();
    return status.failure().isPresent()
        ? Reply.error(503, "the store has stopped writing; /v1/status says why")
        : Reply.ok(Json.object().put("status", status.warning().isPresent() ? "degraded" : "ok"));
  }

  private long count(String name) {
    FunctionCounter counter = registry.find(name).functionCounter();
    return counter == null ? 0 : (long) counter.count();
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder("varve.process." + name, value).description(description).register(registry);
  }
}
