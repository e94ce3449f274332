package dev.varve.server.http;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Tags tables, and gives a length and ranges to the clients that need them: readers of Parquet, and
 * HTTP/1.0, in which a stream that is cut short looks whole.
 *
 * <p>A reader of Parquet asks for the length and then for ranges, and most never name the tag. So a
 * client's ranges come from the copy that it was last told of, however many commits have come
 * since.
 */
final class TableDelivery {
  private static final int MOST_COPIES = 16;
  private static final Duration KEPT = Duration.ofSeconds(30);

  /**
   * Another start of the service may have another store, and a name that was deleted may come to
   * mean something else.
   */
  private volatile long epoch = ThreadLocalRandom.current().nextLong();

  private record Kept(TableCopy copy, Scheduler.Task expiry) {}

  /** By client and address, the one that was used last at the end. */
  private final SequencedMap<List<Object>, Kept> copies = new LinkedHashMap<>();

  void nameWasDeleted() {
    epoch = ThreadLocalRandom.current().nextLong();
  }

  /**
   * Answers a request for a range from the client's copy, if it has one. The last bytes begin a new
   * read.
   */
  synchronized Optional<Reply> fromCopy(Request request) {
    String range = request.getHeaders().get(HttpHeader.RANGE);
    Kept kept =
        range == null || range.startsWith("bytes=-") || request.getMethod().equals("HEAD")
            ? null
            : copies.get(client(request));
    return Optional.ofNullable(kept).map(known -> keep(known.copy, request));
  }

  /** Returns what is sent for a reply. Only a table has a tag, which is its version so far. */
  Reply deliver(Reply reply, Request request) {
    String version = reply.headers().get("ETag");
    if (version == null) {
      return reply;
    }
    String tag = Long.toHexString(epoch) + "-" + version;
    boolean needsLength =
        String.valueOf(reply.headers().get("Content-Type")).endsWith("parquet")
            || request.getConnectionMetaData().getHttpVersion() == HttpVersion.HTTP_1_0
            || request.getHeaders().contains(HttpHeader.RANGE);
    return needsLength
        ? keep(new TableCopy(reply.with("ETag", tag)), request)
        : unlessKnown(reply.with("ETag", "W/\"" + tag + "\""), request);
  }

  private synchronized Reply keep(TableCopy copy, Request request) {
    List<Object> client = client(request);
    Kept old = copies.remove(client);
    copies.put(
        client,
        new Kept(
            copy, request.getComponents().getScheduler().schedule(() -> drop(client, copy), KEPT)));
    if (old != null) {
      old.expiry.cancel();
    }
    if (old != null && !old.copy.equals(copy)) {
      old.copy.release();
    }
    if (copies.size() > MOST_COPIES) {
      drop(copies.firstEntry().getKey(), copies.firstEntry().getValue().copy);
    }
    return unlessKnown(copy.answer(request), request);
  }

  private synchronized void drop(List<Object> client, TableCopy copy) {
    Kept kept = copies.get(client);
    if (kept != null && kept.copy.equals(copy)) {
      copies.remove(client);
      kept.expiry.cancel();
      copy.release();
    }
  }

  /** Holds a reply to the tags that the request names. */
  private static Reply unlessKnown(Reply reply, Request request) {
    String tag = reply.headers().get("ETag");
    if (tag == null) {
      return reply;
    }
    String required = request.getHeaders().get(HttpHeader.IF_MATCH);
    boolean changed = required != null && !required.equals("*") && !required.contains(tag);
    if (!changed
        && request.getHeaders().getValuesList(HttpHeader.IF_NONE_MATCH).stream()
            .noneMatch(known -> known.contains(tag))) {
      return reply;
    }
    Objects.requireNonNull(reply.stream()).close();
    return changed
        ? Reply.error(412, "the table has changed; read it anew")
        : new Reply(304, Map.of("ETag", tag), ByteBuffer.allocate(0), null);
  }

  private static List<Object> client(Request request) {
    return List.of(
        Request.getRemoteAddr(request),
        request.getHeaders().getValuesList(HttpHeader.USER_AGENT),
        request.getHeaders().getValuesList(HttpHeader.X_FORWARDED_FOR),
        request.getHttpURI().getPathQuery());
  }

  synchronized void close() {
    new LinkedHashMap<>(copies).forEach((client, kept) -> drop(client, kept.copy));
  }
}
