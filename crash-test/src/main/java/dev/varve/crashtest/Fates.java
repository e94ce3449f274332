package dev.varve.crashtest;

import dev.varve.crashtest.machine.Fault;
import dev.varve.crashtest.machine.Faults;
import dev.varve.crashtest.machine.Io;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Decides how and when each process of a trial ends, and what it has to live through before. */
final class Fates {
  private static final List<Fault> INCIDENTS =
      List.of(Fault.IO_ERROR, Fault.FAILED_SYNC, Fault.FULL_DISK);

  /** About as many calls as a recovery makes. */
  private static final int EARLY = 24;

  private final RandomGenerator random;
  private final Faults faults;

  /** Whether the last process may have left changes that are visible and not durable. */
  private boolean killed;

  Fates(RandomGenerator random, Faults faults) {
    this.random = random;
    this.faults = faults;
  }

  /** Plans the faults of the next process, and returns the one that is to end it. */
  Fault plan(boolean created) {
    Fault end = random.nextInt(created ? 4 : 2) == 0 ? Fault.KILL : Fault.POWER_CUT;
    boolean early = random.nextInt(killed || !created ? 2 : 8) == 0;
    int calls = early ? random.nextInt(1 + random.nextInt(EARLY)) : random.nextInt(400);
    if (end == Fault.KILL && random.nextBoolean()) {
      // A kill just before a sync is the one that leaves most for the next process to misjudge.
      faults.plan(end, EnumSet.of(Io.SYNC_DIRECTORY), calls / 8);
    } else {
      faults.plan(end, end.places(), calls);
    }
    for (Fault incident : INCIDENTS) {
      if (random.nextInt(8) == 0) {
        Set<Io> places = incident.places();
        faults.plan(incident, places, random.nextInt(1 + calls * places.size() / Io.values().length));
      }
    }
    killed = end == Fault.KILL;
    return end;
  }
}
