package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.Key;
import dev.varve.query.Result;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An algorithm's result, as requests read it. It may be closed while they do. */
final class SharedResult implements AutoCloseable {
  /** So many of the top entries are found once, since pages that watch ask for them often. */
  private static final int LEADERS = 100;

  final Result result;
  private final String algorithm;
  private final Instant finished = Instant.now();
  private final Supplier<List<Result.Entry>> leaders;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Supplier<Integer> size;
  private boolean closed;

  SharedResult(String algorithm, Result result) {
    this.algorithm = algorithm;
    this.result = result;
    leaders = once(() -> result.top(LEADERS));
    size = once(result::size);
  }

  /** Reading one vertex should not cost a pass over all. */
  private static <T> Supplier<T> once(Supplier<T> find) {
    Map<Boolean, T> found = new ConcurrentHashMap<>();
    return () -> found.computeIfAbsent(true, _ -> find.get());
  }

  long version() {
    return result.summary().version();
  }

  /** Returns how the run went, and its first {@code count} leaders, unless the result is closed. */
  Optional<ObjectNode> leaders(int count) {
    return ifOpen(() -> top(count));
  }

  /** Returns the values for a reader who outlasts this, unless the result is closed. */
  Optional<Result> copy() {
    return ifOpen(result::copy);
  }

  private ObjectNode top(int count) {
    return withValues(summary(), leaders.get().stream().limit(count).toList());
  }

  /** Returns the part that the request asks for, or nothing if the result is closed. */
  Optional<Reply> read(Call call) {
    Arguments given = call.arguments();
    boolean paged = given.has("limit") || given.has("after");
    if (Stream.of(paged, given.has("top"), given.has("vertex")).filter(is -> is).count() > 1) {
      throw new Refusal(400, "ask for a page, the top or a vertex, not for two of them");
    }
    int rows =
        given.has("vertex")
            ? 1
            : given.integer("top", 1, KeyPage.MAX_LIMIT).orElse(KeyPage.limit(given));
    return ifOpen(
        () -> {
          call.pass()
              .need(KeyPage.BYTES_PER_ROW * (rows <= LEADERS ? rows : Math.min(rows, size.get())));
          return Reply.ok(select(given));
        });
  }

  private <T> Optional<T> ifOpen(Supplier<T> read) {
    lock.readLock().lock();
    try {
      return closed ? Optional.empty() : Optional.of(read.get());
    } finally {
      lock.readLock().unlock();
    }
  }

  private ObjectNode select(Arguments given) {
    if (given.has("vertex")) {
      return withValues(summary(), List.of(result.get(given.key("vertex"))));
    }
    return given
        .integer("top", 1, KeyPage.MAX_LIMIT)
        .map(count -> count <= LEADERS ? top(count) : withValues(summary(), result.top(count)))
        .orElseGet(() -> page(given));
  }

  private ObjectNode page(Arguments given) {

    int size = this.size.get();
    int from = given.integer("after", 0, size).orElse(0);
    int count = Math.min(KeyPage.limit(given), size - from);
    ObjectNode page = withValues(summary().put("total", size), result.entries(from, count));
    return from + count < size ? page.put("next", Integer.toString(from + count)) : page;
  }

  private ObjectNode summary() {
    return Json.object()
        .put("algorithm", algorithm)
        .put("version", version())
        .put("engine", result.summary().engine().toString())
        .put("seconds", result.summary().time().toNanos() / 1e9)
        .put("finished", finished.toString());
  }

  private static ObjectNode withValues(ObjectNode answer, List<Result.Entry> entries) {
    ArrayNode values = answer.putArray("values");
    entries.forEach(
        entry ->
            values.add(
                entry.label() == null ? row(entry) : row(entry).put("size", (long) entry.value())));
    return answer;
  }

  static ObjectNode row(Result.Entry entry) {
    Key label = entry.label();
    return Json.vertex(entry.vertex())
        .set("value", label == null ? Json.number(entry.value()) : Json.key(label));
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      closed = true;
      result.close();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
