package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.VarveException;
import dev.varve.core.internal.EventState;
import dev.varve.formats.Printable;
import dev.varve.server.CycleSpec;
import dev.varve.server.ServiceOptions;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import io.micrometer.core.instrument.Gauge;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The clients' watches, and the one that the service was started with. */
public final class ServedWatches implements AutoCloseable {
  /** Each takes a thread. */
  static final int MOST = 64;

  static final String LATEST = "latest";
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

  /** A watch, what it was asked with, and its meter. The service's own was asked with nothing. */
  private record Kept(Watched watch, @Nullable ObjectNode request, Gauge lag) {}

  private final Varve store;
  private final ServiceOptions options;

  /** Changed under this object's lock, and read without. */
  private final List<Kept> all = new CopyOnWriteArrayList<>();

  /** Brings back those of the last run. One that cannot start stays listed, with the reason. */
  public ServedWatches(Varve store, ServiceOptions options) {
    this.store = store;
    this.options = options;
    List<ObjectNode> saved =
        options.watchFile == null ? List.of() : WatchFile.read(options.watchFile);
    if (options.followed != null) {
      keep(
          new ServedWatch(LATEST, options.followed.name(), store, options.followed.watch(), null),
          null);
    } else if (options.cycles != null) {
      keep(new ServedCycles(LATEST, store, options.cycles, options.onCycle), null);
    }
    for (ObjectNode request : saved) {
      String id = request.path("id").asText();
      try {
        keep(start(id, request), request);
      } catch (Refusal | VarveException e) {
        options.notices.accept(
            "the watch " + Printable.quote(id) + " cannot start: " + e.getMessage());
        keep(
            new ServedWatch(id, request.path("algorithm").asText(), store, null, e.getMessage()),
            request);
      }
    }
  }

  public Watched latest() {
    return all.getFirst().watch();
  }

  public Reply create(Call call) {
    ObjectNode request = call.json();
    String id =
        request.hasNonNull("id")
            ? Arguments.text("id", request.get("id"))
            : UUID.randomUUID().toString();
    if (!ID.matcher(id).matches() || id.equals(LATEST)) {
      throw new Refusal(
          400,
          "id must be up to 64 letters, digits, '.', '_' and '-', start with a letter or digit, and"
              + " not be "
              + LATEST);
    }
    request.put("id", id);
    if (!isForCycles(request)) {
      JobSpec spec = spec(request);
      try (View whole = store.view();
          View view = whole.read(EventState.soFar(spec.graph().reading(), whole.kinds()))) {
        spec.check(view);
      }
    }
    synchronized (this) {
      if (named(id).isPresent()) {
        throw new Refusal(409, "there is a watch " + Printable.quote(id) + " already");
      } else if (all.size() >= MOST) {
        throw new Refusal(409, "there are " + MOST + " watches already; drop one");
      }
      Kept added = keep(start(id, request), request);
      try {
        save(all);
      } catch (RuntimeException e) {
        forget(added);
        throw e;
      }
      return Reply.of(201, added.watch().describe()).with("Location", "/v1/watches/" + id);
    }
  }

  public Reply list(Call call) {
    ObjectNode answer = Json.object();
    answer.putArray("watches").addAll(all.stream().map(ServedWatches::describe).toList());
    return Reply.ok(answer);
  }

  public Reply show(Call call) {
    return Reply.ok(describe(named(find(call).id()).orElseThrow()));
  }

  private static ObjectNode describe(Kept kept) {
    ObjectNode answer = kept.watch().describe();
    return kept.request() == null
        ? answer
        : answer.set("request", kept.request().deepCopy().without("id"));
  }

  public synchronized Reply drop(Call call) {
    Kept dropped = named(find(call).id()).orElseThrow();
    if (dropped.request() == null) {
      throw new Refusal(409, "this watch is that of --run, and lasts as long as the service");
    }
    save(all.stream().filter(kept -> !kept.equals(dropped)).toList());
    forget(dropped);
    return Reply.ok(dropped.watch().describe());
  }

  public Watched find(Call call) {
    String id = call.arguments().text("id");
    return named(id)
        .orElseThrow(() -> new Refusal(404, "there is no watch " + Printable.quote(id)))
        .watch();
  }

  /** Adds the watches to a status, the first with its leaders. */
  public void addTo(ObjectNode status) {
    ArrayNode list = status.putArray("watches");
    for (Kept kept : all) {
      ObjectNode described = kept.watch().describe();
      if (list.isEmpty()) {
        kept.watch().leaders().ifPresent(top -> described.set("latest", top));
      }
      list.add(described);
    }
  }

  private Optional<Kept> named(String id) {
    return all.stream().filter(kept -> kept.watch().id().equals(id)).findFirst();
  }

  private JobSpec spec(ObjectNode request) {
    return JobSpec.of(request.deepCopy(), JobSpec.Use.WATCH);
  }

  private static boolean isForCycles(ObjectNode request) {
    return request.path("algorithm").asText().equalsIgnoreCase(ServedCycles.NAME);
  }

  private Watched start(String id, ObjectNode request) {
    if (isForCycles(request)) {
      return new ServedCycles(
          id,
          store,
          CycleSpec.of(
              JobSpec.arguments(request.deepCopy(), List.of(ServedCycles.MEMBERS.split(" ")))),
          _ -> {});
    }
    JobSpec spec = spec(request);
    return new ServedWatch(
        id,
        spec.name(),
        store,
        store.watch(spec.algorithm(), spec.options(), spec.graph().reading()),
        null);
  }

  private Kept keep(Watched watch, @Nullable ObjectNode request) {
    Gauge lag =
        Gauge.builder("varve.watch.lag", watch::lag)
            .description("Commits that a watch has yet to cover")
            .tag("watch", watch.id())
            .register(options.registry);
    Kept kept = new Kept(watch, request, lag);
    all.add(kept);
    return kept;
  }

  private void forget(Kept kept) {
    all.remove(kept);
    options.registry.remove(kept.lag());
    kept.watch().close();
  }

  private void save(List<Kept> watches) {
    if (options.watchFile != null) {
      WatchFile.write(
          options.watchFile,
          watches.stream().flatMap(kept -> Stream.ofNullable(kept.request())).toList());
    }
  }

  @Override
  public synchronized void close() {
    all.forEach(this::forget);
  }
}
