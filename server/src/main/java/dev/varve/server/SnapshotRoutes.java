package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Order;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Snapshots and backups. */
final class SnapshotRoutes {
  static final String PARAMETERS = "name full order compress";

  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

  private final Varve store;
  private final @Nullable Path backups;
  private final Semaphore backingUp = new Semaphore(1);

  SnapshotRoutes(Varve store, @Nullable Path backups) {
    this.store = store;
    this.backups = backups;
  }

  static ObjectNode addList(ObjectNode answer, List<SnapshotInfo> snapshots) {
    ArrayNode list = answer.putArray("snapshots");
    for (SnapshotInfo snapshot : snapshots) {
      ObjectNode row = list.addObject();
      snapshot.name().ifPresent(name -> row.put("name", name));
      row.put("version", snapshot.version())
          .put("vertices", snapshot.vertices())
          .put("edges", snapshot.edges())
          .put("time", snapshot.time().toString());
    }
    return answer;
  }

  Reply list(Call call) {
    return Reply.ok(addList(Json.object(), store.snapshots()));
  }

  Reply take(Call call) {
    Arguments given = call.arguments().add(call.json(), List.of(PARAMETERS.split(" ", -1)));
    SnapshotOptions options =
        given
            .find("name")
            .map(SnapshotOptions.defaults()::name)
            .orElseGet(SnapshotOptions::defaults)
            .full(given.flag("full").orElse(false));
    if (given.find("order").isPresent()) {
      options = options.order(given.choice("order", Order.AUTO));
    }
    options = given.flag("compress").map(options::compress).orElse(options);
    try (Snapshot snapshot = store.snapshot(options)) {
      ObjectNode answer = Json.object();
      options.name().ifPresent(name -> answer.put("name", name));
      return Reply.ok(
          answer
              .put("version", snapshot.version())
              .put("vertices", snapshot.vertexCount())
              .put("edges", snapshot.edgeCount()));
    }
  }

  Reply drop(Call call) {
    String name = call.arguments().text("name");
    store.dropSnapshot(name);
    return Reply.ok(Json.object().put("dropped", name));
  }

  /** The service picks the name, so that no request has a say in a path. */
  Reply backup(Call call) {
    call.arguments().add(call.json(), List.of());
    if (backups == null) {
      throw new Refusal(409, "backups are off; start the service with --backup-dir DIR");
    }
    if (!backingUp.tryAcquire()) {
      throw new Refusal(429, "a backup is under way; try again when it is done");
    }
    try {
      String name = "backup-" + STAMP.format(Instant.now());
      long version = store.backup(backups.resolve(name));
      return Reply.ok(Json.object().put("name", name).put("version", version));
    } finally {
      backingUp.release();
    }
  }
}
