package dev.varve.store.view;

import dev.varve.LoggedEdge;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitBody;
import dev.varve.log.LogReader;
import dev.varve.log.LogWriter;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A copy of the edges in a stretch of the log, so that visiting them holds up nobody. */
public final class LoggedCommits implements AutoCloseable {
  private final List<CommitBody> bodies = new ArrayList<>();
  private final Scratch edges = new Scratch();
  private final long bufferedVersion;
  private final CommitBody.Content content;
  private Keys keys;
  private long start;

  /**
   * Copies what the log still needs. The writer goes on, and if it frees any of that, the copy
   * starts again.
   */
  public LoggedCommits(
      LogWriter log, CurrentKeys current, long bufferedVersion, CommitBody.Content content) {
    this.bufferedVersion = bufferedVersion;
    this.content = content;
    keys = current.pin();
    try (Resources onFailure = new Resources()) {
      onFailure.add(this, LoggedCommits::close);
      log.reading(() -> copy(log));
      // A new epoch frees the whole log, and what comes after it is in other ids.
      while (keys != current.peek()) {
        keys.close();
        keys = current.pin();
        log.reading(() -> copy(log));
      }
      onFailure.keep();
    }
  }

  private void copy(LogWriter log) {
    long to = log.durable();
    try (LogReader reader = new LogReader(log.ring())) {
      for (boolean whole = false; !whole; ) {
        long from = log.released();
        try {
          copy(reader, from, to);
        } catch (RuntimeException e) {
          if (log.released() == from) {
            throw e;
          }
        }
        VarHandle.acquireFence();
        whole = log.released() == from;
      }
    }
  }

  private void copy(LogReader log, long from, long to) {
    bodies.clear();
    start = edges.reserve(Math.max(0, to - from));
    try (Scratch spare = new Scratch()) {
      long at = start;
      for (long position = from; position < to; position = bodies.getLast().frame().end()) {
        CommitBody body = CommitBody.read(log.ring(), log.frame(position), content, spare);
        log.ring().read(body.start(), at, body.newKeys() - body.start());
        at += body.newKeys() - body.start();
        bodies.add(body);
      }
    }
  }

  public void forEach(Consumer<LoggedEdge> visitor) {
    long at = start;
    for (CommitBody body : bodies) {
      KeyView names = keys.at(body.keys());
      long version = body.frame().version();
      CommitBody.Header header = body.header();
      for (long edge = 0; edge < body.edges(); edge++) {
        long pair = at + edge * (header != null ? header.format().bytes() : Long.BYTES);
        int source = Memory.getInt(pair);
        int target = Memory.getInt(pair + Integer.BYTES);
        double weight =
            header != null
                ? header.format().weight(pair)
                : content == CommitBody.Content.EDGES
                    ? 1
                    : Memory.getDouble(pair + body.weights() - body.start());
        visitor.accept(
            new LoggedEdge(
                version,
                names.key(source & ~Records.REMOVED),
                names.key(target),
                weight,
                source < 0,
                version <= bufferedVersion));
      }
      at += body.newKeys() - body.start();
    }
  }

  @Override
  public void close() {
    edges.close();
    keys.close();
  }
}
