package dev.varve.core;

/** The limits that hold for every store. Anything past one is refused before it is written. */
public final class Limits {
  /** The most vertices that a store has at one time. */
  public static final int MAX_VERTICES = Integer.MAX_VALUE;

  /** The longest string key, in bytes of UTF-8. */
  public static final int MAX_KEY_BYTES = 65_535;

  /** The most updates in one batch. A commit must also fit in a quarter of the store's log. */
  public static final int MAX_BATCH_UPDATES = 1 << 26;

  /** The most source positions that a store keeps. */
  public static final int MAX_POSITIONS = 65_536;

  /** The longest name of a source position or a snapshot, in characters. */
  public static final int MAX_NAME_LENGTH = 4096;

  /** The most kinds of events in a store. */
  public static final int MAX_KINDS = 65_535;

  /** The most characters in a kind. */
  public static final int MAX_KIND_LENGTH = 255;

  private Limits() {}
}
