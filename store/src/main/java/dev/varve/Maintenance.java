package dev.varve;

import dev.varve.store.Config;
import dev.varve.store.Setup;
import dev.varve.store.StoreMaintenance;
import java.nio.file.Path;

/** Checks and copies stores. None of this writes to the store that it reads. */
public final class Maintenance {
  private Maintenance() {}

  /** Verifies with the default options. */
  public static long verify(Path store) {
    return verify(store, Options.defaults());
  }

  /**
   * Checks every checksum and invariant, also while the store is being written, and returns its
   * version.
   *
   * @throws dev.varve.core.DamageException with the file and offset of the first damage
   */
  public static long verify(Path store, Options options) {
    return StoreMaintenance.verify(store, Config.of(options));
  }

  /**
   * Refuses options that a new store cannot have, or that contradict what is fixed in the store
   * that is there, as {@link Varve#open} would. It creates nothing, and works beside a writer.
   */
  public static void checkOptions(Path store, Options options) {
    Setup.check(store, Config.of(options));
  }

  /** Backs up with the default options. */
  public static long backup(Path store, Path destination) {
    return backup(store, destination, Options.defaults());
  }

  /**
   * Makes a copy that opens anywhere, and returns its version. It has every commit that was durable
   * when the call began, also while the store is being written. If {@code destination} is an
   * earlier backup of the store, the runs that it has are not copied again.
   */
  public static long backup(Path store, Path destination, Options options) {
    return StoreMaintenance.backup(store, destination, Config.of(options));
  }

  /** Repairs with the default options. */
  public static RepairReport repair(Path store, Path destination) {
    return repair(store, destination, Options.defaults());
  }

  /** Copies what is still provably right in a damaged store into a new one. */
  public static RepairReport repair(Path store, Path destination, Options options) {
    return StoreMaintenance.repair(store, destination, Config.of(options));
  }
}
