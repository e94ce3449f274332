package dev.varve.crashtest.machine;

import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Counts the machine's calls, and strikes at the ones that were planned. */
public final class Faults {
  /** What a call throws when it fails by plan, or because its process has ended. */
  public static final class Injected extends VarveException {
    private static final long serialVersionUID = 1;

    private Injected(InjectedFault fault, Io io, Path path) {
      super("simulated " + fault + " at " + io + " of " + path);
    }
  }

  private static final long AMPLE = 1L << 40;

  private final RandomGenerator random;
  private final Consumer<InjectedFault> onStrike;
  private final BooleanSupplier barrierDropped;
  private final List<Plan> plans = new ArrayList<>();
  private @Nullable InjectedFault crash;
  private long room = AMPLE;
  private boolean suspended;

  /**
   * Creates faults with nothing planned.
   *
   * @param onStrike is told of each fault, from inside the call that it strikes
   * @param barrierDropped is asked from inside each fence and sync whether to leave it out
   */
  public Faults(
      RandomGenerator random, Consumer<InjectedFault> onStrike, BooleanSupplier barrierDropped) {
    this.random = random;
    this.onStrike = onStrike;
    this.barrierDropped = barrierDropped;
  }

  /**
   * Has {@code fault} strike at one of {@code places}, after {@code spared} of them have passed.
   */
  public void plan(InjectedFault fault, Set<Io> places, int spared) {
    plan(fault, places, () -> true, spared);
  }

  /** The same, but only the calls count from inside which {@code wanted} is true. */
  public void plan(InjectedFault fault, Set<Io> places, BooleanSupplier wanted, int spared) {
    plans.add(new Plan(fault, places, wanted, spared));
  }

  /** Ends the process between two calls. */
  public void crash(InjectedFault fault) {
    if (crash == null) {
      crash = fault;
      onStrike.accept(fault);
    }
  }

  public boolean hasCrashed() {
    return crash != null;
  }

  /** Leaves the disk only so many bytes. */
  public void fillDisk(long bytesLeft) {
    room = bytesLeft;
  }

  /** Ends a full disk. */
  public void makeRoom() {
    room = AMPLE;
  }

  /** Runs {@code check} on a machine without faults. Its calls do not count. */
  public void suspended(Runnable check) {
    boolean before = suspended;
    suspended = true;
    try {
      check.run();
    } finally {
      suspended = before;
    }
  }

  /** Starts a new process, and returns what ended the last. */
  @Nullable InjectedFault restart() {
    InjectedFault ended = crash;
    crash = null;
    plans.clear();
    return ended;
  }

  /** Announces a call, which does nothing if it fails. */
  void before(Io io, Path path) {
    before(io, path, () -> {});
  }

  /** Announces a call, and runs {@code partly} if it is the very one that a fault strikes. */
  void before(Io io, Path path, Runnable partly) {
    if (crash != null) {
      // The store unwinds through its clean-up, which a process that has ended would never run.
      throw new Injected(crash, io, path);
    }
    for (Plan plan : plans) {
      if (!suspended && plan.isDue(io)) {
        onStrike.accept(plan.fault);
        if (plan.fault == InjectedFault.FULL_DISK) {
          fillDisk(random.nextBoolean() ? 0 : random.nextInt(64 << 10));
        } else {
          crash = plan.fault.endsProcess() ? plan.fault : null;
          partly.run();
          throw new Injected(plan.fault, io, path);
        }
      }
    }
  }

  /** Takes {@code bytes} of the disk's space, or fails after it has taken what was left. */
  void claim(Path path, long bytes, Runnable partly) {
    if (!suspended && bytes > 0) {
      if (bytes > room) {
        room = 0;
        partly.run();
        throw new DiskFullException(path, null);
      }
      room -= bytes;
    }
  }

  long room() {
    return suspended ? AMPLE : room;
  }

  boolean dropsBarrier() {
    boolean dropped = barrierDropped.getAsBoolean();
    if (dropped && !suspended && random.nextInt(4) > 0) {
      // The next sync of the same file or directory may hide the loss, so the cut comes soon.
      boolean atName = random.nextBoolean();
      plan(
          InjectedFault.POWER_CUT,
          atName ? Set.of(Io.SYNC_DIRECTORY) : InjectedFault.POWER_CUT.places(),
          random.nextInt(atName ? 2 : 12));
    }
    return dropped;
  }

  private static final class Plan {
    final InjectedFault fault;
    private final Set<Io> places;
    private final BooleanSupplier wanted;
    private int spared;

    Plan(InjectedFault fault, Set<Io> places, BooleanSupplier wanted, int spared) {
      this.wanted = wanted;
      this.fault = fault;
      this.places = places;
      this.spared = spared;
    }

    boolean isDue(Io io) {
      return spared >= 0 && places.contains(io) && wanted.getAsBoolean() && spared-- == 0;
    }
  }
}
