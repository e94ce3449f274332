package dev.varve.query;

import dev.varve.core.BadInputException;
import java.util.Locale;

/** How an algorithm gets at the edges. The engine changes speed and memory, and no result. */
public enum Engine {
  /** The fastest engine that fits the budget. */
  AUTO,
  /** Copies the lists into plain arrays as they are needed. All of them must fit in the budget. */
  MEMORY,
  /**
   * Keeps vertex state in memory and reads the pages of the lists that it needs, of which it keeps
   * some (ChunkGraph and Blaze).
   */
  CHUNKS,

  /** Keeps vertex state on disk too, and visits one partition of targets at a time (V-Part). */
  EXTERNAL;

  /** Returns the engine with that name, in any case. */
  public static Engine named(String name) {
    for (Engine engine : values()) {
      if (engine.name().equalsIgnoreCase(name)) {
        return engine;
      }
    }
    throw new BadInputException(
        "there is no engine '" + name + "'; use auto, memory, chunks or external");
  }

  /** Returns the name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
