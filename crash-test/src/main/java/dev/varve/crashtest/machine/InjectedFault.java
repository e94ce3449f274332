package dev.varve.crashtest.machine;

import java.util.EnumSet;
import java.util.Set;

/** What can go wrong. */
public enum InjectedFault {
  /** The process ends, and what was not durable may be lost. */
  POWER_CUT,
  /** The process ends. What was not durable stays visible, until a later power cut. */
  KILL,
  /** One call fails. */
  IO_ERROR,
  /** One sync fails. As on Linux, the next one succeeds without writing what that one lost. */
  FAILED_SYNC,
  /** Files cannot grow until room is made. */
  FULL_DISK;

  public boolean endsProcess() {
    return this == POWER_CUT || this == KILL;
  }

  /** Returns the calls at which this fault can strike. */
  public Set<Io> places() {
    return switch (this) {
      case POWER_CUT, KILL -> EnumSet.complementOf(EnumSet.of(Io.READ));
      case IO_ERROR -> EnumSet.range(Io.READ, Io.DELETE);
      case FAILED_SYNC -> EnumSet.of(Io.SYNC, Io.SYNC_DIRECTORY);
      case FULL_DISK -> EnumSet.of(Io.CREATE, Io.WRITE, Io.RENAME);
    };
  }
}
