package dev.varve.crashtest.machine;

/** The kinds of calls at which a fault can strike. */
public enum Io {
  READ,
  CREATE,
  WRITE,
  RENAME,
  DELETE,
  SYNC,
  SYNC_DIRECTORY,
  /** A write to persistent memory, which cannot fail. */
  STORE,
  FENCE
}
