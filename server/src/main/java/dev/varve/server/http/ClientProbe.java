package dev.varve.server.http;

import dev.varve.platform.threads.Supervision;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;

/**
 * Finds out whether a client still waits for its answer. Jetty notices that one has left only when
 * it writes, and a read may work for long before it has anything to write.
 */
public final class ClientProbe {
  /** The connection is looked at whenever nothing was sent on it for this long. */
  private static final Duration SILENCE = Duration.ofMillis(250);

  private final Connection connection;
  private volatile long nextLook = System.nanoTime() + SILENCE.toNanos();
  private volatile boolean gone;
  private long bytesOut;

  /** Only a read is given up, and only until the client sends another request. */
  private boolean watching;

  ClientProbe(Request request) {
    connection = request.getConnectionMetaData().getConnection();
    bytesOut = connection.getBytesOut();
    watching = HttpMethod.GET.is(request.getMethod()) || HttpMethod.HEAD.is(request.getMethod());
  }

  /** Tells whether the client has closed the connection. Any thread may ask, and often. */
  public boolean isGone() {
    if (System.nanoTime() - nextLook >= 0) {
      look();
    }
    return gone;
  }

  /** Does work that ends in a {@link CancellationException} soon after the client has left. */
  <T> T whileThere(Supplier<T> work) {
    return new Supervision(this::require, _ -> {}).run(work);
  }

  private void require() {
    if (isGone()) {
      throw new CancellationException("the client has left");
    }
  }

  private synchronized void look() {
    nextLook = System.nanoTime() + SILENCE.toNanos();
    long before = bytesOut;
    bytesOut = connection.getBytesOut();
    if (!watching || bytesOut != before) {
      return;
    }
    ByteBuffer next = BufferUtil.allocate(1);
    try {
      gone = connection.getEndPoint().fill(next) < 0;
    } catch (IOException e) {
      gone = true;
    }
    watching = !gone && !next.hasRemaining();
    if (next.hasRemaining()) {
      // This hands the start of the next request back to the connection's parser.
      ((Connection.UpgradeTo) connection).onUpgradeTo(next);
    }
  }
}
