package dev.varve.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.eclipse.jetty.server.Request;

/** A request as its route sees it. */
public record Call(
    Request request,
    Arguments arguments,
    RequestLimiter.Pass pass,
    ClientProbe client,
    long maxBodyBytes) {
  /** The most heap that a byte of JSON becomes. */
  private static final int TREE_BYTES = 32;

  public Optional<String> header(String name) {
    return Optional.ofNullable(request.getHeaders().get(name));
  }

  public InputStream body() throws IOException {
    return Body.open(request, maxBodyBytes);
  }

  public ObjectNode json() {
    try (InputStream in = Body.open(request, Math.min(maxBodyBytes, 4 << 20))) {
      byte[] body = in.readAllBytes();
      pass.need((long) TREE_BYTES * body.length);
      return Json.parse(body);
    } catch (IOException e) {
      throw Body.unreadable(e);
    }
  }
}
