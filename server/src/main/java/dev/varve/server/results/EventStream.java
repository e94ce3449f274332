package dev.varve.server.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;

/** Writes server-sent events to one client. */
final class EventStream {
  /** A comment this often keeps the connection open. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  /** The id of an event that a client cannot go on from. */
  static final long NO_ID = -1;

  private final OutputStream out;
  private long lastWrite = System.nanoTime();

  EventStream(OutputStream out) {
    this.out = out;
  }

  /** Returns the id of the last event that a client has. */
  static Optional<Long> lastSeen(Call call) {
    Arguments header = new Arguments();
    call.header("Last-Event-ID").ifPresent(id -> header.put("Last-Event-ID", id));
    return header
        .number("Last-Event-ID", NO_ID, Long.MAX_VALUE)
        .or(() -> call.arguments().number("after", NO_ID, Long.MAX_VALUE));
  }

  void send(long id, byte[] json) {
    send("id: " + id + "\n", json);
  }

  /** Says why there is no result, or why the stream ends. */
  void sendError(String type, String message) {
    send("event: " + type + "\n", Json.bytes(Json.object().put("error", message)));
  }

  /** Sends an event that starts with some lines of fields. */
  void send(String fields, byte[] json) {
    write((fields + "data: ").getBytes(UTF_8));
    write(json);
    write("\n\n".getBytes(UTF_8));
  }

  void flush() throws IOException {
    if (System.nanoTime() - lastWrite > HEARTBEAT.toNanos()) {
      write(":\n\n".getBytes(UTF_8));
    }
    out.flush();
  }

  private void write(byte[] bytes) {
    try {
      out.write(bytes);
      lastWrite = System.nanoTime();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
