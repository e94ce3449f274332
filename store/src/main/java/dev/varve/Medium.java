package dev.varve;

import java.util.Locale;

/** Where the log and the arenas live. */
public enum Medium {
  /** {@link #PMEM} where the directories are on persistent memory, and else {@link #FILE}. */
  AUTO,
  /** Persistent memory, through libpmem. */
  PMEM,
  /** Persistent memory, through Intel's LLPL. */
  LLPL,
  /** Ordinary files. */
  FILE,
  /** DRAM. Nothing is durable until a snapshot, and closing takes one. */
  MEMORY;

  /** Returns the name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
