package dev.varve.recovery;

import dev.varve.log.Frame;
import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.platform.Resources;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.util.ArrayList;
import java.util.List;

/** The commits of a log, taken into memory before its writer comes round again. */
final class LogCopy implements AutoCloseable {
  private final Block bodies;
  private final List<Frame> frames = new ArrayList<>();
  private final long capacity;

  LogCopy(Home home, Manifest manifest) {
    capacity = manifest.hot().log().capacity();
    try (Replay replay = Replay.besideWriter(home, manifest);
        Resources onFailure = new Resources()) {
      bodies =
          onFailure.add(
              Block.allocate(replay.range().end() - replay.range().start()), Block::close);
      long at = bodies.address();
      for (long position = replay.range().start();
          position < replay.range().end();
          position = frames.getLast().end()) {
        Frame frame = replay.range().reader().frame(position);
        replay.range().reader().ring().read(frame.body(), at, frame.bodyBytes());
        frames.add(frame);
        at += frame.bodyBytes();
      }
      replay.requireUnmoved(home);
      onFailure.keep();
    }
  }

  /** Returns the version of the last commit, or {@code otherwise} if there is none. */
  long version(long otherwise) {
    return frames.isEmpty() ? otherwise : frames.getLast().version();
  }

  /** Writes the commits to a new, durable log. */
  Manifest.Log writeTo(Home target, long id) {
    try (Ring ring = target.ring(new FileMedium(target.disk()), id, capacity + Memory.PAGE);
        LogWriter log = new LogWriter(ring)) {
      log.reserve(bodies.size());
      long at = bodies.address();
      for (int i = 0; i < frames.size(); i++) {
        Frame frame = frames.get(i);
        log.begin(frame.version(), frame.bodyBytes(), i == frames.size() - 1);
        log.put(at, frame.bodyBytes());
        log.end();
        at += frame.bodyBytes();
      }
      log.commit();
      return new Manifest.Log(id, ring.capacity(), 0, false);
    }
  }

  @Override
  public void close() {
    bodies.close();
  }
}
