package dev.varve.store.publish;

import dev.varve.adjacency.Checkpoint;
import dev.varve.keys.CurrentKeys;
import dev.varve.log.Ring;
import dev.varve.platform.Medium;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Settings;
import java.util.List;
import java.util.stream.Stream;

/** Enters the checkpoints of the hot graph in the manifest. */
public record Checkpoints(Ledger ledger, Settings settings, Medium medium, CurrentKeys keys) {

  /** Tells whether this opening's log has to keep a commit only until that is applied. */
  public boolean logIsOverwritable() {
    return settings.batteryBacked() || !medium.persistent();
  }

  public void record(Checkpoint checkpoint) {
    ledger.update(
        manifest -> {
          Manifest.Hot hot =
              new Manifest.Hot(
                  medium.name(),
                  medium.emulated(),
                  checkpoint.point(),
                  log(checkpoint, manifest.hot().log()),
                  generations(checkpoint, manifest));
          Manifest next = manifest.with(settings).with(hot);
          return medium.persistent() ? next.withKeys(keys.peek(), checkpoint.point().keys()) : next;
        });
  }

  /** A log that is being replayed stays what its own writer made it. */
  private Manifest.Log log(Checkpoint checkpoint, Manifest.Log before) {
    Ring ring = checkpoint.log();
    return ring == null
        ? Manifest.Log.NONE
        : new Manifest.Log(
            ring.id(),
            ring.capacity(),
            checkpoint.position(),
            ring.id() == before.id() ? before.overwritable() : logIsOverwritable());
  }

  private static List<Manifest.Filled> generations(Checkpoint checkpoint, Manifest manifest) {
    long active = checkpoint.generations().getFirst().id();
    return Stream.concat(
            manifest.hot().generations().stream().filter(filled -> filled.state().id() != active),
            checkpoint.generations().stream()
                .map(state -> new Manifest.Filled(state, checkpoint.point())))
        .toList();
  }
}
