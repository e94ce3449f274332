package dev.varve.server.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.varve.Cycle;
import dev.varve.CycleWatch;
import dev.varve.Varve;
import dev.varve.platform.threads.Uninterrupted;
import dev.varve.server.CycleSpec;
import dev.varve.server.KeyPage;
import dev.varve.server.ViewSpec;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A watch for cycles. It keeps the newest that it has found, as JSON, for the clients that follow
 * it.
 */
public final class ServedCycles implements Watched {
  static final String NAME = "cycles";
  static final String MEMBERS = "id algorithm " + CycleSpec.PARAMETERS + " " + ViewSpec.FILTER;

  private static final int KEPT_BYTES = 8 << 20;
  private static final int USUAL_TOP = 100;

  /** A cycle, and how many the watch had found with it. */
  @SuppressWarnings("ArrayRecordComponent")
  record Found(long number, long version, byte[] json) {}

  final Varve store;
  final CycleSpec spec;

  /** Is added to a number to give the id of its event, as in {@link Series#idOffset}. */
  final long idOffset = Series.newIdOffset();

  private final String id;
  private final CycleWatch watch;

  /** The cycles of this version and of earlier ones are not among those that it has found. */
  private final long since;

  private final Deque<Found> kept = new ArrayDeque<>();
  private long keptBytes;
  private long count;
  private volatile boolean dropped;

  ServedCycles(String id, Varve store, CycleSpec spec, Consumer<Cycle> listener) {
    this.id = id;
    this.store = store;
    this.spec = spec;
    since = store.version();
    watch = store.watchCycles(spec.query(), spec.reading(), listener.andThen(this::keep));
  }

  /**
   * Returns a cycle with a name that depends on its events alone, by which a client knows it again.
   */
  byte[] json(Cycle cycle) {
    ArrayNode events = Json.events(cycle.events(), store.weighted());
    List<String> unordered =
        cycle.events().stream()
            .map(
                event ->
                    Stream.of(event.source(), event.target()).sorted().toList()
                        + " "
                        + event.time()
                        + event.kind()
                        + event.weight())
            .sorted()
            .toList();
    String name = UUID.nameUUIDFromBytes(unordered.toString().getBytes(UTF_8)).toString();
    return Json.bytes(
        Json.object().put("version", cycle.version()).put("cycle", name).set("events", events));
  }

  private synchronized void keep(Cycle cycle) {
    kept.add(new Found(++count, cycle.version(), json(cycle)));
    for (keptBytes += kept.getLast().json.length; keptBytes > KEPT_BYTES && kept.size() > 1; ) {
      keptBytes -= kept.remove().json.length;
    }
  }

  synchronized long count() {
    return count;
  }

  /** Returns the cycles after a number, unless some are no longer kept. */
  synchronized Optional<List<Found>> after(long number) {
    return number < count - kept.size() || number > count
        ? Optional.empty()
        : Optional.of(kept.reversed().stream().limit(count - number).toList().reversed());
  }

  long version() {
    return watch.version();
  }

  /** Waits a little for a version, and refuses a watch that has ended. */
  boolean await(long version) {
    try {
      return Uninterrupted.get(() -> watch.await(version, Series.PATIENCE));
    } catch (RuntimeException e) {
      throw dropped
          ? new Refusal(404, "the watch was dropped")
          : new Refusal(409, "the watch has ended: " + Refusal.of(e).getMessage());
    }
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public ObjectNode describe() {
    ObjectNode answer =
        Json.object()
            .put("id", id)
            .put("algorithm", NAME)
            .put("version", version())
            .put("lag", lag())
            .put("since", since)
            .put("total", count());
    return watch
        .failure()
        .map(failure -> answer.put("error", Refusal.of(failure).getMessage()))
        .orElse(answer);
  }

  @Override
  public long lag() {
    return Math.max(0, store.version() - version());
  }

  @Override
  public Reply read(Call call) {
    Arguments given = call.arguments();
    if (Stream.of("version", "vertex", "limit", "after", "format").anyMatch(given::has)) {
      throw new Refusal(
          400, "a watch for cycles takes only top and await; /v1/cycles has the table of all");
    }
    long awaited = given.number("await", 0, Long.MAX_VALUE).orElse(0L);
    for (long start = System.nanoTime(); !await(awaited); ) {
      Series.requireWaiting(call, start, awaited);
    }
    int top = given.integer("top", 1, KeyPage.MAX_LIMIT).orElse(USUAL_TOP);
    ObjectNode answer = describe();
    ArrayNode cycles = answer.putArray("cycles");
    synchronized (this) {
      kept.reversed().stream()
          .limit(top)
          .forEach(found -> cycles.addRawValue(new RawValue(new String(found.json, UTF_8))));
    }
    return Reply.ok(answer);
  }

  @Override
  public Reply follow(Call call) {
    await(0);
    long seen = EventStream.lastSeen(call).orElse(EventStream.NO_ID) - idOffset;
    call.pass().follow();
    return Reply.stream("text/event-stream", new CycleEvents(this, call.pass(), seen));
  }

  /** The service's own watch first covers the last commits, since its listener prints them. */
  @Override
  public void close() {
    dropped = true;
    try (watch) {
      if (id.equals(ServedWatches.LATEST) && watch.failure().isEmpty()) {
        Uninterrupted.get(() -> watch.await(store.version(), Series.LONGEST_WAIT));
      }
    }
  }
}
