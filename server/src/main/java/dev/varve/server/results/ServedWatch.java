package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.Watch;
import dev.varve.query.Result;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The watch of an algorithm. */
public final class ServedWatch implements Series, Watched {
  private final String id;

  /** Whether closing this ends the watch, or leaves it to whoever started the service. */
  private final boolean owned;

  private final String algorithm;
  private final Varve store;

  /** Null if it could not be started, for the reason that {@link #refusal} gives. */
  private final @Nullable Watch watch;

  private final @Nullable String refusal;
  private final long idOffset = Series.newIdOffset();
  private volatile boolean dropped;

  /** The last result that was read, with its leaders. */
  private @Nullable SharedResult shared;

  ServedWatch(
      String id, String algorithm, Varve store, @Nullable Watch watch, @Nullable String refusal) {
    this.id = id;
    owned = !id.equals(ServedWatches.LATEST);
    this.algorithm = algorithm;
    this.store = store;
    this.watch = watch;
    this.refusal = refusal;
  }

  @Override
  public void requireAny() {
    if (dropped) {
      throw new Refusal(404, "the watch was dropped");
    } else if (watch == null) {
      throw new Refusal(409, "the watch has no result: " + refusal);
    }
  }

  @Override
  public long version() {
    return watch == null ? -1 : watch.version();
  }

  @Override
  public long idOffset() {
    return idOffset;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public Reply follow(Call call) {
    return ChangeEvents.follow(this, call);
  }

  @Override
  public long lag() {
    return Math.max(0, store.version() - Math.max(0, version()));
  }

  @Override
  public Optional<String> error() {
    return watch == null
        ? Optional.ofNullable(refusal)
        : watch.failure().map(failure -> Refusal.of(failure).getMessage());
  }

  @Override
  public void await(long version, Duration patience) throws InterruptedException {
    take(version, patience).ifPresent(Result::close);
  }

  @Override
  public Optional<Result> newest() {
    try {
      return take(0, Duration.ZERO);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  @Override
  public synchronized Optional<Result> at(long version) {
    return watch == null || dropped ? Optional.empty() : watch.resultAt(version);
  }

  @Override
  public Reply read(Call call) {
    awaitAsked(call);
    awaitFor(call, 0);
    Optional<Long> wanted = call.arguments().number("version", 0, Long.MAX_VALUE);
    requireAny();
    Result result =
        wanted.isPresent()
            ? at(wanted.get())
                .orElseThrow(
                    () ->
                        new Refusal(
                            409,
                            error()
                                .map(why -> "the watch has no result: " + why)
                                .orElse("the latest result is of version " + version())))
            : newest()
                .orElseThrow(
                    () ->
                        new Refusal(
                            409, "the watch has no result: " + error().orElse("try again")));
    try (SharedResult own = new SharedResult(algorithm, result)) {
      return own.read(call, true).orElseThrow();
    }
  }

  @Override
  public ObjectNode describe() {
    ObjectNode answer =
        Json.object()
            .put("id", id)
            .put("algorithm", algorithm)
            .put("version", version())
            .put("lag", lag());
    return error().map(message -> answer.put("error", message)).orElse(answer);
  }

  /** Returns the top entries, which are found once for each version. */
  @Override
  public synchronized Optional<ObjectNode> leaders() {
    if (shared == null || shared.version() != version()) {
      forgetShared();
      shared = newest().map(result -> new SharedResult(algorithm, result)).orElse(null);
    }
    return shared == null ? Optional.empty() : shared.leaders(SHOWN);
  }

  /** A failure is left to {@link #error}, and the end of the watch to {@link #requireAny}. */
  private Optional<Result> take(long version, Duration patience) throws InterruptedException {
    try {
      return watch == null ? Optional.empty() : watch.await(version, patience);
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private void forgetShared() {
    if (shared != null) {
      shared.close();
      shared = null;
    }
  }

  private synchronized void release() {
    dropped = true;
    forgetShared();
  }

  @Override
  public void close() {
    release();
    if (watch != null && owned) {
      watch.close();
    }
  }
}
