package dev.varve.recovery;

import dev.varve.adjacency.ArenaSpace;
import dev.varve.core.DamageException;
import dev.varve.core.internal.EventState;
import dev.varve.keys.Keys;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitPoint;
import dev.varve.log.Frame;
import dev.varve.log.LogRange;
import dev.varve.log.LogReader;
import dev.varve.log.Ring;
import dev.varve.platform.Resources;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.memory.Scratch;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The commits after the checkpoint, in the log of a store that was not closed. */
public final class Replay implements AutoCloseable {
  private final Manifest manifest;
  private final Ring ring;
  private final LogReader reader;
  private final LogReader.Scan scan;

  /** Opens the log for reading, and finds its end. */
  public Replay(Home home, Manifest manifest) {
    this.manifest = manifest;
    Manifest.Log log = manifest.hot().log();
    ring = home.ring(FileMedium.readOnly(home.disk()), log.id(), log.capacity());
    reader = new LogReader(ring);
    try (Resources onFailure = new Resources()) {
      onFailure.add(this, Replay::close);
      scan = reader.scan(log.position(), manifest.hot().checkpoint().version(), log.overwritable());
      onFailure.keep();
    }
  }

  /**
   * Opens a log that a writer may be appending to, and reports damage. There a frame that was being
   * written looks damaged once the next is durable, but a second look finds it whole.
   */
  static Replay besideWriter(Home home, Manifest manifest) {
    try (Resources onFailure = new Resources()) {
      Replay first = onFailure.add(new Replay(home, manifest), Replay::close);
      if (first.damage().isPresent()) {
        try (Replay second = new Replay(home, manifest)) {
          if (second.scan.end() <= first.scan.end()) {
            throw first.damage().get();
          }
        }
      }
      onFailure.keep();
      return first;
    }
  }

  /** Returns the whole commits. */
  public LogRange range() {
    return new LogRange(reader, manifest.hot().log().position(), scan.end());
  }

  /**
   * Reports a log whose writer may have overwritten frames by now, which it does only after a
   * checkpoint, or have gone on in other ids.
   */
  void requireUnmoved(Home home) {
    Manifest.Log log = manifest.hot().log();
    if (ManifestFile.read(home.disk(), home.root()).hasLeftLogOf(manifest)) {
      throw ring.damage(log.position(), "the log moved on while it was read");
    }
  }

  /** Returns the version of the last whole commit. */
  public long version() {
    return scan.version();
  }

  /** Returns what hides later commits that were durable. */
  public Optional<DamageException> damage() {
    return scan.damage();
  }

  /** Reports damage, so that nobody takes a part of the log for all of it. */
  public Replay requireWhole() {
    if (damage().isPresent()) {
      throw damage().get();
    }
    return this;
  }

  /**
   * Brings {@code keys} from the checkpoint to the last commit, and returns that. The edges are the
   * applier's.
   */
  public CommitPoint restoreKeys(Keys keys) {
    EventState events = manifest.hot().checkpoint().events();
    Map<String, Long> positions = new HashMap<>(manifest.hot().checkpoint().positions());
    try (Scratch spare = new Scratch()) {
      for (long position = range().start(); position < scan.end(); ) {
        Frame frame = reader.frame(position);
        CommitBody body =
            CommitBody.read(ring, frame, ArenaSpace.contentOf(manifest.settings().shape()), spare);
        body.replayKeys(ring, keys, spare);
        CommitPoint.merge(body.positions(), positions);
        events = body.advance(events);
        position = frame.end();
      }
    }
    return new CommitPoint(version(), keys.mark(), Map.copyOf(positions), events);
  }

  @Override
  public void close() {
    reader.close();
    ring.close();
  }
}
