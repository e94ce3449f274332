package dev.varve.server.http;

import dev.varve.formats.Printable;
import dev.varve.formats.read.unpack.Compression;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.Request;

/** A request's body, within the limits on its size and on how slowly it may come. */
public final class Body extends InputStream {
  private static final Duration HEAD_START = Duration.ofSeconds(60);
  private static final long LEAST_BYTES_A_SECOND = 1024;

  private final InputStream in;
  private final long limit;
  private final long start = System.nanoTime();
  private final boolean isInflated;
  private long count;

  private Body(InputStream in, long limit, boolean isInflated) {
    this.isInflated = isInflated;
    this.in = in;
    this.limit = limit;
  }

  static InputStream open(Request request, long limit) throws IOException {
    if (request.getLength() > limit) {
      throw tooLarge(limit);
    }
    String coding =
        Objects.requireNonNullElse(request.getHeaders().get("Content-Encoding"), "identity");
    InputStream sent = new Body(Request.asInputStream(request), limit, false);
    return switch (coding.toLowerCase(Locale.ROOT)) {
      case "identity" -> sent;
      case "gzip" -> new Body(Compression.GZIP.open(sent), limit, true);
      default -> throw new Refusal(415, "a body is plain or gzip, not " + Printable.quote(coding));
    };
  }

  static boolean isSent(Request request) {
    return request.getLength() > 0 || request.getHeaders().contains("Transfer-Encoding");
  }

  /** Tells whether the client asked before sending its body, and has sent none of it. */
  static boolean awaitsLeave(Request request) {
    return request.getHeaders().contains("Expect") && Request.getContentBytesRead(request) == 0;
  }

  public static Refusal unreadable(IOException cause) {
    return new Refusal(
        400,
        "the body is damaged or cut short: "
            + Objects.requireNonNullElse(cause.getMessage(), "it ends too soon"));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      int got = in.read(into, offset, length);
      took(Math.max(0, got));
      return got;
    } catch (IOException e) {
      if (e.getCause() instanceof TimeoutException) {
        throw tooSlow();
      }
      throw e;
    }
  }

  /** Frees the inflater. The request stays readable, so that its rest can be thrown away. */
  @Override
  public void close() throws IOException {
    if (isInflated) {
      in.close();
    }
  }

  private void took(int bytes) {
    count += bytes;
    if (count > limit) {
      throw tooLarge(limit);
    }
    Duration allowed = HEAD_START.plusSeconds(count / LEAST_BYTES_A_SECOND);
    if (System.nanoTime() - start > allowed.toNanos()) {
      throw tooSlow();
    }
  }

  private static Refusal tooSlow() {
    return new Refusal(408, "the body came too slowly; send each batch as a request of its own");
  }

  private static Refusal tooLarge(long limit) {
    return new Refusal(413, "a body has at most " + limit + " bytes; send smaller requests");
  }
}
