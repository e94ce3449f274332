package dev.varve.crashtest;

import dev.varve.crashtest.machine.Faults;
import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.machine.Io;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Decides how and when each process of a trial ends, and what it has to live through before. */
final class FaultPlan {
  private static final List<InjectedFault> INCIDENTS =
      List.of(InjectedFault.IO_ERROR, InjectedFault.FAILED_SYNC, InjectedFault.FULL_DISK);

  /** The jobs that make so few of the calls that counting calls alone would seldom hit them. */
  private static final Set<CrashPoint> RARE =
      EnumSet.of(
          CrashPoint.KEY_INDEX,
          CrashPoint.KEY_TEXT,
          CrashPoint.EVACUATION,
          CrashPoint.WRAP_AROUND,
          CrashPoint.WRITE_THROUGH,
          CrashPoint.RENUMBERING,
          CrashPoint.SHRINKING,
          CrashPoint.MERGE,
          CrashPoint.CLOSE,
          CrashPoint.DROP);

  /** About as many calls as a recovery makes. */
  private static final int EARLY = 24;

  private final RandomGenerator random;
  private final int mostCalls;
  private final Faults faults;
  private final Supplier<CrashPoint> point;

  /** Whether the last process may have left changes that are visible and not durable. */
  private boolean killed;

  /** A process ends within {@code mostCalls} calls to the devices. */
  FaultPlan(int mostCalls, RandomGenerator random, Faults faults, Supplier<CrashPoint> point) {
    this.mostCalls = mostCalls;
    this.point = point;
    this.random = random;
    this.faults = faults;
  }

  /** Plans the faults of the next process, and returns the one that is to end it. */
  InjectedFault plan(boolean created) {
    InjectedFault end =
        random.nextInt(created ? 4 : 2) == 0 ? InjectedFault.KILL : InjectedFault.POWER_CUT;
    boolean early = random.nextInt(killed || !created ? 2 : 8) == 0;
    int calls = early ? random.nextInt(1 + random.nextInt(EARLY)) : random.nextInt(mostCalls);
    if (end == InjectedFault.KILL && random.nextBoolean()) {
      // A kill just before a sync is the one that leaves most for the next process to misjudge.
      faults.plan(end, EnumSet.of(Io.SYNC_DIRECTORY), calls / 8);
    } else {
      faults.plan(end, end.places(), calls);
    }
    if (!early && random.nextInt(3) == 0) {
      aimAtRareJob(random.nextInt(4) == 0 ? RandomChoice.pick(INCIDENTS, random) : end);
    }
    if (created && !early) {
      // The rarest job of all comes once in thousands of keys, so it is never let pass easily.
      faults.plan(
          end,
          EnumSet.of(Io.SYNC_DIRECTORY),
          () -> point.get() == CrashPoint.KEY_INDEX,
          random.nextInt(3));
    }
    for (InjectedFault incident : INCIDENTS) {
      if (random.nextInt(8) == 0) {
        Set<Io> places = incident.places();
        faults.plan(
            incident, places, random.nextInt(1 + calls * places.size() / Io.values().length));
      }
    }
    killed = end == InjectedFault.KILL;
    return end;
  }

  private void aimAtRareJob(InjectedFault fault) {
    boolean atSync = fault.endsProcess() && random.nextBoolean();
    faults.plan(
        fault,
        atSync ? EnumSet.of(Io.SYNC, Io.SYNC_DIRECTORY, Io.FENCE) : fault.places(),
        () -> RARE.contains(point.get()),
        random.nextInt(atSync ? 5 : 16));
  }
}
