package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.Key;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.OutputFormat;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.KeyPage;
import dev.varve.server.TableReply;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.ResultTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An algorithm's result, as requests read it. It may be closed while they do. */
final class SharedResult implements AutoCloseable {
  /** So many of the top entries are found once, since pages that watch ask for them often. */
  private static final int LEADERS = 100;

  final Result result;
  private final String algorithm;

  private final Supplier<List<Result.Entry>> leaders;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Supplier<Integer> size;
  private boolean closed;

  /** This, and the tables that are being sent. */
  private final AtomicInteger users = new AtomicInteger(1);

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

  /**
   * Returns the part that the request asks for, or nothing if the result is closed.
   *
   * @param changing whether the next page may be read from another result
   */
  Optional<Reply> read(Call call, boolean changing) {
    Arguments given = call.arguments();
    boolean paged = given.has("limit") || given.has("after");
    if (Stream.of(paged, given.has("top"), given.has("vertex")).filter(is -> is).count() > 1) {
      throw new Refusal(400, "ask for a page, the top or a vertex, not for two of them");
    }
    Optional<OutputFormat> format = TableReply.format(given);
    if (format.isPresent()) {
      if (paged || given.has("vertex")) {
        throw new Refusal(
            400, "a table has the whole result, or its top; leave out the page or the vertex");
      }
      return ifOpen(() -> table(format.get(), given));
    }
    int rows =
        given.has("vertex")
            ? 1
            : given.integer("top", 1, KeyPage.MAX_LIMIT).orElse(KeyPage.limit(given));
    return ifOpen(
        () -> {
          call.pass()
              .need(KeyPage.BYTES_PER_ROW * (rows <= LEADERS ? rows : Math.min(rows, size.get())));
          return Reply.ok(select(call, changing));
        });
  }

  private Reply table(OutputFormat format, Arguments given) {
    Optional<Integer> top = given.integer("top", 1, KeyPage.MAX_LIMIT);
    Consumer<Consumer<Result.Entry>> entries =
        top.isPresent() ? result.top(top.get())::forEach : result::forEach;
    List<Heading> columns = ResultTable.columns(result, ResultTable.keyType(result, format));
    boolean verbatim = given.flag("verbatim").orElse(false);
    users.incrementAndGet();
    return new TableReply(
            format,
            verbatim,
            columns,
            table -> entries.accept(entry -> ResultTable.cells(entry, table).endRow()),
            this::release)
        .of(version());
  }

  private void release() {
    if (users.decrementAndGet() == 0) {
      result.close();
    }
  }

  private <T> Optional<T> ifOpen(Supplier<T> read) {
    lock.readLock().lock();
    try {
      return closed ? Optional.empty() : Optional.of(read.get());
    } finally {
      lock.readLock().unlock();
    }
  }

  private ObjectNode select(Call call, boolean changing) {
    Arguments given = call.arguments();
    if (given.has("vertex")) {
      return withValues(summary(), List.of(result.get(given.key("vertex"))));
    }
    return given
        .integer("top", 1, KeyPage.MAX_LIMIT)
        .map(count -> count <= LEADERS ? top(count) : withValues(summary(), result.top(count)))
        .orElseGet(() -> changing ? pageByKey(call) : pageByPlace(given));
  }

  /** Places shift from one result to the next, and keys do not. One page keeps its own order. */
  private ObjectNode pageByKey(Call call) {
    Arguments given = call.arguments();
    if (!given.has("after") && size.get() <= KeyPage.limit(given)) {
      return pageByPlace(given);
    }
    KeyPage<Result.Entry> page = new KeyPage<>(call);
    result.forEach(entry -> page.offer(entry.vertex(), entry));
    return page.addTo(summary(), "values", (row, entry) -> row.setAll(sizedRow(entry)));
  }

  private ObjectNode pageByPlace(Arguments given) {
    int size = this.size.get();
    int from = given.integer("after", 0, size).orElse(0);
    int count = Math.min(KeyPage.limit(given), size - from);
    ObjectNode page = withValues(summary().put("total", size), result.entries(from, count));
    return from + count < size ? page.put("next", Integer.toString(from + count)) : page;
  }

  private ObjectNode summary() {
    ObjectNode answer =
        Json.object()
            .put("algorithm", algorithm)
            .put("version", version())
            .put("engine", result.summary().engine().toString())
            .put("seconds", result.summary().time().toNanos() / 1e9)
            .put("finished", result.summary().finished().toString());
    return describe(answer);
  }

  /** Adds what the algorithm has to say beside its values. */
  ObjectNode describe(ObjectNode answer) {
    result.summary().figures().forEach(answer::put);
    return Catalog.find(algorithm)
        .map(entry -> addNotes(answer, entry, result.summary()))
        .orElse(answer);
  }

  static ObjectNode addNotes(ObjectNode answer, Catalog entry, Summary summary) {
    List<String> notes = entry.notes(summary, "use-weights");
    if (!notes.isEmpty()) {
      notes.forEach(answer.putArray("notes")::add);
    }
    return answer;
  }

  private static ObjectNode withValues(ObjectNode answer, List<Result.Entry> entries) {
    ArrayNode values = answer.putArray("values");
    entries.forEach(entry -> values.add(sizedRow(entry)));
    return answer;
  }

  private static ObjectNode sizedRow(Result.Entry entry) {
    return entry.label() == null ? row(entry) : row(entry).put("size", (long) entry.value());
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
      if (!closed) {
        closed = true;
        release();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }
}
