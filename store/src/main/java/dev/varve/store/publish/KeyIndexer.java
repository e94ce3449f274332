package dev.varve.store.publish;

import dev.varve.core.DiskFullException;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyState;
import dev.varve.platform.Machine;
import dev.varve.platform.health.Health;
import dev.varve.platform.health.StageLock;
import dev.varve.recovery.Ledger;
import java.util.function.Predicate;

/**
 * Writes a new key index when one is due. It only makes opening faster, so a full disk can do
 * without.
 */
public final class KeyIndexer {

  private final Ledger ledger;
  private final CurrentKeys keys;
  private final Machine machine;
  private final StageLock lock;
  private volatile boolean suspended;

  public KeyIndexer(Ledger ledger, CurrentKeys keys, Machine machine, Health health) {
    this.ledger = ledger;
    this.keys = keys;
    this.machine = machine;
    lock = new StageLock(health);
  }

  /** Runs work that replaces the keys. */
  void without(Runnable work) {
    lock.run(() -> suspended = true);
    try {
      work.run();
    } finally {
      suspended = false;
    }
  }

  void update() {
    update(KeyState::needsIndex);
  }

  /**
   * Leaves readers next to no keys to hash, after work that took time for the whole graph anyway.
   */
  void complete() {
    update(KeyState::lacksIndex);
  }

  private void update(Predicate<KeyState> due) {
    lock.run(
        () -> {
          KeyState state = ledger.manifest().keys();
          if (due.test(state) && !suspended) {
            long id = machine.newId();
            try {
              keys.peek().writeIndex(id, state.mark());
              ledger.update(
                  manifest -> manifest.with(manifest.keys().withIndex(id, state.mark().ids())));
            } catch (DiskFullException e) {
              keys.peek().deleteIndex(id);
            }
          }
        });
  }
}
