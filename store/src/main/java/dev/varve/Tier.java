package dev.varve;

/** The places that an edge passes through, in order. */
public enum Tier {
  /** The circular log, where a commit becomes durable. */
  LOG,
  /** The per-vertex buffers in DRAM. */
  BUFFERS,
  /** The arenas, on persistent memory or the medium that stands in for it. */
  PMEM,
  /** The runs on SSD. */
  CHUNKS
}
