package dev.varve.store;

import dev.varve.LoggedEdge;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.LogReader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.recovery.CommitBody;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A copy of the edges in a stretch of the log, so that visiting them holds up nobody. */
final class LoggedCommits implements AutoCloseable {
  private final List<CommitBody> bodies = new ArrayList<>();
  private final Block edges;
  private final long bufferedVersion;
  private final boolean weighted;

  LoggedCommits(LogReader log, long from, long to, long bufferedVersion, boolean weighted) {
    this.bufferedVersion = bufferedVersion;
    this.weighted = weighted;
    edges = Block.allocate(to - from);
    try (Scratch spare = new Scratch()) {
      long at = edges.address();
      for (long position = from; position < to; position = bodies.getLast().frame().end()) {
        CommitBody body = CommitBody.read(log.ring(), log.frame(position), weighted, spare);
        log.ring().read(body.pairs(), at, body.newKeys() - body.pairs());
        at += body.newKeys() - body.pairs();
        bodies.add(body);
      }
    }
  }

  void forEach(Keys keys, Consumer<LoggedEdge> visitor) {
    long at = edges.address();
    for (CommitBody body : bodies) {
      KeyView names = keys.at(body.keys());
      long version = body.frame().version();
      for (long edge = 0; edge < body.edges(); edge++) {
        int source = Memory.getInt(at + edge * Long.BYTES);
        int target = Memory.getInt(at + edge * Long.BYTES + Integer.BYTES);
        double weight =
            weighted
                ? Memory.getDouble(at + body.weights() - body.pairs() + edge * Double.BYTES)
                : 1;
        visitor.accept(
            new LoggedEdge(
                version,
                names.key(source & ~Records.REMOVED),
                names.key(target),
                weight,
                source < 0,
                version <= bufferedVersion));
      }
      at += body.newKeys() - body.pairs();
    }
  }

  @Override
  public void close() {
    edges.close();
  }
}
