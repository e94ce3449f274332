package dev.varve.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * An answer to a request.
 *
 * @param stream what is sent in place of the body, piece by piece
 */
public record Reply(
    int status, Map<String, String> headers, ByteBuffer body, @Nullable Streamed stream) {
  /** A body of unknown length. It is closed whether it is sent or not. */
  public interface Streamed extends AutoCloseable {
    void writeTo(OutputStream out) throws IOException;

    @Override
    void close();
  }

  /** The JDK copies each write to native memory, which its thread then keeps for good. */
  private static final int PIECE_BYTES = 1 << 16;

  private static final Map<String, String> ALWAYS =
      Map.of(
          "Cache-Control", "no-store",
          "X-Content-Type-Options", "nosniff",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Content-Security-Policy",
              "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");

  public static Reply of(int status, String type, byte[] body) {
    return new Reply(status, Map.of("Content-Type", type), ByteBuffer.wrap(body), null);
  }

  public static Reply stream(String type, Streamed stream) {
    // Otherwise nginx holds events back until its buffer is full.
    return new Reply(
        200,
        Map.of("Content-Type", type, "X-Accel-Buffering", "no"),
        ByteBuffer.allocate(0),
        stream);
  }

  public static Reply of(int status, JsonNode body) {
    return of(status, "application/json", Json.bytes(body));
  }

  public static Reply ok(JsonNode body) {
    return of(200, body);
  }

  public static Reply error(int status, String message) {
    Reply reply = of(status, Json.object().put("error", message));
    return switch (status) {
      case 401 -> reply.with("WWW-Authenticate", "Bearer");
      case 429, 503 -> reply.with("Retry-After", "1");
      default -> reply;
    };
  }

  public Reply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Reply(status, more, body, stream);
  }

  /** Writes the stream on this thread, and leaves the response open. */
  Reply writeStream(Response response, boolean headOnly) {
    try (Streamed content = requireNonNull(stream)) {
      putHead(response);
      OutputStream out =
          new BufferedOutputStream(Content.Sink.asOutputStream(response), PIECE_BYTES);
      // Once the head is out, no length is made up for it.
      out.flush();
      if (!headOnly) {
        content.writeTo(out);
        out.flush();
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private HttpFields.Mutable putHead(Response response) {
    response.setStatus(status);
    HttpFields.Mutable fields = response.getHeaders();
    ALWAYS.forEach(fields::put);
    headers.forEach(fields::put);
    return fields;
  }

  public void send(Response response, Callback done) {
    HttpFields.Mutable fields = putHead(response);
    int size = body.remaining();
    if (status != HttpStatus.NOT_MODIFIED_304) {
      fields.put(HttpHeader.CONTENT_LENGTH, size);
    }
    ByteBuffer[] pieces = new ByteBuffer[Math.ceilDiv(size, PIECE_BYTES)];
    Arrays.setAll(
        pieces, i -> body.slice(i * PIECE_BYTES, Math.min(PIECE_BYTES, size - i * PIECE_BYTES)));
    Content.copy(Content.Source.from(pieces), response, done);
  }
}
